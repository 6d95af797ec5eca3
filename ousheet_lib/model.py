"""The random field and the rectangle on which it is observed."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import cdist

from ._inputs import Floats, as_floats, as_number, as_points, as_positive, check_finite


def correlation(points: Floats, others: Floats, alpha: float, beta: float) -> Floats:
    """Return the correlations between two clean arrays of points."""
    # cdist subtracts before it scales, so a far-away origin costs no digits.
    matrix = cdist(points, others, "cityblock", w=[alpha, beta])
    return np.exp(np.negative(matrix, out=matrix), out=matrix)


@dataclass(frozen=True)
class Sheet:
    r"""A stationary Ornstein-Uhlenbeck sheet.

    The covariance between the values at two points is

    .. math:: \sigma^2 \exp(-\alpha |s_1 - s_2| - \beta |t_1 - t_2|).

    Parameters
    ----------
    alpha, beta : float
        The rates at which correlation decays along s (the first column of a design) and
        along t (the second). Both are positive.
    sigma : float, default 1
        The standard deviation at one point.

    Examples
    --------
    >>> ou.Sheet(1, 10)
    Sheet(alpha=1.0, beta=10.0, sigma=1.0)
    """

    alpha: float
    beta: float
    sigma: float = 1.0

    def __post_init__(self) -> None:
        for name in ("alpha", "beta", "sigma"):
            object.__setattr__(self, name, as_positive(getattr(self, name), name))
        if not 1e-150 < self.sigma < 1e150:
            raise ValueError(
                f"sigma = {self.sigma:g} has a square beyond the range of floating point. "
                "Measure the values in another unit."
            )

    def covariance(self, points: ArrayLike, others: ArrayLike | None = None) -> Floats:
        """Return the covariance matrix between two sets of points.

        Parameters
        ----------
        points : array_like, shape (n, 2)
            One point for each row of the result.
        others : array_like, shape (m, 2), optional
            One point for each column. The default is `points`.

        Returns
        -------
        ndarray, shape (n, m)

        Examples
        --------
        >>> ou.Sheet(1, 2).covariance([[0, 0], [1, 0], [0, 1]]).round(3)
        array([[1.   , 0.368, 0.135],
               [0.368, 1.   , 0.05 ],
               [0.135, 0.05 , 1.   ]])
        """
        rows = as_points(points)
        columns = rows if others is None else as_points(others, "others")
        matrix = correlation(rows, columns, self.alpha, self.beta)
        matrix *= self.sigma**2
        return matrix

    def semivariogram(self, d: ArrayLike, delta: ArrayLike) -> Floats:
        r"""Return half the variance of the difference between two values.

        .. math:: \gamma(d, \delta) = \sigma^2 (1 - e^{-\alpha |d| - \beta |\delta|}).

        Parameters
        ----------
        d, delta : array_like
            The lags along s and t. They broadcast against each other.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> ou.Sheet(1, 2).semivariogram([0, 1, 100], 0).round(3)
        array([0.   , 0.632, 1.   ])
        """
        lag_s, lag_t = as_floats(d, "d"), as_floats(delta, "delta")
        check_finite(lag_s, "d")
        check_finite(lag_t, "delta")
        return -(self.sigma**2) * np.expm1(-self.alpha * abs(lag_s) - self.beta * abs(lag_t))


@dataclass(frozen=True)
class Region:
    """A closed rectangle in which points may be placed.

    Parameters
    ----------
    s, t : pair of float, default (0, 1)
        The lower and the upper limit of each coordinate.

    Examples
    --------
    >>> region = ou.Region(s=(0, 3.75), t=(1, 4))
    >>> region.width, region.height
    (3.75, 3.0)
    """

    s: tuple[float, float] = (0.0, 1.0)
    t: tuple[float, float] = (0.0, 1.0)

    def __post_init__(self) -> None:
        for name in ("s", "t"):
            object.__setattr__(self, name, _as_interval(getattr(self, name), name))

    @property
    def width(self) -> float:
        """The extent S along s."""
        return self.s[1] - self.s[0]

    @property
    def height(self) -> float:
        """The extent T along t."""
        return self.t[1] - self.t[0]


def _as_interval(limits: Any, name: str) -> tuple[float, float]:
    try:
        low, high = limits
    except (TypeError, ValueError):
        raise TypeError(
            f"{name} must be a pair of limits, not {limits!r}. Write Region({name}=(0, 1))."
        ) from None
    low, high = (as_number(limit, f"Each limit of {name}") for limit in (low, high))
    if low >= high:
        raise ValueError(
            f"The region is empty: {name} runs from {low:g} to {high:g}. "
            "Give the lower limit first, and a larger upper limit."
        )
    return low, high


UNIT_SQUARE = Region()


def check_sheet(sheet: Any) -> None:
    """Refuse anything but a Sheet, as when two arguments were swapped."""
    if not isinstance(sheet, Sheet):
        raise TypeError(
            f"sheet must be a Sheet, not {type(sheet).__name__}. Pass Sheet(alpha, beta) first."
        )


def check_region(region: Any) -> None:
    """Refuse anything but a Region."""
    if not isinstance(region, Region):
        raise TypeError(
            f"region must be a Region, not {type(region).__name__}. "
            "Pass Region(s=(low, high), t=(low, high))."
        )
