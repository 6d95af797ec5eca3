"""Designs for shifted Ornstein-Uhlenbeck sheets.

The submodules `symbolic` and `plotting` are imported on request, so that importing the library
loads neither SymPy nor Matplotlib.
"""

from .designs import (
    equidistant_design,
    geometric_design,
    grid_design,
    is_monotonic,
    latin_hypercube_design,
)
from .estimation import log_likelihood, simulate
from .information import (
    covariance_information,
    d_criterion,
    entropy,
    fisher_information,
    monotonic_trend_bound,
    trend_information,
)
from .model import Region, Sheet

__all__ = [
    "Region",
    "Sheet",
    "covariance_information",
    "d_criterion",
    "entropy",
    "equidistant_design",
    "fisher_information",
    "geometric_design",
    "grid_design",
    "is_monotonic",
    "latin_hypercube_design",
    "log_likelihood",
    "monotonic_trend_bound",
    "simulate",
    "trend_information",
]
