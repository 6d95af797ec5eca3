"""The answers that the instructor's guide gives for its demonstrations and projects."""

import numpy as np
import pytest

import ousheet_lib as ou


def noisy_information(sites):
    matrix = np.exp(-abs(np.subtract.outer(sites, sites))) + np.eye(len(sites))
    return np.linalg.solve(matrix, np.ones(len(sites))).sum()


def test_demonstrations():
    sheet, bent = ou.Sheet(3, 3), [[0, 0], [0.2, 0.8], [1, 1]]
    assert ou.trend_information(sheet, bent) == pytest.approx(ou.monotonic_trend_bound(sheet, 3))
    sheet = ou.Sheet(20, 0.5)
    share = ou.trend_information(sheet, ou.grid_design(4, 4)) / ou.monotonic_trend_bound(sheet, 16)
    assert share == pytest.approx(0.5, abs=0.02)


def test_the_soil_survey_target_is_out_of_reach_only_in_a_slow_field():
    grid = ou.grid_design(300, 100, ou.Region(s=(0, 300), t=(0, 100)))
    slow, fast = (ou.Sheet(1 / a, 1 / b, 3) for a, b in [(80, 40), (20, 10)])
    assert ou.trend_information(slow, grid) ** -0.5 > 0.8 > ou.trend_information(fast, grid) ** -0.5


def test_the_claims_of_the_draft():
    assert noisy_information([0, 0, 1, 1]) > noisy_information(np.linspace(0, 1, 4))
    assert np.argmax([noisy_information([0, x, 1]) for x in np.linspace(0, 1, 11)]) == 5
    gaps = [1.5 - noisy_information(np.linspace(0, 1, n)) for n in (10, 100, 1000)]
    assert gaps[0] > 3 * gaps[1] > 9 * gaps[2] > 0
