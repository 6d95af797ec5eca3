"""The explorer as a student meets it, opened from file://."""

import io
import re
from urllib.parse import quote

import numpy as np
import pytest
from matplotlib import colormaps
from playwright.sync_api import expect

import ousheet_lib as ou

pytestmark = pytest.mark.xdist_group("browser")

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


@pytest.fixture(scope="module")
def tabs(browser, site):
    permissions = ["clipboard-read", "clipboard-write"]
    opened = [Explorer(browser, site, permissions=permissions, **kind) for kind in (DESKTOP, PHONE)]
    yield opened
    for tab in opened:
        tab.page.context.close()


def on_three_points(tab):
    tab.errors.clear()
    tab.follow(THREE)
    yield tab
    assert tab.errors == []


@pytest.fixture
def explorer(tabs):
    yield from on_three_points(tabs[0])


@pytest.fixture
def phone(tabs):
    yield from on_three_points(tabs[1])


def assert_near(actual, expected):
    """Equal to within a pixel or two."""
    np.testing.assert_allclose(actual, expected, atol=0.006)


# Mouse, touch and keyboard


def test_mouse_moves_adds_removes_and_undoes(explorer):
    explorer.drag((0.5, 0.6), (0.3, 0.9))
    assert_near(explorer.points, [[0.2, 0.2], [0.3, 0.9], [0.8, 0.8]])
    assert explorer.text("condition") == "fails" and "2 and 3" in explorer.text("breach")
    explorer.check_trend()

    explorer.drag((0.8, 0.8), (1.2, -0.1))
    assert explorer.points[2].tolist() == [1, 0]
    explorer.page.mouse.dblclick(*explorer.pixel(0.6, 0.4))
    assert_near(explorer.points[3:], [[0.6, 0.4]])
    explorer.page.mouse.dblclick(*explorer.pixel(0.2, 0.2))
    assert_near(explorer.points, [[0.3, 0.9], [1, 0], [0.6, 0.4]])

    for _ in range(4):
        explorer.button("Undo").click()
    assert explorer.points.tolist() == [[0.2, 0.2], [0.5, 0.6], [0.8, 0.8]]


def test_touch_moves_adds_and_removes(phone):
    top = phone.page.evaluate("scrollY")
    phone.swipe((0.5, 0.6), (0.4, 0.9))
    assert_near(phone.points[1], [0.4, 0.9])
    assert phone.page.evaluate("scrollY") == top

    phone.page.touchscreen.tap(*phone.pixel(0.8, 0.2))
    assert_near(phone.points[3:], [[0.8, 0.2]])
    phone.page.touchscreen.tap(*phone.pixel(0.23, 0.23))
    phone.button("Remove").tap()
    assert_near(phone.points, [[0.4, 0.9], [0.8, 0.8], [0.8, 0.2]])
    phone.check_trend()


def test_a_swipe_on_the_bare_map_scrolls_the_page(phone):
    top = phone.page.evaluate("scrollY")
    phone.swipe((0.8, 0.1), (0.8, 0.55))
    phone.page.wait_for_function("top => scrollY > top", arg=top)
    assert len(phone.points) == 3


def test_keyboard_moves_adds_and_removes(explorer):
    explorer.button("Only α and β").focus()
    explorer.press("Tab", "n", "ArrowRight", "ArrowLeft", "ArrowLeft", "Shift+ArrowUp")
    expect(explorer.button("Point 2 of 3: s = 0.49, t = 0.601")).to_be_focused()
    expect(explorer.part("spoken")).to_contain_text(explorer.text("trend"))

    sheet, before = ou.Sheet(1, 1), explorer.points
    explorer.press("a")
    lattice = ou.grid_design(41, 41)
    variance = ou.predict(sheet, before, np.zeros(3), lattice).variance
    assert_near(explorer.points[3], lattice[variance.argmax()])

    explorer.press("Delete", "p", "Delete", "Delete", "Delete")
    expect(explorer.button("Point 1 of 1: s = 0.2, t = 0.2")).to_be_focused()
    explorer.press("Tab", "ArrowRight")
    expect(explorer.slider("alpha")).to_be_focused()
    assert explorer.state["sheet"] == {"alpha": 1.2, "beta": 1}


def test_typed_coordinates_stay_in_the_region(explorer):
    for typed, kept in [("0.123456", 0.123456), ("", 0.123456), ("7", 1)]:
        explorer.part("s").fill(typed)
        explorer.press("Enter")
        assert explorer.points[0].tolist() == [kept, 0.2]
        expect(explorer.part("s")).to_have_value(str(kept))


