"""Each function gives what its command does."""

import pickle
from fractions import Fraction
from pathlib import Path

import eliminant
import numpy
import pytest
from eliminant import Poly

CURVES = ["x^2 + y^2 - 5", "x y - 2 + y^3/7"]


def texts(polynomials):
    return [str(polynomial) for polynomial in polynomials]


@pytest.mark.parametrize("order", ["grevlex", "lex", "lex:1,grevlex"])
@pytest.mark.parametrize("modulus", [0, 7, 2**61 - 1, 2**127 - 1])
def test_bases(command, order, modulus):
    system = ["x^2 + y z - 5", "x y - 2 + z^3", "y^2 - 3x + z"]
    found = eliminant.groebner(system, order=order, modulus=modulus, cofactors=True)
    shown = command("groebner", *system, "--order", order, "--mod", str(modulus), "--cofactors")
    assert texts(found) == shown["basis"]
    assert [found.status, found.dimension, found.degree, list(found.variables)] == [
        shown[key] for key in ("status", "dimension", "degree", "vars")
    ]
    for element, row in zip(found, found.cofactors, strict=True):
        assert element == sum(factor * Poly(own) for factor, own in zip(row, system, strict=True))
    again = pickle.loads(pickle.dumps(found))
    assert (again, texts(again)) == (found, texts(found))
    remainder = command("reduce", *system, "--order", order, "--mod", str(modulus), "--poly", "x^5")
    assert str(again.reduce("x^5")) == remainder["remainder"]
    assert eliminant.reduce("x^5", system, order=order, modulus=modulus) == again.reduce("x^5")


def test_the_zero_and_the_unit_ideal():
    assert (list(eliminant.groebner([])), str(eliminant.groebner("0"))) == ([], "0")
    assert eliminant.groebner("x, x + 1").dimension == -1
    assert str(eliminant.groebner("0", variables="x").reduce("x")) == "x"


def test_a_remainder_has_the_status_of_its_basis():
    # Long coefficients are not proved unasked.
    system = ["x^3 - 2^200 x y", "x^2 y - 3y^2 + x"]
    assert eliminant.reduce("x^2", system).status == "probable"
    found = eliminant.reduce("x^2 + y", system, certify=True, cofactors=True)
    assert found.status == "proved"
    assert Poly("x^2 + y") - found == sum(map(Poly.__mul__, found.cofactors, map(Poly, system)))
    assert pickle.loads(pickle.dumps(found)).cofactors == found.cofactors


@pytest.mark.parametrize("method", ["auto", "f4", "prs", "numeric"])
def test_eliminating(command, method):
    found = eliminant.eliminate(CURVES, "x", method=method)
    assert texts(found) == command("eliminate", *CURVES, "-e", "x")["basis"]
    assert found.variables == ("y",)


def test_implicit_forms(command):
    equations = ["x = s t/(1 + t)", "y = s^2", "z = t - s"]
    mapping = dict(equation.split(" = ") for equation in equations)
    shown = command("implicitize", *equations)["basis"]
    assert texts(eliminant.implicitize(equations)) == texts(eliminant.implicitize(mapping)) == shown
    [saddle] = eliminant.implicitize_patches("1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n")
    assert texts(saddle) == ["x*y-z"]


def test_solutions(command):
    found, shown = eliminant.solve(CURVES, digits=30), command("solve", *CURVES, "--digits", "30")
    assert len(found) == len(shown["real"]) > 0
    for solution, entry in zip(found, shown["real"], strict=True):
        assert texts(solution.coordinates) == entry["point"]
        assert solution.box == tuple(tuple(map(Fraction, ends)) for ends in entry["box"])
        assert all(abs(Poly(curve)(**solution)) < 1e-12 for curve in CURVES)
    everything = eliminant.solve(CURVES, complex=True)
    assert len(everything) == everything.degree == 6
    assert all(abs(Poly(CURVES[1])(*solution.point)) < 1e-9 for solution in everything)


def test_exact_solutions_are_int_and_fraction():
    [solution] = eliminant.solve("(2x - 1)^3, y = 4x")
    assert (dict(solution), solution.multiplicity) == ({"x": Fraction(1, 2), "y": 2}, 3)
    assert [type(value) for value in solution.point] == [Fraction, int]
    assert [own.point for own in eliminant.solve("x^2 = 2", modulus=7)] == [(3,), (4,)]


def test_infinitely_many_solutions_do_not_pass_for_none():
    found = eliminant.solve("x = y^2")
    assert (found.dimension, len(found.free)) == (1, 1)
    with pytest.raises(ValueError, match="dimension 1"):
        list(found)
    assert list(eliminant.solve("x^2 = -1")) == []


def test_roots():
    found = eliminant.roots("(x^2 + 1) (x^2 - 2) (3x - 1)^2", complex=True, digits=5)
    assert [root.value for root in found] == [-1.4142, -1j, 1j, Fraction(1, 3), 1.4142]
    assert [root.multiplicity for root in found] == [1, 1, 1, 2, 1]
    low, high = eliminant.roots("x^2 - 2", digits=50)[1].real
    assert low**2 < 2 < high**2 and high - low < Fraction(1, 10**50)


