"""Every page of the built book, opened from the file system in a real browser."""

import json
import re
from functools import cache
from importlib.metadata import distributions
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from browser.explorer_tab import resize
from bs4 import BeautifulSoup
from packaging.utils import canonicalize_name
from playwright.sync_api import expect

import ousheet_lib as ou
from _tools.notebooks import BOOK, exercise_numbers, page_names

PHONE = {"width": 390, "height": 800}

# Text outside code that still looks like TeX or like a directive
RAW_MARKUP = r"""() => {
  const article = document.querySelector("article.bd-article").cloneNode(true);
  article.querySelectorAll("pre, code, script, mjx-container").forEach((node) => node.remove());
  return article.textContent.match(/.{0,30}(\\[a-zA-Z([]|\$|\{eval\}|```|\*\*[A-Z]).{0,30}/g) ?? [];
}"""

# The lowest contrast of any table cell, caption or formula against what lies behind it
LOWEST_CONTRAST = r"""() => {
  const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
  const luminance = (colour) => {
    const [r, g, b] = channels(colour).map((c) => ((c / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (node) => {
    const colour = getComputedStyle(node).backgroundColor;
    return (channels(colour)[3] ?? 1) > 0.5 ? colour : behind(node.parentElement);
  };
  const nodes = document.querySelectorAll("article.bd-article :is(td, th, p, mjx-container)");
  return Math.min(...[...nodes].map((node) => {
    const pair = [getComputedStyle(node).color, behind(node)].map(luminance);
    return Math.max(...pair) / Math.min(...pair);
  }));
}"""

# With everything unfolded, the start of each code cell, result, formula or table that is cut off
CUT_OFF = r"""() => {
  const article = document.querySelector("article.bd-article");
  article.querySelectorAll("details").forEach((node) => (node.open = true));
  article.querySelectorAll(".toggle-hidden").forEach((n) => n.classList.remove("toggle-hidden"));
  const boxes = article.querySelectorAll(
    "pre, div.math, mjx-container[display], .pst-scrollable-table-container"
  );
  return [...boxes]
    .filter((box) => box.scrollWidth > box.clientWidth + 1)
    .map((box) => `${box.scrollWidth} px in ${box.clientWidth}: ${box.textContent.slice(0, 60)}`);
}"""

# Formulas, tables and code that hide their start, or overflow with no cue or although they must fit
BADLY_FITTED = r"""(inChapter) => {
  const boxes = document.querySelectorAll(
    "article :is(div.math, .pst-scrollable-table-container, pre)"
  );
  const faults = (box) => {
    const content = box.querySelector("mjx-math, table") ?? box;
    const overflows = box.scrollWidth > box.clientWidth + 1;
    const frame = box.matches("pre") ? box.parentElement : box;
    const hasCue = getComputedStyle(frame, "::after").content.includes("scroll");
    const caption = box.previousElementSibling?.textContent ?? "";
    const mustFit = caption.startsWith("Table 2") || (inChapter && box.querySelector("mjx-labels"));
    return [
      content.getBoundingClientRect().left < box.getBoundingClientRect().left - 1 && "start hidden",
      overflows !== hasCue && "wrong cue",
      overflows && mustFit && `${box.scrollWidth} px in ${box.clientWidth}`,
    ].filter(Boolean);
  };
  return [...boxes]
    .filter((box) => box.clientWidth)
    .flatMap((box) => faults(box).map((fault) => `${fault}: ${box.textContent.slice(0, 60)}`));
}"""
TWO_FRAMES = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors(path):
    return set(re.findall(r' id="(.+?)"', path.read_text(encoding="utf-8")))


@pytest.mark.parametrize("name", page_names())
def test_page(name, visit):
    page = visit(f"{name}.html")

    def each(selector, value):
        script = f"css => [...document.querySelectorAll(css)].map(it => {value})"
        return page.evaluate(script, selector)

    assert page.evaluate(RAW_MARKUP) == []
    assert each("mjx-merror, mjx-mtext[style*='red']", "it.outerHTML") == []
    assert f"Version {ou.__version__}" in each(".extra_footer", "it.innerText")[0]
    captions = each("div.exercise", "[it.id, it.querySelector('.caption-number').innerText]")
    for label, caption in captions:  # Numbered as in the notebooks
        assert caption.split() == ["Exercise", str(exercise_numbers()[label])]
    for width, alt in each("article.bd-article img", "[it.naturalWidth, it.alt]"):
        assert width > 0
        assert " " in alt, "The alt text is missing or only a file name."

    for address in set(each("a[href]", "it.href")):
        link = urlsplit(address)
        if link.scheme == "file":
            target = Path(url2pathname(link.path))
            assert target.is_file(), address
            if link.fragment and not link.fragment.startswith("v="):  # not an explorer state
                assert unquote(link.fragment) in anchors(target), address

    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        page.evaluate(TWO_FRAMES)
        assert each("html", "it.dataset.theme") == [theme]
        assert page.evaluate(LOWEST_CONTRAST) >= 4.5, theme

    assert page.evaluate(CUT_OFF) == []

    resize(page, PHONE)
    page.wait_for_function("document.documentElement.scrollWidth <= 390")
    for _ in range(3):  # The cues follow the layout by a frame or two.
        page.evaluate(TWO_FRAMES)
    assert page.evaluate(BADLY_FITTED, "/paper/" in name or "/beyond/" in name) == []