def test_a_hundred_points_is_the_most(explorer):
    explorer.follow("v=1&grid=9,11")
    explorer.button("Add a point").click()
    expect(explorer.button("Add a point")).to_be_disabled()
    expect(explorer.button("Search")).to_be_disabled()
    explorer.drag((0, 0), (0.06, 0.05))
    explorer.press("a")
    assert len(explorer.points) == 100
    assert_near(explorer.points[0], [0.06, 0.05])
    explorer.check_trend()


def test_sliders_reshape_a_family(explorer):
    explorer.button("Geometric").click()
    for name in ("n", "r1", "r2", "beta"):
        explorer.slider(name).press("ArrowLeft")
    np.testing.assert_allclose(explorer.points, ou.geometric_design(8, 0.85, 0.55))
    assert explorer.state["sheet"] == {"alpha": 3, "beta": 2.5}
    explorer.check_trend()

    explorer.button("Grid").click()
    explorer.slider("ns").press("End")
    explorer.slider("nt").press("End")
    np.testing.assert_allclose(explorer.points, ou.grid_design(33, 3))


def test_search_improves_the_design(explorer):
    explorer.follow("v=1&alpha=2&beta=5&grid=2,3")
    explorer.button("Search").click()
    assert len(explorer.points) == 6 and float(explorer.text("grid").rstrip("%")) > 100


# Presets, challenges and messages


def test_each_preset_has_a_sentence_and_leaves_the_map_in_place(explorer):
    places, designs = set(), set()
    for button in explorer.part("presets").get_by_role("button").all():
        button.click()
        expect(button).to_have_attribute("aria-current", "true")
        expect(explorer.part("notes").locator("p:visible")).to_contain_text(button.inner_text())
        explorer.check_trend()
        places.add(explorer.part("map").bounding_box()["y"] + explorer.page.evaluate("scrollY"))
        designs.add(explorer.points.tobytes())
    assert len(designs) == 6 and len(places) == 1


# Where to drag each point, by its number.
SOLUTIONS = {
    "Even out the steps": {2: (0.2, 0.2), 3: (0.4, 0.4), 4: (0.6, 0.6), 5: (0.8, 0.8)},
    "Beat the 3 × 3 grid": {2: (0.1, 0.6), 4: (0.6, 0.1), 5: (0.3, 0.3), 6: (0.5, 0.9)},
    "Learn all three": {2: (0.45, 0.05), 4: (0.55, 0.95)},
    "Only α and β": {2: (0.1, 0.005), 3: (0.105, 0.1)},
}


def test_every_challenge_can_be_won_with_the_mouse(explorer):
    titles = explorer.part("challenges").get_by_role("button").all_inner_texts()
    assert titles == list(SOLUTIONS)
    for title, moves in SOLUTIONS.items():
        explorer.button(title).click()
        assert explorer.text("outcome") == "Not yet."
        for number, site in moves.items():
            explorer.drag(explorer.points[number - 1], site)
        assert explorer.text("outcome").startswith("Solved!"), explorer.text("goals")


@pytest.mark.parametrize(
    "attempt",
    [
        "even-steps&points=0,1;0.2,0.8;0.4,0.6;0.6,0.4;0.8,0.2;1,0",
        "learn-everything&points=0,0;0.1,0.001;0.101,0.1;0.2,0.101;0.201,0.2",
        "three-points&points=0,0;0.1,0;0.1,0.1",
        "three-points&points=0,0;1e-200,1e-201;2e-200,2e-200",
    ],
)
def test_a_challenge_needs_all_its_goals(explorer, attempt):
    explorer.follow(f"v=1&challenge={attempt}")
    assert explorer.text("problem") == "" and explorer.text("outcome") == "Not yet."


def test_a_challenge_locks_the_sheet_and_the_number_of_points(explorer):
    explorer.button("Beat the 3 × 3 grid").click()
    for slider in ("alpha", "beta"):
        expect(explorer.slider(slider)).to_be_disabled()
    expect(explorer.slider("ns")).to_be_hidden()
    for name in ("Add a point", "Remove", "Search"):
        explorer.button(name).click(force=True)
    explorer.page.mouse.click(*explorer.pixel(0.25, 0.25))
    explorer.page.mouse.dblclick(*explorer.pixel(0.5, 0.5))
    explorer.press("a", "Delete")
    assert explorer.points.tolist() == ou.grid_design(3, 3).tolist()

    explorer.button("Leave the challenge").click()
    expect(explorer.slider("alpha")).to_be_enabled()
    expect(explorer.part("verdict")).to_be_hidden()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("points=0,0;1,1;0,0", "Points 1 and 3 coincide"),
        ("points=0,1;0.5,0.2;0.5,0.2;1,1", "Points 2 and 3 coincide"),
        ("points=0,1;0.5,0.2;0.5,0.2000000000001;1,1", "Points 2 and 3 are almost perfectly"),
        ("points=0,0;1e-300,1e-300;1,1", "Points 1 and 2 are almost perfectly"),
        ("alpha=0.01&beta=0.01&s=0,0.001&t=0,0.001&grid=10,10", "numerically singular"),
        ("geometric=100,0.05,0.05", "coincide"),
    ],
)
def test_singular_designs_get_a_message(explorer, fields, message):
    explorer.follow(f"v=1&{fields}")
    expect(explorer.part("singular")).to_contain_text(message)
    assert {explorer.text(name) for name in ("trend", "determinant", "monotonic", "grid")} == {"–"}
    assert not re.search("NaN|Infinity|undefined", explorer.part("app").inner_html())


