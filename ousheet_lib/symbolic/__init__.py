"""SymPy forms of the model, and the check that the proofs call."""

from .check import Identity, ProofError, check_identity
from .forms import Chain, alpha, beta, geometric_step, monotonic_trend_bound, step_weight
from .naming import named

__all__ = [
    "Chain",
    "Identity",
    "ProofError",
    "alpha",
    "beta",
    "check_identity",
    "geometric_step",
    "monotonic_trend_bound",
    "named",
    "step_weight",
]
