"""How the explorer looks, in both themes and on a phone."""

import re

import numpy as np
import pytest
from matplotlib import colormaps

import ousheet_lib as ou

pytestmark = pytest.mark.xdist_group("browser")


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