def test_points_dragged_together_can_be_parted(explorer):
    explorer.drag((0.5, 0.6), (1.1, 1.1))
    explorer.drag((0.8, 0.8), (1.1, 1.1))
    assert "Points 2 and 3 coincide" in explorer.text("singular")
    explorer.drag((0.995, 0.995), (0.5, 0.5))
    assert explorer.text("singular") == ""
    explorer.check_trend()


# Links

UNIT = ou.Region()
WIDE = ou.Region(s=(0, 3.75), t=(0, 3))

# Links like these have been handed out. Add to this table, but never change a row.
VERSION_1 = [
    ("v=1&points=0,0;0.9,0.1;1,1", (1, 1), UNIT, [[0, 0], [0.9, 0.1], [1, 1]]),
    ("v=1&beta=10&s=0,3.75&t=0,3&equidistant=16", (1, 10), WIDE, ou.equidistant_design(16, WIDE)),
    ("v=1&alpha=2.5&geometric=5,0.8,0.2", (2.5, 1), UNIT, ou.geometric_design(5, 0.8, 0.2)),
    ("grid=2,8&beta=100&alpha=0.01&v=1", (0.01, 100), UNIT, ou.grid_design(2, 8)),
    ("v=1&s=-2,-1&t=1,1.001&grid=1,1", (1, 1), ou.Region((-2, -1), (1, 1.001)), [[-1.5, 1.0005]]),
    ("v%3D1%26points%3D.5%2C1e-3%3B1.%2C0", (1, 1), UNIT, [[0.5, 0.001], [1, 0]]),
    ("v=1&challenge=even-steps", (6, 2), UNIT, ou.geometric_design(6, 0.4, 0.4)),
    ("v=1&challenge=beat-the-grid", (4, 4), UNIT, ou.grid_design(3, 3)),
    ("v=1&challenge=learn-everything", (1, 1), UNIT, ou.equidistant_design(5)),
    ("v=1&challenge=three-points", (1, 1), UNIT, ou.equidistant_design(3)),
    ("v=1&challenge=three-points&points=0,0;1,0;1,1", (1, 1), UNIT, [[0, 0], [1, 0], [1, 1]]),
]


@pytest.mark.parametrize("row", VERSION_1, ids=lambda row: row[0])
def test_version_1_links_keep_their_meaning(explorer, row):
    fragment, (alpha, beta), region, points = row
    explorer.follow(fragment)
    state = explorer.state
    assert explorer.text("problem") == ""
    assert state["sheet"] == {"alpha": alpha, "beta": beta}
    assert ou.Region(**state["region"]) == region
    np.testing.assert_allclose(state["points"], points, atol=1e-14)


@pytest.mark.parametrize(
    ("name", "targets"),
    [
        ("even-steps", ["Condition D", "99.5% of the best monotonic"]),
        ("beat-the-grid", ["102% of the best grid"]),
        ("learn-everything", ["Condition D", "99% of the best monotonic", "det Mr of 0.2 "]),
        ("three-points", ["Condition D", "det Mr of 0.15 "]),
    ],
)
def test_version_1_challenges_keep_their_goals(explorer, name, targets):
    explorer.follow(f"v=1&challenge={name}")
    expect(explorer.part("goals").locator("li")).to_contain_text(targets)
    expect(explorer.part("goals").locator("li")).to_have_count(len(targets))


