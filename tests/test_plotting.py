import numpy as np
import pytest
from matplotlib.figure import Figure

import ousheet_lib as ou
from ousheet_lib import plotting


def test_a_design_is_drawn_with_s_across_and_t_up():
    ax, points = Figure().subplots(), ou.geometric_design(4, 0.3, 1)
    assert plotting.plot_design(points, ou.Region(), ax=ax, ms=9) is ax
    np.testing.assert_array_equal(ax.lines[0].get_xydata(), points)
    assert ax.lines[0].get_markersize() == 9


def test_a_field_is_drawn_from_rows_in_any_order_with_gaps_left_blank():
    points = np.random.default_rng(0).permutation(ou.grid_design(3, 2)[1:])
    ax = plotting.plot_field(points, points @ [2, 10], ax=Figure().subplots())
    assert ax.collections[0].get_array().tolist() == [[None, 1, 2], [10, 11, 12]]


@pytest.mark.parametrize(
    ("points", "message"),
    [
        (ou.latin_hypercube_design(50, rng=0), "scattered"),
        (ou.grid_design(5, 1), "in one line"),
        ([*ou.grid_design(2, 2), [0, 0]], "repeated"),
    ],
)
def test_only_a_grid_is_drawn_as_a_field(points, message):
    with pytest.raises(ValueError, match=message):
        plotting.plot_field(points, np.ones(len(points)))
