"""What a fit does and does not determine."""

import math
from typing import NamedTuple

import numpy as np

from .._inputs import Floats
from ..information import fisher_information
from ..model import Sheet
from .profile import FLAT, Profile

_PARAMETERS = ("theta", "alpha", "beta", "sigma")
_RATES, _AXES = ("alpha", "beta"), ("s", "t")
_STRAIGHT = 1e-9  # A design this close to a line, relative to its extent, lies on it.
_NO_DECAY = math.log(1e-4)  # A rate times its extent that is as good as 0.


class Problem(NamedTuple):
    """One reason why a fit is not an ordinary result."""

    message: str
    undetermined: tuple[str, ...] = ()
    held: tuple[str, ...] = ()  # Parameters that the others' standard errors treat as known.


def diagnose(points: Floats, profile: Profile, log_rates: Floats, finished: bool) -> list[Problem]:
    """List the problems of the fit at `log_rates`."""
    extents = np.ptp(points, axis=0)
    found = [_row_problem(axis) for axis in range(2) if not extents[axis]]
    on_one_line = extents.all() and _on_one_line(points, extents)
    if on_one_line:
        found.append(_line_problem(profile, log_rates))
    if _runs_to_infinite_variance(profile, log_rates):
        message = (
            "The fit ran to a boundary: the likelihood keeps rising as the correlation spreads "
            "over the whole design and sigma grows, so no parameter is determined. The values "
            "may have a slope, or the region may be too small to show the field's full variation."
        )
        found.append(Problem(message, _PARAMETERS, held=_RATES))
    elif not on_one_line:
        for axis in np.flatnonzero(extents):
            found += _boundary_problems(profile, log_rates, int(axis))
    if not finished:
        found.append(Problem("The search for the maximum did not settle: do not rely on it."))
    return found


def _on_one_line(points: Floats, extents: Floats) -> bool:
    s, t = ((points - points.min(axis=0)) / extents).T
    rounding = 4 * np.spacing(abs(points).max(axis=0)) @ (1 / extents)
    return bool(min(abs(s - t).max(), abs(s + t - 1).max()) <= _STRAIGHT + rounding)


def _line_problem(profile: Profile, log_rates: Floats) -> Problem:
    message = (
        "The points lie on one straight line, as an equidistant chain does, so the design cannot "
        "identify alpha and beta: it sees only the decay along that line. Add points off the line."
    )
    if _fits_as_well(profile, log_rates, profile.highest):
        message += " Even along the line the values show no positive correlation."
        return Problem(message, _RATES, held=_RATES)
    return Problem(message, _RATES, held=(_RATES[np.argmin(log_rates)],))


def _row_problem(axis: int) -> Problem:
    rate, name = _RATES[axis], _AXES[axis]
    message = (
        f"All points have the same {name}, so the design cannot identify {rate}. "
        f"Add points at other values of {name}."
    )
    return Problem(message, (rate,), held=(rate,))


def _boundary_problems(profile: Profile, log_rates: Floats, axis: int) -> list[Problem]:
    rate, name = _RATES[axis], _AXES[axis]
    is_axis = np.arange(2) == axis
    at_top = _fits_as_well(profile, log_rates, np.where(is_axis, profile.highest, log_rates))
    at_bottom = _keeps_falling(profile, log_rates, is_axis)
    if at_top and at_bottom:
        message = (
            f"Every {rate} fits equally well, so the data cannot identify it: no two points "
            f"with different {name} are correlated."
        )
    elif at_top:
        message = (
            f"The estimate of {rate} ran to its upper boundary: along {name} the values show no "
            "correlation, or a negative one, which this model cannot have. Closer points may "
            "reveal a short-range correlation."
        )
    elif at_bottom:
        message = (
            f"The estimate of {rate} ran to its lower boundary, 0: these data show no decay of "
            f"the correlation along {name}. Pairs of points that differ only in {name} would help."
        )
    else:
        return []
    return [Problem(message, (rate,), held=(rate,))]


def _fits_as_well(profile: Profile, log_rates: Floats, other: Floats) -> bool:
    return profile.loss(other) <= profile.loss(log_rates) + FLAT


def _runs_to_infinite_variance(profile: Profile, log_rates: Floats) -> bool:
    """REML can prefer the limit in which every rate falls to 0 and sigma grows without bound."""
    return _keeps_falling(profile, log_rates, profile.varies) and bool(
        log_rates[profile.varies].max() < 0
    )


def _keeps_falling(profile: Profile, log_rates: Floats, chosen: np.ndarray) -> bool:
    """Say whether the chosen rates could shrink to nothing together without loss."""
    height = log_rates[chosen].max() - _NO_DECAY
    stopped_by_rounding = math.isinf(profile.loss(log_rates - 0.01 * chosen))
    return bool(
        height < 0
        or stopped_by_rounding
        or _fits_as_well(profile, log_rates, log_rates - height * chosen)
    )


def standard_errors(sheet: Sheet, points: Floats, problems: list[Problem]) -> dict[str, float]:
    """Invert the expected information. An undetermined parameter gets infinity."""
    held = {name for problem in problems for name in problem.held}
    undetermined = {name for problem in problems for name in problem.undetermined}
    free = [index for index, name in enumerate(_PARAMETERS) if name not in held]
    # With sigma = 1 and a unit diagonal, no choice of units can upset the inverse.
    information = fisher_information(Sheet(sheet.alpha, sheet.beta), points, sigma_known=False)
    information = information[np.ix_(free, free)]
    scales = np.sqrt(information.diagonal())
    eigenvalues, vectors = np.linalg.eigh(information / np.outer(scales, scales))
    errors = np.full(4, math.inf)
    errors[free] = np.sqrt(vectors**2 @ (1 / np.maximum(eigenvalues, 1e-16))) / scales
    errors[[0, 3]] *= sheet.sigma
    return {
        name: math.inf if name in undetermined else float(error)
        for name, error in zip(_PARAMETERS, errors, strict=True)
    }
