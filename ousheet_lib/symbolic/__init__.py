"""SymPy forms of the model, and the check that the proofs call."""

from .check import Identity, ProofError, check_identity

__all__ = ["Identity", "ProofError", "check_identity"]
