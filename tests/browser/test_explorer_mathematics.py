"""The explorer's mathematics, run in the browser and compared with the library."""

import numpy as np
import pytest

import ousheet_lib as ou
from ousheet_lib.companion import printed

pytestmark = pytest.mark.xdist_group("browser")

TOLERANCE = 1e-9


@pytest.fixture(scope="module")
def call(browser, site):
    """Call one of the explorer's functions by name."""
    page = browser.new_page()
    page.goto((site / "book/teaching/explorer.html").as_uri())
    yield lambda name, *values: page.evaluate(f"values => Explorer.{name}(...values)", list(values))
    page.close()


def state_of(sheet, points, region):
    return {
        "sheet": {"alpha": sheet.alpha, "beta": sheet.beta},
        "region": {"s": list(region.s), "t": list(region.t)},
        "points": np.asarray(points, dtype=float).tolist(),
    }


def random_case(kind, seed):
    """A sheet, a design and a region. The first seeds give the largest and smallest designs."""
    rng = np.random.default_rng(seed)
    sheet = ou.Sheet(*(10 ** rng.uniform(-1, 1.3, 2)).tolist())
    low, sides = rng.uniform(-2, 2, 2), rng.uniform(0.5, 4, 2)
    n = [100, 3][seed] if seed < 2 else rng.integers(4, 101)
    unit = rng.random((n, 2))
    if kind in ("rising", "falling"):
        unit = np.sort(unit, axis=0)
    if kind == "falling":
        unit[:, 1] = 1 - unit[:, 1]
    if kind == "staircase":
        walk = np.repeat(np.sort(unit, axis=0), 2, axis=0)
        unit = np.column_stack([walk[1 : n + 1, 0], walk[:n, 1]])
    if kind == "grid":
        shape = (10, 10) if seed == 0 else rng.integers(2, 11, 2)
        s, t = ((np.arange(k) + rng.uniform(0, 0.8, k)) / k for k in shape)
        unit = np.array([(a, b) for a in s for b in t])
    region = ou.Region(*zip(low.tolist(), (low + sides).tolist(), strict=True))
    return sheet, low + sides * rng.permutation(unit), region


