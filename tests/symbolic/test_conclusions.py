"""The conclusions that the proofs argue in the text, tried on random designs."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import ousheet_lib as ou

sheets = st.builds(ou.Sheet, st.floats(0.2, 5), st.floats(0.2, 5))
fractions = st.floats(0.01, 1)


@st.composite
def pinned_designs(draw):
    steps = np.array(draw(st.lists(st.tuples(fractions, fractions), min_size=2, max_size=7)))
    return np.vstack([[0, 0], np.cumsum(steps / steps.sum(axis=0), axis=0)])


def criteria(sheet, points):
    """Phi, Psi, and the information on alpha with beta known and unknown."""
    phi = ou.d_criterion(sheet, points, parameters="covariance")
    matrix = ou.covariance_information(sheet, points)
    return np.array([phi, ou.d_criterion(sheet, points), matrix[0, 0], phi / matrix[1, 1]])


@given(sheets, pinned_designs())
def test_one_of_the_two_slides_improves_each_criterion(sheet, points):
    rates = np.array([sheet.alpha, sheet.beta])
    room = (np.diff(points[:3], axis=0) * rates).min()
    slide = np.zeros_like(points)
    slide[1] = room / 2 * np.array([1, -1]) / rates
    assert ou.is_monotonic(points + slide) and ou.is_monotonic(points - slide)
    best = np.maximum(criteria(sheet, points + slide), criteria(sheet, points - slide))
    assert (best > criteria(sheet, points)).all()


@given(sheets, pinned_designs())
def test_pinned_designs_obey_their_bound(sheet, points):
    m = len(points) - 1
    x = (sheet.alpha + sheet.beta) / m
    h = x**2 * (1 + np.exp(-2 * x)) / (4 * np.sinh(x) ** 2)
    bound = (m**2 // 4 - (1 - 2 * h)) / (2 * sheet.alpha * sheet.beta) ** 2
    assert criteria(sheet, points)[0] <= bound


@given(sheets, st.integers(2, 9))
def test_a_staircase_approaches_the_supremum(sheet, m):
    steps = np.resize([[1e-5, 1e-15], [1e-15, 1e-5]], (m, 2))
    phi = criteria(sheet, np.vstack([[0, 0], steps.cumsum(axis=0)]))[0]
    assert 0.999 < phi / (m**2 // 4 / (2 * sheet.alpha * sheet.beta) ** 2) < 1


@given(sheets, st.integers(3, 8), st.floats(0.1, 0.9), st.just(1.0) | st.floats(0.1, 1))
def test_the_trend_information_rises_with_a_ratio(sheet, n, r1, r2):
    lower, higher = (ou.geometric_design(n, ratio, r2) for ratio in (r1, r1 + 0.1))
    assert ou.trend_information(sheet, lower) < ou.trend_information(sheet, higher)


@given(sheets, st.integers(1, 12))
def test_a_design_lies_below_its_grid_and_the_grid_below_the_ceiling(sheet, n):
    points = ou.latin_hypercube_design(n, rng=n)
    grid = [(s, t) for s in points[:, 0] for t in points[:, 1]]
    ceiling = (1 + sheet.alpha / 2) * (1 + sheet.beta / 2)
    assert ou.trend_information(sheet, points) <= ou.trend_information(sheet, grid) < ceiling
