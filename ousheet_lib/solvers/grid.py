"""O(n) algebra for a full product of s values and t values.

The correlation matrix of a grid is the Kronecker product of those of two chains: one line of
the grid along s and one along t.
"""

from collections.abc import Callable

import numpy as np

from .._inputs import Floats, Indices
from .base import Solver
from .chain import ChainSolver


class GridSolver(Solver):
    """A solver for a grid sorted by s and then by t, with `n_t` points to each s value."""

    def __init__(
        self, points: Floats, order: Indices | None, n_t: int, alpha: float, beta: float
    ) -> None:
        super().__init__(points, order, alpha, beta)
        self._along_s = ChainSolver(points[::n_t], None, alpha, beta)
        self._along_t = ChainSolver(points[:n_t], None, alpha, beta)

    def _on_both_axes(self, apply: Callable[[Solver, Floats], Floats], columns: Floats) -> Floats:
        table = apply(self._along_s, columns.reshape(self._along_s.n, self._along_t.n, -1))
        return apply(self._along_t, table.swapaxes(0, 1)).swapaxes(0, 1).reshape(columns.shape)

    def _whiten(self, columns: Floats) -> Floats:
        return self._on_both_axes(Solver.whiten, columns)

    def _colour(self, columns: Floats) -> Floats:
        return self._on_both_axes(Solver.colour, columns)

    def least_innovation_variance(self) -> float:
        return self._along_s.least_innovation_variance() * self._along_t.least_innovation_variance()

    def log_det(self) -> float:
        a, b = self._along_s, self._along_t
        return b.n * a.log_det() + a.n * b.log_det()

    def log_det_gradient(self) -> Floats:
        a, b = self._along_s, self._along_t
        return b.n * a.log_det_gradient() + a.n * b.log_det_gradient()

    def trend_information(self) -> float:
        return self._along_s.trend_information() * self._along_t.trend_information()

    def covariance_information(self) -> Floats:
        a, b = self._along_s, self._along_t
        cross = np.outer(a.log_det_gradient(), b.log_det_gradient()) / 2
        return b.n * a.covariance_information() + a.n * b.covariance_information() + cross + cross.T
