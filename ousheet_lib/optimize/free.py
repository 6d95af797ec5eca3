"""Designs whose points may lie anywhere in the region."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.spatial.distance import cdist

from .._inputs import Floats
from .criteria import Objective, Scored
from .search import Candidate, climb

_PENALTIES = (10.0, 1e3, 1e5)  # Ever stiffer springs between points that are too close.
_MARGIN = 1e-3  # The springs aim this much beyond min_gap, since they give a little.
_ROUNDING = 1e-12


class FreeSpace:
    """n new points, each at least `min_gap` from every other point."""

    def __init__(
        self, objective: Objective, n: int, min_gap: float, rng: np.random.Generator
    ) -> None:
        self._objective, self._n, self._gap, self._rng = objective, n, min_gap, rng
        self._size = size = objective.size
        self._rates = np.mean([[sheet.alpha, sheet.beta] for sheet in objective.sheets], axis=0)
        self._unit = size / math.sqrt(n + len(objective.existing))
        # Oler's inequality bounds the number of points, min_gap apart, in a convex set.
        width, height = size / min_gap if min_gap else (math.inf, math.inf)
        if n > (2 / math.sqrt(3) * width * height + width + height + 1) * (1 + _ROUNDING):
            raise ValueError(
                f"min_gap = {min_gap:g} cannot be met: {n} points that far apart do not fit in "
                "the region. Lower min_gap or n."
            )

    def starts(self) -> Iterator[Floats]:
        """Yield the most promising grids, then sheared lattices and random designs in turn."""
        lattices = [self._grid(n_s) for n_s in range(1, self._n + 1)]
        yield from sorted(lattices, key=lambda grid: -round(self._judge(grid).score, 9))[:3]
        while True:
            yield self._size * self._rng.random((self._n, 2))
            ranks = np.arange(self._n)
            for _ in range(2):
                turns = (ranks * self._rng.random() + self._rng.random()) % 1
                unit = self._rng.permutation([(ranks + 0.5) / self._n, turns]).T
                yield self._size * np.clip(0.5 + self._rng.uniform(1, 1.4) * (unit - 0.5), 0, 1)

    def _grid(self, n_s: int) -> Floats:
        s, t = np.divmod(np.arange(self._n), math.ceil(self._n / n_s))
        return self._size * np.column_stack([s / max(s[-1], 1), t / max(t.max(), 1)])

    def disturb(self, points: Floats) -> Floats:
        """Exchange a point or a coordinate, or shake all the points."""
        rng, points = self._rng, points.copy()
        chosen, axis, move = rng.integers(self._n), rng.integers(2), rng.random()
        others = np.concatenate([self._objective.existing, np.delete(points, chosen, axis=0)])
        if move < 0.35 and len(others):  # Into the emptiest of a few spots, edges included.
            spots = self._size * rng.uniform(-0.1, 1.1, (10, 2)).clip(0, 1)
            room = cdist(spots, others, "cityblock", w=self._rates).min(axis=1)
            points[chosen] = spots[np.argmax(room)]
        elif move < 0.6 and self._gap and len(others):  # Right beside another point.
            points[chosen] = rng.choice(others)
            points[chosen, axis] += rng.choice([-1, 1]) * self._gap * (1 + _MARGIN)
        elif move < 0.8:  # Past its neighbours along one axis.
            points[chosen, axis] += 0.5 * self._unit[axis] * rng.standard_normal()
        else:
            points += rng.uniform(0.05, 0.4) * self._unit * rng.standard_normal(points.shape)
        return points.clip(0, self._size)

    def improve(self, points: Floats) -> Candidate:
        """Climb, with springs that stiffen until no two points are too close."""
        start = self._judge(points)
        # The score has a kink where two points share a coordinate; a nudge lets them part.
        unit = abs(points / self._size + 1e-4 * self._rng.standard_normal(points.shape))
        unit = 1 - abs(1 - unit)
        for penalty in _PENALTIES:
            unit = climb(partial(self._penalised, penalty), unit)
            if self._is_admissible(unit * self._size):
                break
        climbed = self._judge(unit * self._size)
        return start if start.score > climbed.score else climbed

    def _penalised(self, penalty: float, unit: Floats) -> Scored:
        points = unit * self._size
        score, gradient = self._objective(points)
        if self._gap:
            everyone, distances = self._distances(points)
            reach = self._gap * (1 + _MARGIN)
            squeeze = np.maximum(1 - distances / reach, 0)
            # A pair of new points appears twice in the matrix, a pair with an existing one once.
            score -= penalty * (np.sum(squeeze**2) - np.sum(squeeze[:, : self._n] ** 2) / 2)
            push = 2 * penalty * squeeze / (reach * np.maximum(distances, _ROUNDING * reach))
            gradient = gradient + push.sum(axis=1)[:, None] * points - push @ everyone
        return score, gradient * self._size

    def _distances(self, points: Floats) -> tuple[Floats, Floats]:
        everyone = np.concatenate([points, self._objective.existing])
        distances = cdist(points, everyone)
        np.fill_diagonal(distances, np.inf)
        return everyone, distances

    def _is_admissible(self, points: Floats) -> bool:
        return bool(self._distances(points)[1].min() >= self._gap * (1 - _ROUNDING))

    def _judge(self, points: Floats) -> Candidate:
        score = self._objective(points)[0]
        return Candidate(score if self._is_admissible(points) else -math.inf, points)
