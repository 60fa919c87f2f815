import copy
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import eliminant
import numpy
import pytest
from eliminant import InputError, Poly
from systems import dense


@pytest.mark.parametrize("seed", range(20))
def test_arithmetic_commutes_with_evaluation(seed):
    generator = random.Random(seed)
    left, right = Poly(dense("xy", 3, seed, 70)) / 6, Poly(dense("yz", 2, -seed))
    x, y, z = (Fraction(generator.randint(-99, 99), 7) for _ in range(3))
    first, second = left(x, y), right(y=y, z=z)
    assert (3 - left * right + (-left) ** 2 / 5)(x, y, z) == 3 - first * second + first**2 / 5
    assert left * right / right == left
    assert left(x=x)(y=y) == first and left(x=right)(y=y, z=z) == left(second, y)


def test_arithmetic_modulo_a_prime():
    x, y = eliminant.variables("x, y", modulus=7)
    assert (x + y) ** 7 == x**7 + y**7
    assert str(x / 2 - Poly("y/3")) == "4*x+2*y"
    assert (x**2 + y)(3, Fraction(1, 2)) == 6
    with pytest.raises(InputError, match="7 and 5"):
        x + Poly("x", modulus=5)
    with pytest.raises(InputError):
        x * Fraction(1, 7)


def test_declared_variables_keep_their_sequence():
    y, x = eliminant.variables("y, x")
    assert ((y + x + Poly("a")).variables, (Poly("y") + Poly("a")).variables) == (
        ("y", "x", "a"),
        ("a", "y"),
    )
    assert str(eliminant.groebner([y - x**2], order="lex")[0]) == "y-x^2"
    assert Poly(x, variables="x").variables == ("x",)
    with pytest.raises(InputError, match="y"):
        Poly(y, variables="x")


def test_equal_polynomials_hash_alike():
    same = {Poly("x + y^2"), Poly("y^2 + x", variables="z, y, x"), Poly("x + y^2", order="lex")}
    assert len(same) == 1
    assert {Poly("1/2"), Fraction(1, 2), 0.5, Poly("x - x + 1/2")} == {0.5}
    assert Poly("x") != Poly("y") and Poly("x") != Poly("x", modulus=2) and Poly("x") != "x"


def test_numbers_of_every_kind_are_exact():
    huge = -(7**20000)
    assert (Poly("x") * huge + Fraction(1, huge)).terms() == {(1,): huge, (0,): Fraction(1, huge)}
    assert Poly(0.1) == Poly(Decimal("0.1")) == Fraction(1, 10)
    assert Poly(numpy.int64(-5)) * Poly(numpy.float64(1e-30)) == Fraction(-5, 10**30)
    for edge in (2**63 - 1, 2**63, -(2**63), 2**64, -(2**128)):
        assert Poly(edge).terms() == {(): edge}


def test_copies_print_the_same():
    poly = Poly("y + x^3/2", variables="y, x, w", order="lex")
    for again in (copy.deepcopy(poly), pickle.loads(pickle.dumps(poly))):
        assert (str(again), again.variables) == ("y+1/2*x^3", ("y", "x", "w"))
    assert (poly.degree(), poly.degree("y"), poly.degree("t"), Poly(0).degree()) == (3, 1, 0, -1)


def test_a_pickle_of_the_first_release_opens():
    stored = (
        b"\x80\x04\x95Z\x00\x00\x00\x00\x00\x00\x00\x8c\teliminant\x94\x8c\x04P"
        b"oly\x94\x93\x94\x8c\x07y+4*x^3\x94\x85\x94}\x94(\x8c\tvar"
        b"iables\x94]\x94(\x8c\x01y\x94\x8c\x01x\x94e\x8c\x07modul"
        b"us\x94K\x07\x8c\x05order\x94\x8c\x03lex\x94u\x92\x94."
    )
    poly = pickle.loads(stored)
    assert (str(poly), poly.variables, poly.modulus) == ("y+4*x^3", ("y", "x"), 7)


def test_operations_without_a_result_raise():
    x = Poly("x")
    for error, operation in [
        (ZeroDivisionError, lambda: x / 0),
        (ZeroDivisionError, lambda: x / (x - x)),
        (InputError, lambda: 1 / x),
        (InputError, lambda: x**-1),
        (TypeError, lambda: x**0.5),
        (TypeError, lambda: x + "y"),
        (TypeError, lambda: x(1, 2)),
        (InputError, lambda: x * float("nan")),
        (eliminant.LimitError, lambda: (x + 1) ** 10**9),
        (eliminant.LimitError, lambda: Poly("1/3") ** 10**9),
        (eliminant.LimitError, lambda: x**10**30),
    ]:
        with pytest.raises(error):
            operation()


def test_notebooks_get_latex():
    shown = Poly("x1^12/2 - speed_max x1")._repr_latex_()
    assert shown == r"$\frac{1}{2}\,x_{1}^{12}-\mathit{speed\_max}\,x_{1}$"
    assert eliminant.groebner("x, y")._repr_latex_() == r"$\begin{array}{l}y \\ x\end{array}$"
    assert (Poly("x + y + 1") ** 60)._repr_latex_() is None