def disagreements(call, sheet, points, region):
    """Relative errors of the read-outs, and the absolute error of the map."""
    scores = call("information.measure", state_of(sheet, points, region))
    n = len(points)
    trend = ou.trend_information(sheet, points)
    grids = {
        (n_s, n_t): ou.trend_information(sheet, ou.grid_design(n_s, n_t, region))
        for n_s in range(1, n + 1)
        for n_t in range(1, n // n_s + 1)
    }
    assert grids[tuple(scores["grid"]["shape"])] == pytest.approx(max(grids.values()), rel=1e-12)
    assert (scores["breach"] is None) == ou.is_monotonic(points)
    expected = {
        "trend": trend,
        "determinant": ou.d_criterion(sheet, points, parameters="covariance"),
        "againstMonotonic": trend / ou.monotonic_trend_bound(sheet, n, region),
        "againstGrid": trend / max(grids.values()),
    }
    errors = {name: abs(scores[name] / value - 1) for name, value in expected.items()}

    s = [*np.linspace(*region.s, 12).tolist(), float(points[0, 0])]
    t = [*np.linspace(*region.t, 7).tolist(), float(points[0, 1])]
    state = state_of(sheet, points, region)
    variances = np.array(call("kriging.varianceMap", state["sheet"], state["points"], s, t))
    assert (variances >= 0).all()
    targets = [(a, b) for b in t for a in s]
    errors["map"] = abs(variances - ou.predict(sheet, points, np.zeros(n), targets).variance).max()
    return errors


@pytest.mark.parametrize("kind", ["scattered", "rising", "falling", "staircase", "grid"])
def test_agrees_with_the_library(call, kind):
    for seed in range(12):
        errors = disagreements(call, *random_case(kind, seed))
        assert all(error < TOLERANCE for error in errors.values()), (seed, errors)


@pytest.mark.parametrize(
    ("name", "numbers", "design"),
    [
        ("equidistant", [16], ou.equidistant_design),
        ("geometric", [12, 0.8, 0.35], ou.geometric_design),
        ("grid", [4, 7], ou.grid_design),
        ("grid", [1, 3], ou.grid_design),
    ],
)
def test_families_are_the_librarys(call, name, numbers, design):
    region = {"s": [-0.3, 3.75], "t": [1, 3]}
    points = call("designs.member", region, name, *numbers)["points"]
    np.testing.assert_allclose(points, design(*numbers, ou.Region(**region)), atol=1e-14)


@pytest.mark.parametrize(
    "fields",
    [
        "s=0,3.75&t=0,3&equidistant=16",
        "s=1000.1,1000.7&t=-0.3,0.9&equidistant=100",
        "s=0.1,0.8&t=0,3&geometric=20,0.4,0.4",
        "points=0.1,0.9;0.3,0.7;0.8,0.2",
        "points=0.1,0.7;0.3,0.2",
        "points=0.5,0.5",
        "grid=1,5",
    ],
)
def test_points_on_a_line_have_determinant_exactly_zero(call, fields):
    scores = call("information.measure", call("link.read", f"v=1&{fields}"))
    assert scores["determinant"] == 0
    assert call("format.determinant", scores) == "0"


def test_a_slight_bend_is_not_taken_for_a_line(call):
    state = call("link.read", "v=1&points=0,0;0.5,0.500001;1,1")
    expected = ou.d_criterion(ou.Sheet(1, 1), state["points"], parameters="covariance")
    scores = call("information.measure", state)
    assert scores["determinant"] == pytest.approx(expected, rel=TOLERANCE, abs=0)
    digits, power = f"{expected:.3e}".split("e")
    power = power.translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    assert call("format.determinant", scores) == f"{digits} × 10{power}"


@pytest.mark.parametrize(
    "fields",
    [
        "alpha=100&beta=100&points=0,0;0.013,0.007;1,0.4;0.3,1",  # One pair outweighs the rest.
        "alpha=100&beta=100&s=0,100&t=0,100&grid=2,2",  # Every correlation underflows.
    ],
)
def test_a_determinant_lost_in_rounding_is_not_shown(call, fields):
    scores = call("information.measure", call("link.read", f"v=1&{fields}"))
    assert call("format.determinant", scores) == "≈ 0"


@pytest.mark.parametrize(
    ("alpha", "beta", "n", "share"), [(1, 1, 9, 0.999), (3, 8, 10, 0.99), (20, 0.5, 16, 0.99)]
)
def test_search_comes_near_the_best_known_and_repeats(call, alpha, beta, n, share):
    # The best values known, from much longer searches.
    best_known = {9: 2.236441, 10: 8.251421, 16: 11.10194}[n]
    state = call("link.read", f"v=1&alpha={alpha}&beta={beta}&equidistant={n}")
    found = call("search.bestFreeDesign", state)
    assert len(found) == n and np.min(found) >= 0 and np.max(found) <= 1
    assert ou.trend_information(ou.Sheet(alpha, beta), found) > share * best_known
    assert call("search.bestFreeDesign", state) == found


def test_presets_show_what_their_sentences_say(call):
    states = [call(f"presets[{i}].state") for i in range(6)]
    sheets = [ou.Sheet(**state["sheet"]) for state in states]
    designs = [np.array(state["points"]) for state in states]
    trends = list(map(ou.trend_information, sheets, designs))
    dets = [
        ou.d_criterion(sheet, design, parameters="covariance")
        for sheet, design in zip(sheets, designs, strict=True)
    ]
    equidistant, geometric, grid, staircase, diagonal, free = range(6)
    bound = ou.monotonic_trend_bound(sheets[equidistant], 9)

    assert trends[equidistant] == pytest.approx(bound) and dets[equidistant] == 0
    assert trends[geometric] < bound and dets[geometric] > 0
    assert trends[grid] > bound and not ou.is_monotonic(designs[grid])
    assert trends[staircase] == pytest.approx(bound) and ou.is_monotonic(designs[staircase])
    assert dets[staircase] == max(dets)
    assert printed.TABLE_2[0].information.verdict(trends[diagonal]) == "holds as rounded"
    assert trends[free] > 1.04 * trends[grid]
    inner = [point for point in designs[free].tolist() if not set(point) <= {0, 1}]
    assert len(inner) == 5 and all(len(set(axis)) == 5 for axis in zip(*inner, strict=True))