def test_each_entry_of_the_reference_leads_to_its_source_and_back(visit, site):
    entries = visit("book/reference/api.html").locator(
        "dl.py:is(.function, .class, .exception, .method) > dt"
    )
    links = entries.evaluate_all(
        "all => all.map(e => [e.id, e.querySelector('a:has(.viewcode-link)')?.href])"
    )
    assert len(links) > 30
    for name, address in links:
        assert address, f"{name} has no [source] link."
        link = urlsplit(address)
        block = parsed(Path(url2pathname(link.path))).find(id=link.fragment)
        assert re.search(rf"(def|class) {name.rpartition('.')[2]}\b", block.get_text())
        assert block.a["href"].endswith(f"book/reference/api.html#{name}")
    assert not list(site.glob("_modules/**/companion*")), "That would show the self-checks."


def test_a_page_of_source_can_be_read_whole(visit):
    page = visit("book/reference/api.html")
    page.locator("[id='ousheet_lib.trend_information'] .viewcode-link").click()
    function = page.locator(".viewcode-block:target")
    expect(function).to_be_in_viewport()
    expect(function).to_have_css("background-color", "rgba(0, 0, 0, 0)")
    assert page.evaluate(CUT_OFF) == []
    resize(page, PHONE)
    page.wait_for_function("document.documentElement.scrollWidth <= 390")


@pytest.mark.parametrize("where", ["button.toggle-button", ".admonition-title a"])
def test_a_solution_unfolds_to_show_its_code_and_output(where, visit):
    first, second, *_ = visit("book/paper/4-trend.html").locator("div.solution").all()
    for solution in (first, second):
        assert "toggle-hidden" in solution.get_attribute("class")
        solution.locator(where).first.click()
    expect(first.locator(".cell_output")).to_be_visible()
    assert "toggle-hidden" not in second.get_attribute("class")


def test_on_a_phone_the_contents_close_after_a_tap(visit):
    page = visit("book/paper/4-trend.html")
    resize(page, PHONE)
    page.locator("button.secondary-toggle").last.click()
    drawer = page.locator("#pst-secondary-sidebar-modal")
    drawer.get_by_role("link", name="Exercises").click()
    expect(drawer).to_be_hidden()
    expect(page.locator("#exercises > h2")).to_be_in_viewport()


def test_the_site_has_the_licence_of_each_package_whose_files_it_carries(site):
    text = (site / "licences.txt").read_text("utf-8")
    ours = {path.name for path in (BOOK / "_static").rglob("*")}
    carried = {path.name for path in (site / "_static").glob("*.*")} - ours
    carried |= {"tex-mml-chtml.js", "pydata-sphinx-theme.css", "sphinx-book-theme.css"}
    owners = {
        canonicalize_name(package.name)
        for package in distributions()
        if "sphinx" in package.name.lower() and carried & {f.name for f in package.files or []}
    }
    assert {"sphinx", "sphinx-copybutton", "sphinx-book-theme"} < owners
    for name in owners:
        assert f"=\n{name.replace('sphinx-mathjax-offline', 'MathJax')}\n=" in text
    for path in re.findall(r"^    (slides/\S+)$", text, re.M):
        assert (site / path).is_file()


def test_the_download_button_saves_the_plain_copy(visit):
    page = visit("book/paper/4-trend.html")
    page.get_by_label("Download this page").click()
    with page.expect_download() as saving:
        page.locator("a.btn-download-source-button").click()
    assert saving.value.suggested_filename == "4-trend.ipynb"
    text = json.dumps(json.loads(saving.value.path().read_text(encoding="utf-8"))["cells"])
    assert "installation-check" in text and "{eval}" not in text and "```{" not in text


def test_a_citation_leads_to_its_entry(visit):
    page = visit("book/paper/4-trend.html")
    citation = page.locator("article a[href*='bibliography.html#id']").first
    year = citation.inner_text()
    citation.click()
    expect(page.locator(".citation:target")).to_contain_text(year)


def test_the_explorer_links_in_the_guide_all_open(site, viewer):
    links = parsed(site / "book/teaching/instructor.html").select("a[href*='#v=']")
    assert len(links) >= 5
    for file, fragment in (link["href"].split("#") for link in links):
        assert file == "explorer.html"
        viewer.follow(fragment)
        assert viewer.text("trend") and not viewer.text("problem")
