"""The explorer in a browser tab, as a test drives it."""

import re

import numpy as np
from playwright.sync_api import expect

import ousheet_lib as ou

THREE = "v=1&points=0.2,0.2;0.5,0.6;0.8,0.8"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1400, "height": 1000}}


class Explorer:
    """One browser tab on the explorer's page."""

    def __init__(self, browser, site, **options):
        self.url = (site / "book/teaching/explorer.html").as_uri()
        self.page = browser.new_context(**options).new_page()
        self.page.set_default_timeout(15_000)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.load("")

    def load(self, fragment):
        """Open the page afresh."""
        self.page.goto("about:blank")
        self.page.goto(f"{self.url}#{fragment}" if fragment else self.url)
        self.page.evaluate("async () => { await window.MathJax?.startup?.promise }")

    def follow(self, fragment):
        """Change the fragment of the open page, and wait until the page has been told."""
        self.page.evaluate(
            """fragment => new Promise(done => {
                history.replaceState(null, "", "#elsewhere");
                addEventListener("hashchange", () => done(), {once: true});
                location.hash = fragment;
            })""",
            fragment,
        )

    def part(self, name):
        return self.page.locator(f"#explorer-{name}")

    def text(self, name):
        return self.part(name).text_content()

    def button(self, name):
        return self.part("app").get_by_role("button", name=name, exact=True)

    def slider(self, name):
        return self.page.get_by_role("slider", name=re.compile(f"^{name},"))

    @property
    def state(self):
        return self.page.evaluate("Explorer.store.get()")

    @property
    def points(self):
        return np.array(self.state["points"])

    def pixel(self, s, t):
        """Where a site of the unit square is on the screen."""
        box = self.part("map").bounding_box()
        return box["x"] + s * box["width"], box["y"] + (1 - t) * box["height"]

    def drag(self, start, end):
        self.page.mouse.move(*self.pixel(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(*end), steps=3)
        self.page.mouse.up()

    def swipe(self, start, end):
        """Drag with a finger."""
        session = self.page.context.new_cdp_session(self.page)
        path = np.linspace(self.pixel(*start), self.pixel(*end), 6).tolist()
        for i, (x, y) in enumerate(path):
            event = {"type": "touchMove" if i else "touchStart", "touchPoints": [{"x": x, "y": y}]}
            session.send("Input.dispatchTouchEvent", event)
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def copy(self, what):
        self.button(f"Copy {what}").click()
        expect(self.part("copied")).to_have_text(f"Copied the {what}.")
        return self.page.evaluate("navigator.clipboard.readText()")

    def check_trend(self):
        """The number on the page is the library's for the design on the page."""
        expected = ou.trend_information(ou.Sheet(**self.state["sheet"]), self.points)
        assert self.text("trend") == f"{expected:#.7g}"


def assert_near(actual, expected):
    """Equal to within a pixel or two."""
    np.testing.assert_allclose(actual, expected, atol=0.006)
