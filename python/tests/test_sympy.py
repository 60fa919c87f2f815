"""SymPy as a source of inputs, and as an independent check."""

import pickle
import subprocess
import sys
from fractions import Fraction

import eliminant
import pytest
import sympy
from eliminant import InputError, Poly, _sympy
from sympy.abc import t, x, y, z
from systems import dense


def expression(names, degree, seed, bits=4):
    return sympy.sympify(dense(names, degree, seed, bits).replace("^", "**"))


@pytest.mark.parametrize("seed", range(8))
def test_results_agree_with_sympy(seed):
    first, second, third = (expression("xy", 2, 3 * seed + part) for part in range(3))
    assert Poly(first / 3 * second**2).to_sympy() == sympy.expand(first / 3 * second**2)
    assert eliminant.resultant(first, second, y).to_sympy() == sympy.resultant(first, second, y)
    pair = sympy.expand(first * second), sympy.expand(first * third)
    assert eliminant.gcd(pair).to_sympy() in (sympy.gcd(*pair), -sympy.gcd(*pair))
    assert sympy.expand(eliminant.factor(6 * pair[0]).to_sympy()) == 6 * pair[0]
    theirs = sympy.groebner([first, second], x, y, order="lex")
    assert eliminant.groebner([first, second], order="lex").to_sympy() == theirs.exprs[::-1]


@pytest.mark.parametrize("seed", range(30))
def test_assembled_expressions_are_those_that_sympy_builds(seed):
    symbols = [sympy.Symbol("y", positive=True), sympy.Symbol("x10"), sympy.Symbol("x2")][
        seed % 3 :
    ]
    terms = (Poly(dense("abc"[seed % 3 :], seed % 5, seed, 1)) / (1 + seed % 4)).terms()
    fast, slow = _sympy.assembled(symbols, terms), _sympy.evaluated(symbols, terms)
    assert (fast, fast - slow, str(fast), fast.is_real) == (slow, 0, str(slow), slow.is_real)
    assert _sympy.can_assemble()


def test_a_factored_sum_keeps_its_unit_outside():
    assert eliminant.factor(2 * x + 2).to_sympy() == sympy.factor(2 * x + 2)


def test_every_form_of_input():
    ring, u, v = sympy.ring("u, v", sympy.QQ)
    assert Poly(u**2 / 3 - v) == Poly("u^2/3 - v")
    assert Poly(sympy.Eq(x**2, y / 2)) == Poly("x^2 - y/2")
    assert Poly(sympy.Poly(y * x**2 + z, z, x)).variables == ("z", "x", "y")
    assert Poly(sympy.Float(0.1 + 0.2) * x).terms() == {(1,): Fraction("0.30000000000000004")}
    assert Poly(sympy.Float("1." + "3" * 39, 40)) == Fraction("1." + "3" * 39)
    assert Poly(sympy.Pow(x * y, 2, evaluate=False) - sympy.Pow(-2, -3, evaluate=False)) == Poly(
        "x^2 y^2 + 1/8"
    )
    assert Poly(sympy.Integer(7) ** 9000 * x) == 7**9000 * Poly("x")
    for system in (
        sympy.Matrix([x - 1, y]),
        sympy.ImmutableMatrix([x - 1, y]),
        sympy.Tuple(x - 1, y),
        iter([x - 1, "y"]),
    ):
        assert str(eliminant.groebner(system)) == "y,\nx-1"
    circle = {x: (1 - t**2) / (1 + t**2), y: 2 * t / (1 + t**2)}
    for given in (circle, [sympy.Eq(*pair) for pair in circle.items()]):
        assert eliminant.implicitize(given).to_sympy() == [x**2 + y**2 - 1]
    assert eliminant.solve([x - 3 * y, y - 1])[0][x] == 3


