"""Parameters, components and models."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import eliminant
import pytest
import sympy
from sympy.abc import a, b, c, x, y


def test_formulas_are_those_of_sympy():
    found = eliminant.solve(a * x**2 + b * x + c, unknowns=[x])
    expected = sympy.solve(a * x**2 + b * x + c, x, dict=True)
    assert {own[x].expand() for own in found.to_sympy()} == {own[x].expand() for own in expected}
    assert r"\pm\sqrt" in found._repr_latex_() and r"\frac" in found._repr_latex_()
    assert [own[x] for own in found.at({a: 0, b: 2, c: 1})] == [Fraction(-1, 2)]


def test_a_basis_with_parameters_reduces_over_their_fractions():
    basis = eliminant.groebner("a x = 1, b y = b", params="a, b")
    assert (basis.params, list(map(str, basis.assumes))) == (("a", "b"), ["a", "b"])
    rest = basis.reduce("x + y")
    assert (str(rest), str(rest.denominator)) == ("a+1", "a")
    assert str(eliminant.eliminate("x = a t, y = t^2", "t", params="a")) == "x^2-y*a^2"


def test_an_executor_shares_the_interpolation():
    system = [f"{3**90} x^2 + a y^2 + x y - b", f"x y + {5**70} a x + y^2 - 1"]
    with ThreadPoolExecutor(2) as executor:
        shared = eliminant.groebner(system, params="a, b", executor=executor, tasks=2)
    assert shared.polynomials == eliminant.groebner(system, params="a, b").polynomials


def test_roles_must_be_apart_and_occur():
    with pytest.raises(eliminant.InputError, match="both an unknown and a parameter"):
        eliminant.solve("a x = 1", params="a", unknowns="a")
    with pytest.raises(eliminant.InputError, match="in no equation"):
        eliminant.groebner("a x = 1", params="b")


def test_relations_and_functions_of_sympy():
    found = eliminant.solve([sympy.Eq(sympy.sqrt(x + 2), x), y**2 - x, sympy.And(y < 0, y > -2)])
    assert [own.point for own in found] == [(2, pytest.approx(-(2**0.5)))]
    assert [own[x] for own in eliminant.solve(2 * sympy.sin(x) - 1, degrees=True)] == [30, 150]
    assert len(eliminant.solve([x * (x - 1), sympy.Ne(x, 0)])) == 1


def test_assumptions_count_only_when_asked():
    p = sympy.Symbol("p", positive=True)
    assert [len(eliminant.solve(p**2 - 1, assumptions=own)) for own in (False, True)] == [2, 1]
    assert eliminant.minimize(p + 1 / p, assumptions=True).at[p] == 1


def test_samples_pass_for_the_solutions_only_if_they_are_all():
    assert [own.point for own in eliminant.solve("x^2 + y^2 = 0", describe=True)] == [(0, 0)]
    disk = eliminant.solve("x^2 + y^2 < 1")
    assert disk.finite is False and disk.samples
    with pytest.raises(ValueError, match="cannot be listed"):
        list(disk)


def test_components_and_parts():
    line, point = eliminant.solve("x (x - 1), x (y - 2)").components
    assert (str(line.formulas["x"]), point.points[0].point) == ("0", (1, 2))
    assert [own.embedded for own in eliminant.decompose("x^2, x y", primary=True)] == [False, True]
    assert str(eliminant.solve("x^2 = 8").parts[0].values[0]) == "2*r"


def test_pictures_of_regions_and_inequalities():
    assert b"3 solutions" in eliminant.classify("x^3 + p x + q", params="p, q").render("svg")
    disk = eliminant.plot(x**2 + y**2 < 1, range=(0, 4), grid=4)
    assert disk.cells.tolist() == [[0, 0]] and disk.render("png").startswith(b"\x89PNG")


def test_a_comparison_that_python_has_decided_is_refused():
    with pytest.raises(eliminant.InputError, match="Eq and Ne"):
        eliminant.minimize(x**2 + y**2, [x + y == 1])
