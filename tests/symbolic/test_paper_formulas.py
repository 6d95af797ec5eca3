"""The printed formulas differ from the true ones where the book says so, and nowhere else."""

import pytest
import sympy as sp

import ousheet_lib as ou
from ousheet_lib.companion import paper_formulas
from ousheet_lib.symbolic import Chain, ProofError, alpha, check_identity, step_weight

CHAIN = Chain(4)
PHI = CHAIN.covariance_determinant()


def gradient(criterion, i):
    return sp.Matrix([CHAIN.differentiate(criterion, s[i - 1]) for s in (CHAIN.d, CHAIN.delta)])


@pytest.mark.parametrize(
    ("i", "holds"), [(1, [False, True]), (2, [False, False]), (3, [True, True])]
)
def test_which_derivatives_of_phi_hold(i, holds):
    printed, true = paper_formulas.phi_gradient(CHAIN, i), gradient(PHI, i)
    for entry, entry_holds in enumerate(holds):
        if entry_holds:
            check_identity(printed[entry], true[entry])
        else:
            with pytest.raises(ProofError, match="Not an identity"):
                check_identity(printed[entry], true[entry])


def test_the_derivatives_of_psi_differ_only_in_one_sign():
    printed, trend = paper_formulas.psi_gradient(CHAIN, 2), CHAIN.trend_information()
    true, first_term = gradient(trend * PHI, 2), trend * gradient(PHI, 2)
    with pytest.raises(ProofError, match="Not an identity"):
        check_identity(printed, true)
    check_identity(printed - first_term, first_term - true)


def test_the_corner_formula_misses_one_neighbour():
    true = ou.trend_information(ou.Sheet(1, 1), ou.grid_design(2, 2))
    row_sum = 4 / paper_formulas.corner_information(sp.Integer(1))
    assert float(row_sum + sp.exp(-1)) == pytest.approx(4 / true)


def test_the_printed_limit_is_the_one_along_the_axis():
    d = sp.Symbol("d", positive=True)
    along_axis = sp.Limit(d**2 * step_weight(sp.exp(-alpha * d)), d, 0)
    check_identity(along_axis, paper_formulas.step_information_limit())


@pytest.mark.parametrize("i", [0, 4])
def test_a_step_outside_the_chain_is_refused(i):
    with pytest.raises(ValueError, match="steps 1 to 3"):
        paper_formulas.phi_gradient(CHAIN, i)
