"""A built site and a real browser to open it in."""

import json
import os
from pathlib import Path

import pytest
from browser.explorer_tab import LAPTOP, PHONE, THREE, Explorer
from playwright.sync_api import expect, sync_playwright

from _tools.chromium import find_chromium
from _tools.draft import DRAFT, build_draft

LOCAL = ("file:", "data:", "blob:")
WINDOW = {"width": 1280, "height": 720}
expect.set_options(timeout=30_000)  # A busy machine must not fail a test.


def pytest_itemcollected(item):
    """Every test here belongs to `make test-site`. If it needs a draft, one worker builds that."""
    item.add_marker(pytest.mark.site)
    group = item.path.stem if os.environ.get("OUSHEET_SITE") else "draft"
    item.add_marker(pytest.mark.xdist_group(group))


@pytest.fixture(scope="session")
def browser():
    executable = find_chromium()
    if executable is None:
        if os.environ.get("CI"):
            pytest.fail("Chromium is not on PATH, and CI may not skip the browser tests.")
        pytest.skip("Chromium is not on PATH; install it to run the browser tests.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture(scope="session")
def site(browser):
    """The folder named by OUSHEET_SITE, or else a site built from the stored outputs."""
    if built := os.environ.get("OUSHEET_SITE"):
        return Path(built).resolve()
    # Not in a temporary folder, which the Chromium of a snap cannot read.
    return build_draft(DRAFT)


@pytest.fixture(scope="session")
def tabs(browser, site):
    permissions = ["clipboard-read", "clipboard-write"]
    opened = [Explorer(browser, site, permissions=permissions, **kind) for kind in (LAPTOP, PHONE)]
    yield opened
    for tab in opened:
        tab.page.context.close()


@pytest.fixture(scope="session")
def call(tabs):
    """Call one of the scripts' functions by name. Typed arrays come back as lists."""
    plain = "(_, value) => (ArrayBuffer.isView(value) ? [...value] : value)"

    def call(name, *values):
        script = f"text => JSON.stringify(Explorer.{name}(...JSON.parse(text)), {plain})"
        return json.loads(tabs[0].page.evaluate(script, json.dumps(values)))

    return call


def on_three_points(tab):
    """Load the page afresh, so that no timer, scroll or touch of the last test reaches this one."""
    tab.errors.clear()
    tab.load(THREE)
    yield tab
    assert tab.errors == []


@pytest.fixture
def explorer(tabs):
    yield from on_three_points(tabs[0])


@pytest.fixture
def phone(tabs):
    yield from on_three_points(tabs[1])


@pytest.fixture(scope="session")
def untouched_tab(browser, site):
    tab = Explorer(browser, site, **LAPTOP)
    yield tab
    tab.page.context.close()


@pytest.fixture
def viewer(untouched_tab):
    """The explorer for a test that only follows a link and looks, and so needs no fresh page."""
    untouched_tab.errors.clear()
    yield untouched_tab
    assert untouched_tab.errors == []


@pytest.fixture(scope="session")
def offline_tab(browser):
    """One offline tab, which keeps its compiled scripts, and a list of what goes wrong in it."""
    context, problems = browser.new_context(offline=True, viewport=WINDOW), []
    page = context.new_page()
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("requestfailed", lambda request: problems.append(request.url))
    page.on("request", lambda r: r.url.startswith(LOCAL) or problems.append(r.url))
    yield page, problems
    context.close()


@pytest.fixture
def visit(offline_tab, site):
    """Open a page, and fail the test on any script error or request that goes wrong."""
    page, problems = offline_tab
    problems.clear()

    def open_page(address):
        page.goto("about:blank")  # So that an address that differs only in its fragment loads anew.
        page.set_viewport_size(WINDOW)
        page.emulate_media(color_scheme="light", reduced_motion="reduce")
        page.goto(f"{site.as_uri()}/{address}")
        page.evaluate("async () => { await window.MathJax?.startup?.promise; }")
        return page

    yield open_page
    assert problems == []