def test_the_address_holds_the_state_without_loss(explorer):
    points = np.random.default_rng(0).random((100, 2)) * [3.75, 1e-7]
    listed = ";".join(f"{s!r},{t!r}" for s, t in points.tolist())
    explorer.follow(f"v=1&alpha={np.pi!r}&s=0,3.75&points={listed}")
    explorer.slider("beta").press("ArrowRight")
    expect(explorer.page).to_have_url(re.compile("beta=1.2&"))
    assert explorer.copy("link") == explorer.page.url

    explorer.load(explorer.page.url.partition("#")[2])
    assert explorer.points.tolist() == points.tolist()
    assert explorer.state["sheet"] == {"alpha": np.pi, "beta": 1.2}
    assert explorer.state["region"] == {"s": [0, 3.75], "t": [0, 1]}


@pytest.mark.parametrize(
    ("fragment", "message"),
    [
        ("v=2&shape=circle", "format version 2, so it needs a newer copy"),
        ("alpha=1&grid=2,2", "should contain v=1"),
        ("v=1", "should give one of points"),
        ("v=1&grid=2,2&equidistant=4", "both equidistant and grid"),
        ("v=1&grid=2,2&grid=3,3", "grid twice"),
        ("v=1&alhpa=2&grid=2,2", "“alhpa=2” is not a known field"),
        ("v=1&alpha=0&grid=2,2", "alpha should lie between 0.01 and 100"),
        ("v=1&beta=1e999&grid=2,2", "beta should lie between"),
        ("v=1&beta=NaN&grid=2,2", "beta should be one number"),
        ("v=1&alpha=1,5&grid=2,2", "alpha should be one number"),
        ("v=1&s=1,0&grid=2,2", "s should rise"),
        ("v=1&points=0,0;0.5,", "point 2 should be 2 numbers"),
        ("v=1&points=0,0;0.5,1.5", "t of point 2 should lie between 0 and 1"),
        ("v=1&points=0,0%", "point 1 should be 2 numbers"),
        pytest.param("v=1&points=" + ";".join(["0,0"] * 101), "and 100, but is 101", id="101"),
        ("v=1&grid=16,16", "between 1 and 100, but is 256"),
        ("v=1&equidistant=2.5", "whole number"),
        ("v=1&geometric=5,1.2,1", "each ratio"),
        ("v=1&challenge=constructor", "no challenge “constructor”"),
        ("v=1&challenge=beat-the-grid&alpha=9", "sets alpha, beta, s and t itself"),
        ("v=1&challenge=beat-the-grid&grid=4,4", "exactly 9 points"),
    ],
)
def test_a_damaged_link_gets_a_message_and_the_default_view(explorer, fragment, message):
    explorer.follow(fragment)
    assert message in explorer.text("problem")
    assert explorer.points.tolist() == ou.equidistant_design(9).tolist()


def test_a_damaged_link_is_shown_as_text_and_left_in_the_address(explorer):
    fragment = "v=1&points=" + quote("<b>bold</b>")
    explorer.load(fragment)
    expect(explorer.page.get_by_role("alert").filter(has_text="<b>bold</b>")).to_be_in_viewport()
    expect(explorer.part("problem").locator("*")).to_have_count(0)
    expect(explorer.part("spoken")).to_contain_text("M theta")  # later than the address is saved
    assert explorer.page.url.endswith(fragment)
    explorer.button("Grid").click()
    assert explorer.text("problem") == ""


def test_an_ordinary_anchor_is_not_a_link_to_a_design(explorer):
    explorer.page.locator("nav.page-toc").get_by_role("link", name="Things to try").click()
    expect(explorer.page).to_have_url(re.compile("#things-to-try$"))
    assert explorer.text("problem") == "" and len(explorer.points) == 3
    explorer.page.get_by_role("link", name="a 4 × 4 grid").click()
    expect(explorer.part("count")).to_have_text("from 16 points")
    expect(explorer.part("map")).to_be_in_viewport()
    explorer.page.go_back()
    explorer.page.go_back()
    expect(explorer.part("count")).to_have_text("from 3 points")

    explorer.load("links")
    assert explorer.text("problem") == "" and len(explorer.points) == 9
    expect(explorer.page.locator("#links h2")).to_be_in_viewport()


def test_the_links_on_the_page_open(explorer):
    anchors = explorer.page.locator("a[href^='#v=']").all()
    fragments = [anchor.get_attribute("href")[1:] for anchor in anchors]
    examples = re.findall(r"html#(\S+)", explorer.page.locator("#links pre").inner_text())
    assert fragments and examples
    for fragment in fragments + examples:
        explorer.follow(fragment)
        assert explorer.text("problem") == ""


# Copying


def test_copied_python_prints_the_read_outs(explorer, capsys):
    explorer.follow("v=1&alpha=0.7&beta=2&s=-1,2&t=0,3&points=-1,0;0.3,2;0.5,0.25;2,3;1.9,1e-7")
    exec(explorer.copy("Python"), {})
    values = [line.rpartition(": ")[2] for line in capsys.readouterr().out.splitlines()]
    shown = [explorer.text(name) for name in ("trend", "determinant", "monotonic", "grid")]
    assert values == [*shown, "False"]


