"""`eliminant.sympy` gives what SymPy gives."""

import eliminant.sympy as ours
import pytest
import sympy
from sympy import Poly, Rational
from sympy.abc import a, x, y

CALLS = [
    ("gcd", (6 * x**2 - 6 * y**2, 4 * y - 4 * x), {}),
    ("gcd", (Poly(x**2 / 2 - 2), Poly(3 * x - 6)), {}),
    ("factor", (2 * a * y**2 - 2 * a * x**2,), {}),
    ("factor", ((x**2 - 1) / (2 * x + 4) ** 2,), {}),
    ("factor_list", (x**5 / 3 - x * y**4 / 3,), {}),
    ("resultant", (x**2 * y - 1, x**3 - a, x), {}),
    ("resultant", (x - y, x**3 - 2), {}),
    ("discriminant", (Poly(x**3 + y * x + 1, x, y),), {}),
    ("groebner", ([x**2 + y**2 - 1, 2 * x - 3 * y], x, y), {}),
    ("groebner", ([x**2 / 2 - y, x * y - 3], y, x), {"order": "grevlex"}),
    ("groebner", ([x**2 - y, x * y - 3], x, y), {"modulus": 7}),
    ("groebner", ([a * x**2 - y, x * y - a], x, y), {}),
    ("real_roots", ((x**5 - 4 * x + 2) * (x**2 - 2) ** 2 * (3 * x - 1),), {}),
    ("solve", (x**2 - x - 1,), {}),
    ("solve", ([x + y - a, x - y - Rational(1, 2)], x, y), {}),
    ("solve", ([x**2 + y**2 - 5, x * y - 2], [x, y]), {}),
    ("solve", ((x**2 - 1) / (x - 1), x), {"dict": True}),
    ("solve_poly_system", ([x**2 - 2, y - x], x, y), {}),
]


@pytest.mark.parametrize(("name", "arguments", "keywords"), CALLS)
def test_the_engine_answers_as_sympy_does(name, arguments, keywords):
    found, expected = (
        getattr(ours, name)(*arguments, strict=True, **keywords),
        getattr(sympy, name)(*arguments, **keywords),
    )
    assert (found, type(found)) == (expected, type(expected))


def test_the_rest_goes_to_sympy_unless_that_is_forbidden():
    assert ours.solve(sympy.exp(x) - 1) == [0]
    with pytest.raises(ours.Unsupported, match="rational functions"):
        ours.solve(sympy.exp(x) - 1, strict=True)
    assert sympy.solve is not ours.solve


def test_a_divisor_on_both_sides_does_not_cancel():
    assert ours.solve(sympy.Eq(x + 1 / x, 1 / x), x, strict=True) == []
