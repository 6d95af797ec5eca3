"""Designs whose points may lie anywhere in the region."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.spatial.distance import cdist

from .._inputs import Floats, Indices
from ..designs import grid_design
from .criteria import Objective, Scored
from .search import UNUSABLE, Candidate, climb

_PENALTIES = (10.0, 1e3, 1e5)  # Ever stiffer springs between points that are too close.
_MARGIN = 1e-3  # The springs aim this much beyond min_gap, since they give a little.
_ROUNDING = 1e-12


class FreeSpace:
    """n new points, each at least `min_gap` from every other point."""

    def __init__(
        self, objective: Objective, n: int, min_gap: float, rng: np.random.Generator
    ) -> None:
        self._objective, self._n, self._gap, self._rng = objective, n, min_gap, rng
        self._reach = min_gap * (1 + _MARGIN)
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
        """Yield the most promising grids, then random designs and sheared lattices in turn."""
        rng, ranks = self._rng, np.arange(self._n)
        if self._gap and len(self._objective.existing):
            yield self._fill_the_holes()
        grids = [self._grid(n_s) for n_s in range(1, self._n + 1)]
        if self._objective.crowds:
            grids += [self._grid(n_s, self._reach) for n_s in range(1, self._n + 1)]
        yield from sorted(grids, key=lambda grid: -round(self._judge(grid).score, 9))[:4]
        while True:
            yield self._size * rng.random((self._n, 2))
            if self._objective.crowds:
                spacing = self._reach * (self._size.max() / self._reach) ** rng.random()
                yield self._grid(int(rng.integers(self._n)) + 1, spacing)
                continue
            for _ in range(2):
                turns = (ranks * rng.random() + rng.random()) % 1
                unit = rng.permutation([(ranks + 0.5) / self._n, turns]).T
                yield self._size * np.clip(0.5 + rng.uniform(1, 1.4) * (unit - 0.5), 0, 1)

    def _grid(self, n_s: int, spacing: float = math.inf) -> Floats:
        """Fill n_s lines from the corner, at this spacing or the widest that fits."""
        cells = np.column_stack(np.divmod(np.arange(self._n), math.ceil(self._n / n_s)))
        return cells * np.minimum(self._size / cells.max(axis=0).clip(1), spacing)

    def _fill_the_holes(self) -> Floats:
        """Put each point in turn as far as possible from all before it, to meet a tight gap."""
        spots, points = grid_design(25, 25, self._objective.region), self._objective.existing
        for _ in range(self._n):
            points = np.vstack([points, spots[cdist(spots, points).min(axis=1).round(9).argmax()]])
        return points[-self._n :]

    def disturb(self, points: Floats) -> Floats:
        """Exchange a point or a coordinate, or shake all the points."""
        rng, points = self._rng, points.copy()
        chosen, axis, move = int(rng.integers(self._n)), rng.integers(2), rng.random()
        others = np.concatenate([self._objective.existing, np.delete(points, chosen, axis=0)])
        if self._objective.crowds and move < 0.8:
            points[chosen] = self._best_spot_in_line(points, chosen, others)
        elif move < 0.35 and len(others):  # Into the emptiest of a few spots, edges included.
            spots = self._size * rng.uniform(-0.1, 1.1, (10, 2)).clip(0, 1)
            room = cdist(spots, others, "cityblock", w=self._rates).min(axis=1)
            points[chosen] = spots[np.argmax(room)]
        elif move < 0.8 or self._objective.crowds:  # Past its neighbours along one axis.
            points[chosen, axis] += 0.5 * self._unit[axis] * rng.standard_normal()
        else:
            points += rng.uniform(0.05, 0.4) * self._unit * rng.standard_normal(points.shape)
        return points.clip(0, self._size)

    def _best_spot_in_line(self, points: Floats, chosen: int, others: Floats) -> Floats:
        """Try a few spots that share a coordinate with other points, or lie just beside them."""
        spots = np.column_stack([self._rng.choice(axis, 12) for axis in others.T])
        spots[:4] = self._rng.choice(others, 4)
        spots[np.arange(4), [0, 0, 1, 1]] += self._reach * np.array([1, -1, 1, -1])
        rest = np.delete(points, chosen, axis=0)
        spots = spots.clip(0, self._size)
        return max(spots, key=lambda spot: round(self._judge(np.vstack([rest, spot])).score, 9))

    def improve(self, points: Floats) -> Candidate:
        """Climb, with springs that stiffen until no two points are too close."""
        start = self._judge(points)
        levels, index = self._variables(points)
        pinned = index < 0

        def design(levels: Floats) -> Floats:
            return np.where(pinned, points, levels[index] * self._size)

        def score(penalty: float, levels: Floats) -> Scored:
            value, gradient = self._penalised(penalty, design(levels))
            pulls = (gradient * self._size)[~pinned]
            return value, np.bincount(index[~pinned], pulls, len(levels)).astype(float)

        for penalty in _PENALTIES:
            levels = climb(partial(score, penalty), levels)
            if self._is_admissible(design(levels)):
                break
        climbed = self._judge(design(levels))
        return start if start.score > climbed.score else climbed

    def _variables(self, points: Floats) -> tuple[Floats, Indices]:
        """Return the variables of a climb, and which one gives each coordinate (-1 if none).

        The score has a kink where two points share a coordinate. For a criterion that crowds the
        points it is a ridge, so they move as one. Otherwise a nudge lets them part.
        """
        unit = points / self._size
        if not self._objective.crowds:
            nudged = abs(unit + 1e-4 * self._rng.standard_normal(unit.shape))
            return 1 - abs(1 - nudged.ravel()), np.arange(unit.size).reshape(unit.shape)
        (s, s_index), (t, t_index) = (np.unique(axis, return_inverse=True) for axis in unit.T)
        index = np.column_stack([s_index, len(s) + t_index])
        index[(points[:, None] == self._objective.existing).any(axis=1)] = -1
        return np.concatenate([s, t]), index

    def _penalised(self, penalty: float, points: Floats) -> Scored:
        score, gradient = self._objective(points)
        if self._gap:
            everyone, distances = self._distances(points)
            reach = self._reach
            squeeze = np.maximum(1 - distances / reach, 0)
            # A pair of new points appears twice in the matrix, a pair with an existing one once.
            score -= penalty * (np.sum(squeeze**2) - np.sum(squeeze[:, : self._n] ** 2) / 2)
            push = 2 * penalty * squeeze / (reach * np.maximum(distances, _ROUNDING * reach))
            gradient = gradient + push.sum(axis=1)[:, None] * points - push @ everyone
        return score, gradient

    def _distances(self, points: Floats) -> tuple[Floats, Floats]:
        everyone = np.concatenate([points, self._objective.existing])
        distances = cdist(points, everyone)
        np.fill_diagonal(distances, np.inf)
        return everyone, distances

    def _is_admissible(self, points: Floats) -> bool:
        return bool(self._distances(points)[1].min() >= self._gap * (1 - _ROUNDING))

    def _judge(self, points: Floats) -> Candidate:
        score = max(self._objective(points)[0], UNUSABLE)
        return Candidate(score if self._is_admissible(points) else -math.inf, points)