def test_copied_csv_holds_the_points(explorer):
    explorer.button("Geometric").click()
    table = np.genfromtxt(io.StringIO(explorer.copy("CSV")), delimiter=",", names=True)
    assert np.column_stack([table["s"], table["t"]]).tolist() == explorer.points.tolist()


def test_copying_without_the_clipboard_interface(explorer):
    csv = "s,t\n0.2,0.2\n0.5,0.6\n0.8,0.8\n"
    explorer.page.evaluate("void (navigator.clipboard.writeText = () => Promise.reject())")
    assert explorer.copy("CSV") == csv

    explorer.page.evaluate("void (document.execCommand = () => false)")
    explorer.button("Copy CSV").click()
    expect(explorer.part("copied")).to_have_text("Copy the CSV from the box below.")
    expect(explorer.part("text")).to_have_value(csv)
    expect(explorer.part("text")).to_be_focused()
    explorer.page.evaluate("delete navigator.clipboard.writeText, delete document.execCommand")


# Appearance


def test_the_map_has_the_colour_that_its_legend_gives_the_variance(explorer):
    explorer.follow("v=1&alpha=0.5&beta=2&s=1,3&points=1.2,0.1;1.5,0.8;2.1,0.3")
    across, down = np.random.default_rng(0).random((2, 30))
    colours = explorer.part("variance").evaluate(
        """(canvas, sites) => sites.map(([x, y]) => [...canvas.getContext("2d")
            .getImageData(x * canvas.width, y * canvas.height, 1, 1).data.slice(0, 3)])""",
        np.column_stack([across, down]).tolist(),
    )
    targets = np.column_stack([1 + 2 * across, 1 - down])
    variance = ou.predict(ou.Sheet(0.5, 2), explorer.points, np.zeros(3), targets).variance
    ticks = explorer.part("scale").locator("span").all()
    values = [float(tick.inner_text().lstrip("≥")) for tick in ticks]
    places = [tick.evaluate("tick => parseFloat(tick.style.left) / 100") for tick in ticks]
    place = np.interp(np.sqrt(variance), np.sqrt(values), places)
    np.testing.assert_allclose(colours, 255 * colormaps["viridis"](place)[:, :3], atol=10)


def test_every_control_has_a_name(explorer):
    explorer.button("Geometric").click()
    tree = explorer.part("app").aria_snapshot()
    controls = re.findall(r"- '?(?:button|slider|spinbutton|application)\b(.*)", tree)
    assert len(controls) > 30 and all(rest.startswith(' "') for rest in controls)


def luminance(colour):
    channels = np.array(re.findall(r"[\d.]+", colour)[:3], dtype=float) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_text_stands_out_in_both_themes(explorer, theme):
    explorer.page.evaluate("theme => { document.documentElement.dataset.theme = theme }", theme)
    for fragment in ("v=9", "v=1&points=0,0;0,0", "v=1&challenge=even-steps&equidistant=6"):
        explorer.follow(fragment)
        pairs = explorer.part("app").evaluate(
            """app => [...app.querySelectorAll("*")]
                .filter(node => [...node.childNodes].some(child => child.data?.trim()))
                .map(node => {
                    const style = getComputedStyle(node);
                    let back = node;
                    while (getComputedStyle(back).backgroundColor === "rgba(0, 0, 0, 0)")
                        back = back.parentElement;
                    const ink = node instanceof SVGElement ? style.fill : style.color;
                    return [node.textContent, ink, getComputedStyle(back).backgroundColor];
                })"""
        )
        for text, *colours in pairs:
            darker, lighter = sorted(map(luminance, colours))
            assert (lighter + 0.05) / (darker + 0.05) >= 4.5, (text, colours)


@pytest.mark.parametrize(
    "fragment",
    [
        "v=1&grid=10,10",
        "v=1&s=-9999.125,9999.125&t=-9999.125,9999.125&geometric=5,0.123456789,1",
        "v=1&challenge=learn-everything",
        "v=1&points=" + "x" * 60,
    ],
)
def test_nothing_sticks_out_of_a_phone(phone, fragment):
    phone.follow(fragment)
    assert phone.page.evaluate("document.documentElement.scrollWidth") <= 390
    edges = phone.part("app").evaluate(
        """app => [...app.querySelectorAll("*")].map(node => node.getBoundingClientRect())
            .flatMap(box => [box.left, box.right])"""
    )
    assert min(edges) >= 0 and max(edges) <= 390
