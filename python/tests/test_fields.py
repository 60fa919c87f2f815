import pickle

import eliminant
import pytest
import sympy
from eliminant import InputError, Poly
from sympy import I, sqrt
from sympy.abc import x, y


def test_a_named_extension_stays_with_its_polynomials():
    f = Poly("(a + 1) (x^2 - 2)", extension="a^2 = 2")
    found = eliminant.factor(f)
    assert (str(found), f.variables, f.extension) == (
        "(a+1) * (x-a) * (x+a)",
        ("x",),
        Poly("a^2-2"),
    )
    assert f / found.factors[0][0] == Poly("(a + 1) (x + a)", extension="2a^2 - 4")
    assert f(2) == Poly("2a + 2", extension="a^2 - 2") and f("a") == 0
    assert eval(repr(f)) == f == pickle.loads(pickle.dumps(f))
    assert f.terms() == {(2, 1): 1, (2, 0): 1, (0, 1): -2, (0, 0): -2}
    assert Poly("a x", extension="a^2 - 2") != Poly("a x", extension="a^2 - 3") != Poly("a x")
    with pytest.raises(InputError, match="differ"):
        f + Poly("a", extension="a^2 - 3")


@pytest.mark.parametrize(
    "factors",
    [
        [x + I * y, x - 1],
        [x + sqrt(2), x * y - sqrt(3) + I],
        [x + sqrt(2), x + sqrt(3), x + sqrt(6)],
        [x + sympy.cbrt(2), y + 1 / (1 + sympy.cbrt(2))],
        [x + sympy.GoldenRatio, sqrt(5) * y + 1],
    ],
    ids=str,
)
def test_sympy_numbers_pick_the_field(factors):
    product = sympy.expand(sympy.prod(factors))
    found = eliminant.factor(product)
    assert len(found.factors) == len(factors)
    assert abs((found.to_sympy() - product).subs({x: 3, y: 5}).evalf(40)) < 1e-30


def test_fields_of_sympy_numbers_grow_as_needed():
    basis = eliminant.groebner([x**2 - sqrt(2), y - x])
    assert basis.extension == Poly("sqrt2^2 - 2")
    assert basis.reduce(x * y * sqrt(3)).to_sympy() == sqrt(6)
    total = Poly(sqrt(2) * x) + Poly(sqrt(3) * x) - sqrt(3) * x
    assert total == Poly(sqrt(2) * x) == pickle.loads(pickle.dumps(total))
    assert hash(total) == hash(Poly(sqrt(2) * x))
    assert eliminant.factor(x**2 - 2, extension=sqrt(2)).to_sympy() == (x - sqrt(2)) * (x + sqrt(2))


def test_a_generator_takes_no_name_of_a_variable():
    named = sympy.Symbol("I")
    assert Poly(named + I).to_sympy() == named + I
    assert Poly("theta", extension=sympy.cbrt(2)).variables == ("theta",)


def test_jobs_without_extensions_say_so():
    for job in (eliminant.solve, eliminant.roots, eliminant.boolean_groebner):
        with pytest.raises(InputError, match="extension"):
            job(x - sqrt(-2))


def test_points_modulo_a_prime():
    assert [point.multiplicity for point in eliminant.solve("x^2 (x - 1)", modulus=7)] == [2, 1]
    found = eliminant.solve("x y = 1", modulus=3, describe=True)
    assert ([point.point for point in found], found.dimension) == ([(1, 1), (2, 2)], 1)
