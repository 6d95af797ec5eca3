"""The check that every proof in the book calls."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from .naming import spelled_out
from .typesetting import displayed, equation
from .zero import counterexample, divides_by_zero, is_zero

_NOT_FINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds)


class ProofError(AssertionError):
    """SymPy could not reduce the difference between the two sides to zero."""


@dataclass(frozen=True, repr=False)
class Identity:
    """An identity that passed `check_identity`. A notebook typesets it with its scope."""

    left: Any
    right: Any
    scope: str

    def __repr__(self) -> str:
        return f"Identity checked by SymPy, {self.scope}"

    def _repr_markdown_(self) -> str:
        formula = displayed(equation(self.left, self.right))
        return f"{formula}\n\n**Checked by SymPy**, {self.scope}."


def check_identity(left: Any, right: Any, *, scope: str = "for all n") -> Identity:
    """Prove that two expressions, or two matrices, are equal.

    The check passes only if SymPy reduces ``left - right`` to exactly zero, so the identity holds
    wherever both sides are defined. Unevaluated derivatives, limits, sums and matrix products are
    displayed as they were given and evaluated for the check.

    Parameters
    ----------
    left, right : SymPy expression or matrix
        The two sides. Floats are refused, because they cannot prove anything exactly.
    scope : str, default "for all n"
        What the identity covers, such as "for n = 4". It is displayed beside the result. It is
        the caller's claim: SymPy does not check it.

    Returns
    -------
    Identity

    Raises
    ------
    ProofError
        If the difference is not reduced to zero, or a side is infinite or undefined. The message
        gives a counterexample if one was found.
    TypeError
        If a side is not an exact expression or matrix.

    Examples
    --------
    >>> import sympy as sp
    >>> from ousheet_lib import symbolic
    >>> q = sp.Symbol("q")
    >>> symbolic.check_identity((1 - q) ** 2 / (1 - q**2), (1 - q) / (1 + q), scope="for all q")
    Identity checked by SymPy, for all q
    """
    left, right = _as_exact(left), _as_exact(right)
    shapes = [side.shape if side.is_Matrix else "a scalar" for side in (left, right)]
    if shapes[0] != shapes[1]:
        raise ProofError(f"The two sides differ in shape: {shapes[0]} and {shapes[1]}.")
    sides = _finite_entries(left, "left"), _finite_entries(right, "right")
    differences = [first - second for first, second in zip(*sides, strict=True)]
    # A counterexample is much quicker to find than a simplification is to give up.
    for position, difference in enumerate(differences):
        if found := counterexample(difference):
            entry = f" in entry {divmod(position, int(left.cols))}" if left.is_Matrix else ""
            raise ProofError(f"Not an identity{entry}: left - right is {found}.")
    for difference in differences:
        if not is_zero(difference):
            raise ProofError(f"Not proved: SymPy cannot reduce {difference} to 0.")
    return Identity(left, right, scope)


def _as_exact(side: Any) -> Any:
    try:
        expression = sp.sympify(side, strict=True)
    except sp.SympifyError:
        expression = None
    if not isinstance(expression, sp.Expr):
        raise TypeError(
            f"Cannot check a {type(side).__name__}. Pass SymPy expressions or matrices."
        )
    if expression.has(sp.Float):
        raise TypeError("The identity holds a float, which is inexact. Use sympy.Rational.")
    if expression.is_Matrix and not all(sp.S(size).is_Integer for size in expression.shape):
        raise TypeError("Cannot check a matrix of symbolic size. Check a typical entry instead.")
    return expression


def _finite_entries(side: Any, name: str) -> list[sp.Expr]:
    try:
        value = spelled_out(side).doit()
    except ValueError as reason:  # As for a two-sided limit that does not exist.
        raise ProofError(f"The {name} side is undefined: {reason}") from None
    entries = [entry.doit() for entry in sp.Matrix(value)] if value.is_Matrix else [value]
    for entry in entries:
        if _is_unbounded(entry) or divides_by_zero(entry):
            raise ProofError(f"The {name} side is infinite or undefined: {entry}.")
    return entries


def _is_unbounded(entry: sp.Expr) -> bool:
    # A limit that SymPy could not evaluate may not exist, yet it would cancel against itself.
    return entry.has(*_NOT_FINITE, sp.Limit)
