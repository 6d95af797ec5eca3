"""The check that every proof in the book calls."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

_LONGEST_LINE = 170  # Characters of LaTeX beyond which the two sides go on separate lines.


def displayed(latex: str) -> str:
    """Wrap LaTeX as a displayed formula. JupyterLab would number one that stood between $$."""
    return f"\\begin{{equation*}}\n{latex}\n\\end{{equation*}}"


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
        left, right = sp.latex(self.left), sp.latex(self.right)
        if len(left + right) > _LONGEST_LINE:
            body = rf"\begin{{aligned}} &{left} \\ &\quad = {right} \end{{aligned}}"
        else:
            body = f"{left} = {right}"
        return f"{displayed(body)}\n\n**Checked by SymPy**, {self.scope}."


def check_identity(left: Any, right: Any, *, scope: str = "for all n") -> Identity:
    """Prove that two expressions, or two matrices, are equal.

    The check passes only if SymPy reduces ``left - right`` to exactly zero. Unevaluated
    derivatives, limits and sums are displayed as they were given and evaluated for the check.

    Parameters
    ----------
    left, right : SymPy expression or matrix
        The two sides. Floats are refused, because they cannot prove anything exactly.
    scope : str, default "for all n"
        What the identity covers, such as "for n = 4". It is displayed beside the result.

    Returns
    -------
    Identity

    Raises
    ------
    ProofError
        If the difference is not reduced to zero.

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
    difference = left.doit() - right.doit()
    for entry in sp.Matrix(difference) if difference.is_Matrix else [difference]:
        if (remainder := _reduce(entry)) != 0:
            raise ProofError(f"Not an identity: left - right reduces to {remainder}, not to 0.")
    return Identity(left, right, scope)


def _as_exact(side: Any) -> Any:
    expression = side.as_immutable() if isinstance(side, sp.MatrixBase) else side
    try:
        expression = sp.sympify(expression, strict=True)
    except sp.SympifyError:
        raise TypeError(
            f"Cannot check a {type(side).__name__}. Pass SymPy expressions or matrices."
        ) from None
    if expression.has(sp.Float):
        raise TypeError("The identity holds a float, which is inexact. Use sympy.Rational.")
    return expression


def _reduce(difference: sp.Expr) -> sp.Expr:
    """Try the cheap rational simplification first, and SymPy's general one after it."""
    in_exponentials = difference.rewrite([sp.tanh, sp.sinh, sp.cosh], sp.exp)
    if sp.expand(sp.numer(sp.together(in_exponentials))) == 0:
        return sp.S.Zero
    return sp.simplify(difference)