@pytest.mark.parametrize("method", ["auto", "numeric"])
def test_gcds_and_factors(command, method):
    pair = ["(x + y)^2 (x - 2y)/3", "(x + y) (x^2 + y^2)"]
    found, shown = eliminant.gcd(pair, method=method), command("gcd", *pair)
    assert (str(found), texts(found.cofactors)) == (shown["gcd"], shown["cofactors"])
    assert eliminant.gcd(*pair) == found
    factors = eliminant.factor(pair[0], method=method)
    assert (factors.unit, Poly(str(factors))) == (Fraction(1, 3), Poly(pair[0]))
    assert set(factors.factors) == {(Poly("x + y"), 2), (Poly("x - 2y"), 1)}
    classes = eliminant.factor_absolute(pair[1], method=method).factors
    assert [minimal and minimal.degree() for _, _, minimal in classes] == [None, 2]


def test_resultants(command):
    found = eliminant.resultant(*CURVES, "y")
    assert (str(found), found.status) == (
        command("resultant", *CURVES, "--var", "y")["resultant"],
        "proved",
    )
    assert eliminant.discriminant("x^3 - x") == 4
    assert len(eliminant.factor("(x^2 - 1)^2", squarefree=True).factors) == 1


def test_approximate_gcds():
    pair = [Poly("20x^2 + 18x - 27"), Poly("29x^2 + 61x + 19")]
    found = eliminant.approx_gcd(pair, tolerance=2)
    for given, cofactor, change in zip(pair, found.cofactors, found.perturbations, strict=True):
        assert given == cofactor * found.gcd + change
    assert (found.gcd.degree(), found.tolerance) == (1, 2)
    [x] = eliminant.variables("x")
    rounded = eliminant.approx_gcd((x + 0.1) * (x - 3) + 1e-13, (x + 0.1) * (x + 5), tolerance=1e-9)
    assert abs(rounded.gcd(-0.1)) < 1e-9
    with pytest.raises(eliminant.GaveUpError, match="may still exist"):
        eliminant.approx_gcd("1000x + 1", "x + 1000", tolerance=1)


def test_lattices():
    found = eliminant.lll(numpy.array([[1, 0], [10**15, 7]]), closest=[2**70, 9])
    assert (list(found), found.closest) == ([(1, 0), (0, 7)], (2**70, 7))
    assert (str(eliminant.recognize(2**0.5)), eliminant.recognize("0.75000000").status) == (
        "x^2-2",
        "probable",
    )


def test_plots(command, tmp_path):
    surface = "x^2 + y^2 - z^2 (1 - z)"
    found = eliminant.plot(surface, range=[(-1, 1), ("-1/2", 0.75), (-1, 2)], grid=(9, 8, 7))
    shown = command("plot", surface, "--range=-1:1,-1/2:0.75,-1:2", "--grid=9,8,7", "--cells")
    assert found.cells.tolist() == numpy.argwhere(found.mask()).tolist() == shown["cells"]
    assert (found.undecided.shape, found.range[1]) == ((0, 3), (Fraction(-1, 2), Fraction(3, 4)))
    pickle.loads(pickle.dumps(found)).save(tmp_path / "ours.STL")
    command(
        "plot", surface, "--range=-1:1,-1/2:0.75,-1:2", "--grid=9,8,7", "-o", tmp_path / "a.stl"
    )
    assert (tmp_path / "ours.STL").read_bytes() == (tmp_path / "a.stl").read_bytes()
    assert found._repr_png_().startswith(b"\x89PNG")
    assert b"<b>" not in found.render("html", title="<b>")


def test_a_failed_picture_leaves_the_old_file(tmp_path):
    path = Path(tmp_path, "curve.stl")
    path.write_text("old")
    with pytest.raises(eliminant.InputError, match="three variables"):
        eliminant.plot("x^2 = y").save(path)
    with pytest.raises(FileNotFoundError, match="curve.png"):
        eliminant.plot("x^2 = y").save(tmp_path / "missing" / "curve.png")
    assert [own.read_text() for own in tmp_path.iterdir()] == ["old"]


def test_boolean_systems(command):
    system = ["x + y + {1,2}", "x y", "{1} x"]
    basis = eliminant.boolean_groebner(system, universe=3)
    assert list(basis) == command("boolean", "groebner", *system, "--universe", "3")["basis"]
    assert list(eliminant.boolean_solve(system, universe=3)) == [(2, 1)]
    assert not eliminant.boolean_reduce("{1} x y + {1} x", system, universe=3)
    assert str(eliminant.boolean_reduce("z + x y", system, universe=3)) == "z"


def test_puzzles(command):
    clues = "1..45..........31.5......"
    [found] = eliminant.puzzle_solve(clues, kind=eliminant.Board(5, diagonals=True), tree=True)
    [shown] = command("puzzle", "solve", clues, "--kind", "diagonal5")["puzzles"]
    assert (list(found.solutions), list(found.invariant)) == (
        shown["solutions"],
        shown["invariant"],
    )
    assert found.unique and len(found.tree.splitlines()) == found.invariant[0]
    census = eliminant.puzzle_census("4doku")
    assert (census.boards, census.by_clues[4].unique) == (288, 25728)


def test_the_representation_comes_on_first_use():
    found = eliminant.solve((own for own in ["x^2 - 2", "y^3 - x"]), method="numeric")
    assert (len(found), found.existence) == (2, "proved")
    assert "representation" not in vars(found)
    copy = pickle.loads(pickle.dumps(found))
    assert str(found.representation.minimal) == str(copy.representation.minimal) == "t^6-2"
