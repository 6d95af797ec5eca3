"""Each design criterion as a score to maximise, with its gradient in the coordinates.

A score is the logarithm of the criterion for sigma = 1, negated if small is good. To add a
criterion, write its function and list it in CRITERIA.
"""

import math
from collections.abc import Callable, Sequence
from itertools import permutations

import numpy as np

from .._inputs import Floats
from ..model import Region, Sheet
from ..prediction import MeanKrigingVariance
from ..solvers import SingularCovarianceError
from ..solvers.dense import DenseSolver

Scored = tuple[float, Floats]


class Trial:
    """One design under one sheet, with the chain rule from matrix entries to coordinates."""

    def __init__(self, sheet: Sheet, points: Floats, region: Region) -> None:
        # Points change places during a search, so only the dense solver always applies.
        self.solver = DenseSolver(points, None, sheet.alpha, sheet.beta)
        self.points, self.region = points, region
        self.rates = np.array([sheet.alpha, sheet.beta])[:, None, None]
        differences = points.T[:, :, None] - points.T[:, None, :]
        self.distances, self.signs = abs(differences), np.sign(differences)
        self.correlations = np.exp(-(self.rates * self.distances).sum(axis=0))

    def gradient(self, by_correlation: Floats, by_distance: Floats | float = 0.0) -> Floats:
        """Turn symmetric derivatives by R and by the two distance matrices into an (n, 2) array."""
        total = by_distance - self.rates * (self.correlations * by_correlation)
        return 2 * (total * self.signs).sum(axis=2).T


def _trend(trial: Trial) -> Scored:
    weights = trial.solver.precision().sum(axis=1)
    information = trial.solver.trend_information()
    return math.log(information), trial.gradient(-np.outer(weights, weights / information))


def _entropy(trial: Trial) -> Scored:
    return trial.solver.log_det() / 2, trial.gradient(trial.solver.precision() / 2)


def _covariance(trial: Trial) -> Scored:
    information = trial.solver.covariance_information()
    determinant = trial.solver.covariance_determinant()
    if determinant <= 1e-12 * information.diagonal().prod() + 1e-290:
        return -math.inf, np.zeros_like(trial.points)
    precision = trial.solver.precision()
    solved = precision @ (-trial.distances * trial.correlations)  # R^-1 dR, for both rates
    by_derivative = np.tensordot(np.linalg.inv(information), solved @ precision, axes=1)
    by_correlation = -(solved @ by_derivative + trial.distances * by_derivative).sum(axis=0)
    gradient = trial.gradient(by_correlation, -trial.correlations * by_derivative)
    return math.log(determinant), gradient


def _all(trial: Trial) -> Scored:
    (trend, trend_gradient), (covariance, covariance_gradient) = _trend(trial), _covariance(trial)
    return trend + covariance, trend_gradient + covariance_gradient


def _imspe(trial: Trial) -> Scored:
    mean = MeanKrigingVariance(trial.solver, trial.points, trial.region)
    precision, shares = mean.precision, mean.weights / mean.information
    by_products = np.outer(shares, mean.weights) - precision
    pull = np.outer(precision @ (mean.products @ mean.weights - mean.singles), shares)
    by_correlation = (
        precision @ mean.products @ precision
        - (pull + pull.T)
        + mean.shortfall * np.outer(shares, shares)
        + by_products * mean.along_s.overlap * mean.along_t.overlap
    )
    gradient = trial.gradient(by_correlation)
    for axis, (own, other) in enumerate(permutations([mean.along_s, mean.along_t])):
        rate, signs = trial.rates[axis].item(), trial.signs[axis]
        below, above = own.double_tails[:, :, None]
        overlap_slopes = rate * ((1 + signs) * above - (1 - signs) * below)
        by_overlap = by_products * trial.correlations * other.overlap
        single_slopes = rate * (own.single_tails[1] - own.single_tails[0]) * other.single
        gradient[:, axis] += 2 * (
            (by_overlap * overlap_slopes).sum(axis=1) - shares * single_slopes
        )
    return -math.log(mean.value), -gradient / mean.value


CRITERIA: dict[str, Callable[[Trial], Scored]] = {
    "trend": _trend,
    "covariance": _covariance,
    "all": _all,
    "entropy": _entropy,
    "imspe": _imspe,
}
CROWDING = ("covariance", "all")  # These reward points that lie close together and in line.


class Objective:
    """The mean score over some sheets, as a function of the new points. It counts its calls."""

    def __init__(
        self, criterion: str, sheets: Sequence[Sheet], region: Region, existing: Floats
    ) -> None:
        self._score = CRITERIA[criterion]
        self.crowds = criterion in CROWDING
        self.sheets, self.region, self.existing = sheets, region, existing
        self.size = np.array([region.width, region.height])
        self.calls = 0

    def __call__(self, new: Floats) -> Scored:
        """Return the score and its gradient; a singular design scores minus infinity."""
        self.calls += 1
        points = np.concatenate([self.existing, new])
        try:
            scores, gradients = zip(
                *(self._score(Trial(sheet, points, self.region)) for sheet in self.sheets),
                strict=True,
            )
        except SingularCovarianceError:
            return -math.inf, np.zeros_like(new)
        return sum(scores) / len(scores), np.mean(gradients, axis=0)[len(self.existing) :]