def test_a_modulus_is_never_dropped():
    assert len(eliminant.factor(sympy.Poly(x**2 + 1, modulus=5)).factors) == 2
    assert eliminant.groebner(sympy.groebner([x**2 + y, y - 1], modulus=5)).modulus == 5
    ring, u = sympy.ring("u", sympy.GF(5))
    assert Poly(u + 4).modulus == 5
    with pytest.raises(InputError):
        Poly(sympy.Poly(x, modulus=4))


def test_symbols_come_back_as_they_were():
    real, indexed, braced = (
        sympy.Symbol("x", real=True),
        sympy.IndexedBase("a")[1],
        sympy.Symbol("b_{2}"),
    )
    given = real**2 + indexed * braced
    assert pickle.loads(pickle.dumps(Poly(given) * 2)).to_sympy() == 2 * given
    assert eliminant.eliminate([real - t, y - t**2], t).to_sympy() == [real**2 - y]
    assert sympy.sympify(Poly(given)) == given
    with pytest.raises(InputError, match="two different"):
        Poly(real + x)


@pytest.mark.parametrize(
    "wrong",
    [
        sympy.sin(x),
        sympy.sqrt(x),
        sympy.pi + x,
        x**y,
        1 / x,
        x < 1,
        sympy.oo * x,
        sympy.Symbol("a b"),
        sympy.Symbol("a+b"),
        sympy.Symbol("A", commutative=False) * x,
        sympy.Poly(sympy.sin(x) + 1),
        sympy.MatrixSymbol("M", 2, 2),
    ],
    ids=str,
)
def test_what_is_no_polynomial_is_refused(wrong):
    with pytest.raises(InputError):
        eliminant.factor(wrong)


def test_deep_nesting_is_refused():
    nested = x
    for _ in range(5000):
        nested = sympy.Add(nested, 1, evaluate=False)
    with pytest.raises(eliminant.LimitError, match="levels"):
        Poly(nested)


def test_neither_sympy_nor_numpy_loads_unasked():
    script = (
        "import sys, eliminant; eliminant.solve('x'); print({'sympy', 'numpy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_floats_keep_their_digits_beside_a_variable_e():
    e = sympy.Symbol("e")
    assert Poly("e") * 0.5 == Poly(0.5 * e) == Poly("e/2")
    assert Poly(sympy.Float("0.1", 3) * x) == Poly(sympy.Float("0.1", 30) * x) == Poly("x/10")


def test_indexed_symbols_come_back():
    base, matrix = sympy.IndexedBase("a"), sympy.MatrixSymbol("m", 2, 2)
    for entry in sympy.Symbol("a[1, 2]"), base[1], base[1, 2], matrix[0, 1]:
        assert eliminant.groebner([2 * entry**2 - 2 * x]).to_sympy() == [entry**2 - x]
        assert eliminant.solve(entry - 3).to_sympy() == [{entry: 3}]


def test_solutions_and_roots_convert():
    positive = sympy.Symbol("p", positive=True)
    found = eliminant.solve([positive**2 + 2, 2 * y - 1], complex=True, digits=30).to_sympy()
    assert [point[y] for point in found] == [sympy.Rational(1, 2)] * 2
    assert abs(sympy.N(found[1][positive] - sympy.sqrt(-2), 40)) < 1e-28
    assert eliminant.roots(x**2 - 9).to_sympy() == [-3, 3]


def test_only_text_is_warned_about(recwarn):
    eliminant.factor(x**2 - sympy.Symbol("pi"))
    eliminant.factor("x^2 - pi", variables="x, pi")
    assert not recwarn
    with pytest.warns(eliminant.InputWarning, match="input 2, line 1, column 5") as caught:
        eliminant.groebner([x, "y - pi"])
    assert [warning.filename for warning in caught] == [__file__]
    assert list(eliminant.groebner("ring r = 0, (x, y), dp; ideal I = x2y;")) == [Poly("x^2*y")]


def test_numbers_whose_parts_are_methods():
    class Sage:
        def numerator(self):
            return 3

        def denominator(self):
            return 4

    assert Poly("x") * Sage() == Poly("3x/4")
