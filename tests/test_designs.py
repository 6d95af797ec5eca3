import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import ousheet_lib as ou

REGION = ou.Region(s=(-1.1, 2.3), t=(10, 10.7))
ratios = st.floats(0.2, 0.99)


@given(st.integers(3, 9), ratios, ratios)
def test_geometric_steps_follow_section_6(n, r1, r2):
    points = ou.geometric_design(n, r1, r2, REGION)
    r = np.array([r1, r2])
    steps = (1 - r) / (1 - r ** (n - 1)) * r ** np.arange(n - 1)[:, None]
    assert_allclose(np.diff(points, axis=0), steps * [3.4, 0.7], rtol=1e-8)
    assert points[[0, -1]].tolist() == [[-1.1, 10], [2.3, 10.7]]
    assert ou.is_monotonic(points)


def test_equidistant_design():
    assert_allclose(ou.equidistant_design(7, REGION), np.linspace([-1.1, 10], [2.3, 10.7], 7))


def test_a_grid_with_one_line_runs_through_the_middle():
    assert ou.grid_design(1, 3).tolist() == [[0.5, 0], [0.5, 0.5], [0.5, 1]]


def test_latin_hypercube_fills_every_strip_and_follows_its_seed():
    points = ou.latin_hypercube_design(12, REGION, rng=5)
    strips = np.floor((points - [-1.1, 10]) / [3.4, 0.7] * 12)
    assert_array_equal(np.sort(strips, axis=0).T, [range(12)] * 2)
    assert_array_equal(points, ou.latin_hypercube_design(12, REGION, rng=np.random.default_rng(5)))


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([[0, 0]], True),
        (np.array([[5, 9], [1, 2]], dtype=np.uint8), True),
        (np.array([[1, 9], [5, 2]], dtype=np.uint8), False),
        ([[0, 0], [0, 1]], False),
        ([[0, 0], [1, 0]], False),
        ([[0, 0], [0, 0]], False),
    ],
)
def test_condition_d_is_strict(points, expected):
    assert ou.is_monotonic(points) is expected
