from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import approx_fprime
from scipy.spatial.distance import cdist, pdist
from tqdm import tqdm

import ousheet_lib as ou
from ousheet_lib.optimize.criteria import CRITERIA, Objective

SHEET = ou.Sheet(2, 3)
REGION = ou.Region(s=(1, 3), t=(-1, 0))
optimize = partial(ou.optimize_design, rng=0, effort=0.2, progress=False)

# Each criterion's score, from the public functions.
SCORES = {
    "trend": lambda sheet, points: np.log(ou.trend_information(sheet, points)),
    "covariance": lambda *args: np.log(ou.d_criterion(*args, parameters="covariance")),
    "all": lambda sheet, points: np.log(ou.d_criterion(sheet, points)),
    "entropy": lambda *args: ou.entropy(*args) - len(args[1]) * np.log(2 * np.pi * np.e) / 2,
    "imspe": lambda sheet, points: -np.log(ou.imspe(sheet, points, REGION)),
}


def random_design(n, seed):
    return np.random.default_rng(seed).random((n, 2)) * [2, 1] + [1, -1]


@pytest.mark.parametrize("criterion", CRITERIA)
def test_scores_and_gradients_match_the_public_criteria(criterion):
    sheets, existing = [SHEET, ou.Sheet(0.5, 6)], np.array([[0.5, 0.2], [2, -0.5]])
    new = random_design(5, 0)

    def expected(flat):
        points = np.vstack([existing, flat.reshape(-1, 2)])
        return np.mean([SCORES[criterion](sheet, points) for sheet in sheets])

    score, gradient = Objective(criterion, sheets, REGION, existing)(new)
    assert score == pytest.approx(expected(new))
    assert_allclose(gradient.ravel(), approx_fprime(new.ravel(), expected), rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("criterion", CRITERIA)
@pytest.mark.parametrize("monotonic", [False, True])
def test_the_result_is_admissible_and_beats_random_designs(criterion, monotonic):
    existing = np.array([[2.5, -0.2], [1.4, -0.7]])
    options = {"criterion": criterion, "monotonic": monotonic, "min_gap": 0.05}
    points = optimize(SHEET, 4, REGION, existing=existing, **options)
    assert_array_equal(points[:2], existing)
    assert points.shape == (6, 2)
    assert (points >= [1, -1]).all() and (points <= [3, 0]).all()

    def admissible(design):
        steps = np.diff(design[np.argsort(design[:, 0])], axis=0)
        return (steps if monotonic else pdist(design)).min() >= 0.05 - 1e-12

    assert admissible(points)
    drawn = (random_design(4, seed) for seed in range(600))
    rivals = (np.vstack([existing, np.sort(new, axis=0) if monotonic else new]) for new in drawn)
    best_rival = max(SCORES[criterion](SHEET, rival) for rival in rivals if admissible(rival))
    assert SCORES[criterion](SHEET, points) > best_rival


@pytest.mark.parametrize(("n", "sheet", "known"), [(9, (1, 1), 2.236441), (10, (3, 8), 8.251421)])
def test_best_known_trend_designs(n, sheet, known):
    points = optimize(ou.Sheet(*sheet), n, effort=1)
    assert ou.trend_information(ou.Sheet(*sheet), points) > 0.999 * known


def test_the_monotonic_search_rediscovers_theorem_1():
    bound = ou.monotonic_trend_bound(SHEET, 7, REGION)
    for n, existing in [(6, [[1, -1]]), (7, None)]:
        points = optimize(SHEET, n, REGION, monotonic=True, existing=existing)
        assert ou.is_monotonic(points)
        assert ou.trend_information(SHEET, points) == pytest.approx(bound, rel=1e-6)


@pytest.mark.parametrize("monotonic", [False, True])
def test_one_point_for_prediction_goes_in_the_middle(monotonic):
    points = optimize(SHEET, 1, REGION, criterion="imspe", monotonic=monotonic)
    assert_allclose(points, [[2, -0.5]], atol=1e-3)


def test_three_points_for_the_rates_form_the_smallest_right_angle():
    points = optimize(ou.Sheet(1, 1), 3, criterion="covariance", min_gap=0.1, effort=1)
    corner = ou.d_criterion(ou.Sheet(1, 1), [[0, 0], [0.1, 0], [0.1, 0.1]], parameters="covariance")
    assert ou.d_criterion(ou.Sheet(1, 1), points, parameters="covariance") > 0.99 * corner


def test_a_list_of_sheets_hedges_between_them():
    sheets = [ou.Sheet(20, 0.5), ou.Sheet(0.5, 20)]
    designs = [optimize(choice, 6) for choice in (sheets, *sheets)]
    means = [np.mean([SCORES["trend"](sheet, points) for sheet in sheets]) for points in designs]
    assert means[0] > max(means[1:])


def test_a_seed_repeats_the_search_and_units_do_not_matter():
    first = optimize(SHEET, 6, criterion="imspe")
    assert_array_equal(first, optimize(SHEET, 6, criterion="imspe", rng=np.random.default_rng(0)))
    sheet, region = ou.Sheet(2e-3, 3e-3), ou.Region(s=(5e6, 5e6 + 1000), t=(0, 1000))
    mapped = optimize(sheet, 6, region, criterion="imspe")
    assert ou.imspe(sheet, mapped, region) == pytest.approx(ou.imspe(SHEET, first), rel=1e-3)


def test_gaps_that_only_just_fit():
    assert pdist(optimize(SHEET, 9, min_gap=0.5)).min() >= 0.5
    five = [[0, 0], [0, 1], [1, 0], [1, 1], [0.5, 0.5]]
    assert pdist(optimize(SHEET, 4, min_gap=0.5, existing=five)).min() >= 0.5
    chain = optimize(SHEET, 11, criterion="imspe", monotonic=True, min_gap=0.1, effort=0.01)
    assert_allclose(np.diff(chain, axis=0), 0.1)


def test_existing_points_need_not_respect_the_gap():
    existing = [[0.5, 0.5], [0.5, 0.51]]
    points = optimize(SHEET, 2, criterion="all", min_gap=0.2, existing=existing)
    assert cdist(points[2:], existing).min() >= 0.2


def test_a_long_search_shows_its_progress(capsys, monkeypatch):
    def without_delay(**options):
        return tqdm(**(options | {"delay": 0}))

    monkeypatch.setattr("ousheet_lib.optimize.search.tqdm", without_delay)
    optimize(SHEET, 3)
    assert capsys.readouterr().err == ""
    optimize(SHEET, 3, progress=True)
    assert "Searching" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (5, {"criterion": "covariance"}, "needs min_gap.*no optimum"),
        (5, {"criterion": "all", "monotonic": True}, "needs min_gap"),
        (2, {"criterion": "all", "min_gap": 0.1}, "at least 3"),
        (5, {"criterion": "D"}, "Unknown criterion 'D'.*'imspe'"),
        (50, {"min_gap": 0.5}, "min_gap = 0.5 cannot be met: 50 points"),
        (5, {"min_gap": 0.75}, "cannot be met by any design that the search found"),
        (12, {"min_gap": 0.1, "monotonic": True}, "cannot be met.*room for 11"),
        (5, {"min_gap": -1}, "min_gap must be positive"),
        (2, {"existing": [[0, 1], [1, 0]], "monotonic": True}, "not monotonic"),
        (2, {"existing": [[0, 1], [0, 1]]}, "repeated"),
        (5, {"min_gap": 0.25, "monotonic": True, "criterion": "all"}, "force a straight line"),
        (2, {"existing": [[0, 0], [1e-15, 0]]}, "existing points nearly coincide"),
        (4, {"region": ou.Region(s=(1e16, 1e16 + 4))}, "Subtract a common origin"),
        (5000, {}, "at most 1,000"),
    ],
)
def test_errors(n, options, message):
    with pytest.raises(ValueError, match=message):
        optimize(SHEET, n, **options)
