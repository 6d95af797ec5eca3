"""Iterated local search: climb, disturb the result, and climb again."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

import numpy as np
from scipy.optimize import Bounds, minimize
from tqdm import tqdm

from .._inputs import Floats
from .criteria import Objective, Scored

UNUSABLE = -1e300  # The score of an admissible design whose criterion is 0 or singular.
_GAIN = 1e-6  # A smaller gain in the score is no improvement.
_STARTS_SHARE = 0.25  # Of the budget, spent on fresh starts.
_FINALISTS = (6, 3, 1)  # Designs that share each later part of the budget.


class Candidate(NamedTuple):
    """New points and their score, which is minus infinity if they are not admissible."""

    score: float
    points: Floats


class Space(Protocol):
    """A class of admissible designs."""

    def starts(self) -> Iterator[Floats]:
        """Yield starting designs without end, the promising ones first."""

    def disturb(self, points: Floats) -> Floats:
        """Return a design that climbing alone would not reach from `points`."""

    def improve(self, points: Floats) -> Candidate:
        """Climb from `points` to a nearby admissible optimum."""


def climb(score: Callable[[Floats], Scored], start: Floats, floor: float = 0.0) -> Floats:
    """Maximise `score` over arrays shaped like `start`, with entries between `floor` and 1."""
    scale = 10.0 * math.sqrt(start.size)  # L-BFGS-B's first step has length 1: keep it short.
    worst = -math.inf

    def loss(flat: Floats) -> Scored:
        nonlocal worst
        value, gradient = score(flat.reshape(start.shape) / scale)
        if not math.isfinite(value):  # The line search can back away only from a finite loss.
            return (worst + 1 if math.isfinite(worst) else 0.0), np.zeros(start.size)
        worst = max(worst, -value * scale)
        return -value * scale, -gradient.ravel()

    options = {"maxfun": 150, "maxls": 8, "ftol": 1e-7, "gtol": 1e-8}
    bounds = Bounds(floor * scale, scale)
    result = minimize(
        loss, start.ravel() * scale, jac=True, method="L-BFGS-B", bounds=bounds, options=options
    )
    return np.clip(result.x.reshape(start.shape) / scale, floor, 1.0)


def best_found(space: Space, objective: Objective, budget: int, progress: bool) -> Candidate:
    """Return the best design found in about `budget` calls of the objective.

    The budget counts calls, not seconds, so that a seed gives the same design on a slow machine.
    """
    with tqdm(total=budget, desc="Searching", delay=2, leave=False, disable=not progress) as bar:

        def within(share: float) -> bool:
            bar.update(min(objective.calls, budget) - bar.n)
            return objective.calls < share * budget

        starts = space.starts()
        pool = [space.improve(next(starts))]
        while within(_STARTS_SHARE):
            pool.append(space.improve(next(starts)))

        for stage, size in enumerate(_FINALISTS, start=1):
            pool = _best_distinct(pool, size)
            while within(_STARTS_SHARE + (1 - _STARTS_SHARE) * stage / len(_FINALISTS)):
                current = pool.pop(0)
                rival = space.improve(space.disturb(current.points))
                pool.append(rival if rival.score > current.score + _GAIN else current)
    return _best_distinct(pool, 1)[0]


def _best_distinct(pool: list[Candidate], size: int) -> list[Candidate]:
    """Keep the best few. Of near ties, such as mirror images, the earliest stands for all."""
    kept: list[Candidate] = []
    while pool and len(kept) < size:
        level = max(candidate.score for candidate in pool) - 10 * _GAIN
        kept.append(next(candidate for candidate in pool if candidate.score >= level))
        pool = [candidate for candidate in pool if candidate.score < level]
    return kept
