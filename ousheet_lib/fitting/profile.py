"""The likelihood as a function of the two rates, and the search for its maximum.

For given rates, theta and sigma have closed forms, so the search runs over two numbers: log alpha
and log beta, with each rate measured against the extent of the points. That is what makes a fit
independent of the units and the origin of the coordinates.
"""

import itertools
import math

import numpy as np
from scipy.ndimage import minimum_filter
from scipy.optimize import OptimizeResult, minimize

from .._inputs import Floats
from ..solvers import SingularCovarianceError, choose_solver

_LOWEST = math.log(1e-6)  # Of rate times extent: a correlation that does not decay at all.
_CLIMBS = 4
_UNCORRELATED = 30.0  # Rate times distance: a correlation that has gone.


class Profile:
    """The log likelihood as a function of the two log rates, maximised over theta and sigma."""

    def __init__(self, points: Floats, values: Floats, restricted: bool) -> None:
        self._solver = choose_solver(points)
        self._restricted = restricted
        self._centre, self._spread = float(values.mean()), float(np.ptp(values))
        scaled = (values - self._centre) / self._spread
        self._columns = np.column_stack([np.ones(len(values)), scaled])
        self.varies = np.ptp(points, axis=0) > 0
        # A coordinate that never varies gets an arbitrary extent; its rate has no effect.
        gaps = [np.diff(np.unique(axis)) if np.ptp(axis) else np.ones(1) for axis in points.T]
        self._extents = np.array([gap.sum() for gap in gaps])
        self.highest = np.log(_UNCORRELATED * self._extents / [gap.min() for gap in gaps])

    def rates(self, log_rates: Floats) -> Floats:
        """Return alpha and beta in the user's units."""
        return np.exp(log_rates) / self._extents

    def evaluate(self, log_rates: Floats) -> tuple[float, float, float]:
        """Return the log likelihood, and the theta and sigma that attain it."""
        solver = self._solver(*self.rates(log_rates))
        ones, white = solver.whiten(self._columns).T
        information = ones @ ones
        trend = ones @ white / information
        freedom = solver.n - self._restricted
        sigma = self._spread * math.sqrt(np.sum((white - trend * ones) ** 2) / freedom)
        deviance = freedom * (1 + math.log(2 * math.pi) + 2 * math.log(sigma)) + solver.log_det()
        if self._restricted:
            deviance += math.log(information)
        return -deviance / 2, float(self._centre + self._spread * trend), sigma

    def loss(self, log_rates: Floats) -> float:
        """Return minus the log likelihood, or infinity where it cannot be computed."""
        try:
            return -self.evaluate(log_rates)[0]
        except SingularCovarianceError:
            return math.inf

    def maximise(self) -> tuple[Floats, bool]:
        """Scan a coarse grid, climb from each of its best peaks, and say if the climb finished."""
        # Weakly correlated data have several peaks, some with one rate huge and the other tiny.
        # With many points each trial is slow and the true peak stands out, so the scan is coarser.
        most = 16 if len(self._columns) <= 500 else 8
        counts = np.ceil(self.highest + 3).clip(max=most).astype(int)
        axes = [[_LOWEST, *np.linspace(-3, *end)] for end in zip(self.highest, counts, strict=True)]
        starts = np.array(list(itertools.product(*axes)))
        table = np.reshape([self.loss(start) for start in starts], counts + 1)
        is_peak = (table == minimum_filter(table, size=3, mode="nearest")) & np.isfinite(table)
        # Peaks of one height are one plateau.
        distinct = np.unique(table[is_peak].round(4), return_index=True)[1]
        peaks = np.flatnonzero(is_peak)[distinct[:_CLIMBS]]
        best = min((self._climb(starts[peak]) for peak in peaks), key=lambda result: result.fun)
        return best.x, bool(best.success)

    def _climb(self, start: Floats) -> OptimizeResult:
        # Nelder-Mead needs no gradient and is not upset by an infinite loss. Clipping, unlike
        # its own bounds, cannot flatten the simplex against a boundary.
        result = minimize(
            lambda log_rates: self.loss(np.clip(log_rates, _LOWEST, self.highest)),
            start,
            method="Nelder-Mead",
            options={
                "initial_simplex": start + np.array([[0, 0], [0.5, 0], [0, 0.5]]),
                "xatol": 1e-6,
                "fatol": 1e-6,
                "maxfev": 1000,
                "maxiter": 1000,
            },
        )
        result.x = np.clip(result.x, _LOWEST, self.highest)
        return result
