"""SymPy's functions on polynomials, with its signatures, defaults and result types.

>>> from sympy.abc import x, y
>>> from eliminant.sympy import factor, solve
>>> factor(x**2 - y**2), solve(x**2 - 2)
((x - y)*(x + y), [-sqrt(2), sqrt(2)])

A call that the engine does not take goes to SymPy, or raises `Unsupported` under `strict=True`.
"""

import functools
import inspect
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import sympy
from sympy.polys.polyutils import _sort_gens

import eliminant

from ._engine import Poly
from ._errors import EliminantError, InputError
from ._formulas import Part
from ._sympy import number, product, solutions

__all__ = [
    "Unsupported",
    "discriminant",
    "factor",
    "factor_list",
    "gcd",
    "groebner",
    "real_roots",
    "resultant",
    "solve",
    "solve_poly_system",
]


class Unsupported(EliminantError, NotImplementedError):
    """Under `strict=True`, the call is one that would have gone to SymPy."""


def require(holds: object, what: str) -> None:
    if not holds:
        raise Unsupported(f"the engine takes only {what}")


def stand_in(ours: Callable[..., Any]) -> Callable[..., Any]:
    """SymPy's function of the same name, for which `ours` answers where it can."""
    theirs, taken = getattr(sympy, ours.__name__), inspect.signature(ours)

    @functools.wraps(theirs)
    def either(*arguments: Any, strict: bool = False, **keywords: Any) -> Any:
        # SymPy must still find the items of an iterator that we have read.
        arguments = tuple(list(own) if hasattr(own, "__next__") else own for own in arguments)
        try:
            try:
                taken.bind(*arguments, **keywords)
            except TypeError as error:
                raise Unsupported(str(error)) from None
            return ours(*arguments, **keywords)
        except (Unsupported, InputError) as error:
            if strict:
                raise Unsupported(f"{ours.__name__}: {error}") from None
        return theirs(*arguments, **keywords)

    either.__module__, either.__doc__ = __name__, f"As `sympy.{ours.__name__}`. {ours.__doc__}"
    return either


def is_plain(own: Any, divides: bool = False) -> bool:
    """Whether it is a polynomial over the rationals or, if it `divides`, a fraction of them."""
    if not isinstance(own, sympy.Expr):
        return isinstance(own, int) and not isinstance(own, bool)
    if own.is_Pow:
        return bool(own.exp.is_Integer and (divides or own.exp > 0) and is_plain(own.base, divides))
    if own.is_Add or own.is_Mul:
        return all(is_plain(part, divides) for part in own.args)
    return bool(own.is_Rational or type(own) is sympy.Symbol)


def listed(symbols: Iterable[Any]) -> list[Any]:
    found = list(symbols)
    found = list(found[0]) if len(found) == 1 and isinstance(found[0], list | tuple) else found
    require(
        all(type(own) is sympy.Symbol for own in found) and len(set(found)) == len(found),
        "distinct symbols",
    )
    return found


class Inputs:
    """Polynomials in one ring, whose first variables are SymPy's generators."""

    def __init__(self, items: list[Any], given: Iterable[Any], polys: bool | None) -> None:
        self.gens, dense = listed(given), [own for own in items if isinstance(own, sympy.Poly)]
        is_whole = all(own.domain.is_ZZ for own in dense)
        require(all(own.domain.is_ZZ or own.domain.is_QQ for own in dense), "rational coefficients")
        if dense:
            require(
                not self.gens and all(own.gens == dense[0].gens for own in dense),
                "one list of generators",
            )
            self.gens = listed(dense[0].gens)
        require(
            all(isinstance(own, sympy.Poly) or is_plain(own) for own in items),
            "polynomials over the rationals",
        )
        symbols = set().union(*(getattr(own, "free_symbols", ()) for own in items))
        require(symbols, "polynomials that have a symbol")
        self.gens = self.gens or list(_sort_gens(symbols))
        self.symbols = self.gens + list(_sort_gens(symbols - set(self.gens)))
        self.items = [Poly(own, variables=self.symbols) for own in items]
        self.is_whole = is_whole and all(
            isinstance(value, int) for own in self.items for value in own.terms().values()
        )
        self.polys = bool(dense) if polys is None else polys
        require(not self.polys or self.gens == self.symbols, "generators that cover all symbols")

    def result(self, found: Poly, first: int = 0) -> Any:
        """An expression or, if asked for, a polynomial in the generators from `first` on."""
        if not self.polys or first == len(self.gens):
            return found.to_sympy()
        terms = {exponents[first:]: number(value) for exponents, value in found.terms().items()}
        return sympy.Poly.from_dict(
            terms, *self.gens[first:], domain="ZZ" if self.is_whole else "QQ"
        )


def lead(found: Poly) -> int | Fraction:
    """The leading coefficient in lex, by which SymPy normalizes."""
    return max(found.terms().items(), default=((), 1))[1]


@stand_in
def gcd(f: Any, g: Any = None, *gens: Any, polys: bool | None = None) -> Any:
    """The engine takes two polynomials over the rationals."""
    inputs = Inputs([f, g], gens, polys)
    require(inputs.is_whole or inputs.gens == inputs.symbols, "generators that cover all symbols")
    found = eliminant.gcd(inputs.items).gcd
    values = [int(value) for own in inputs.items for value in own.terms().values()]
    if not inputs.is_whole or not found:
        return inputs.result(found / lead(found))
    own = math.gcd(*map(int, found.terms().values()))
    return inputs.result(found * math.gcd(*values) / (own if lead(found) > 0 else -own))


@stand_in
def resultant(f: Any, g: Any, *gens: Any, polys: bool | None = None) -> Any:
    """The engine takes polynomials over the rationals, without `includePRS`."""
    inputs = Inputs([f, g], gens, polys)
    # SymPy puts the higher degree first, without the change of sign that this would need.
    pair = sorted(inputs.items, key=lambda own: -max(own.terms(), default=(0,))[0])
    return inputs.result(eliminant.resultant(pair[0], pair[1], inputs.gens[0]), 1)


@stand_in
def discriminant(f: Any, *gens: Any, polys: bool | None = None) -> Any:
    """The engine takes a polynomial over the rationals."""
    inputs = Inputs([f], gens, polys)
    require(max(inputs.items[0].terms(), default=(0,))[0], "a positive degree")
    return inputs.result(eliminant.discriminant(inputs.items[0], inputs.gens[0]), 1)


def factors(inputs: Inputs) -> tuple[int | Fraction, list[tuple[Poly, int]]]:
    require(inputs.gens == inputs.symbols, "generators that cover all symbols")
    found = eliminant.factor(inputs.items[0])
    assert not isinstance(found.unit, Poly)
    sign = math.prod(-1 for base, power in found.factors if lead(base) < 0 and power % 2)
    return found.unit * sign, [
        (base if lead(base) > 0 else -base, power) for base, power in found.factors
    ]


@stand_in
def factor(f: Any, *gens: Any, deep: bool = False) -> Any:
    """The engine takes a polynomial over the rationals, and a product or quotient of such."""
    require(isinstance(f, sympy.Expr) and not f.is_number, "an expression that has a symbol")
    unit: int | Fraction = 1
    pairs = []
    # A power that all terms share must not be expanded.
    has_powers = any(own.base.is_Add for own in f.atoms(sympy.Pow))
    for part in sympy.Mul.make_args(sympy.gcd_terms(f) if has_powers and f.is_Add else f):
        base, exponent = part.as_base_exp() if part.is_Pow else (part, sympy.S.One)
        require(exponent.is_Integer and is_plain(base), "polynomials over the rationals")
        own, found = (
            (Fraction(base.p, base.q), [])
            if base.is_Rational
            else factors(Inputs([base], gens, False))
        )
        require(own, "factors that are not zero")
        unit *= Fraction(own) ** int(exponent)
        pairs += [(inner, power * int(exponent)) for inner, power in found]
    if unit == -1 and len(pairs) == 1 and pairs[0][1] == 1:
        return -pairs[0][0].to_sympy()
    return product(unit, pairs)


@stand_in
def factor_list(f: Any, *gens: Any, polys: bool | None = None) -> Any:
    """The engine takes an expanded sum or a `Poly` over the rationals."""
    require(isinstance(f, sympy.Poly | sympy.Add), "a sum or a Poly")
    require(not any(own.base.is_Add for own in f.atoms(sympy.Pow)), "expanded sums")
    inputs = Inputs([f], gens, polys)
    (unit, found), wanted = factors(inputs), inputs.polys
    inputs.polys = True
    pairs = [(inputs.result(base), power) for base, power in found]
    pairs.sort(key=lambda pair: (pair[0].degree(0), pair[1], pair[0].rep.to_list()))
    return number(unit), [(base if wanted else base.as_expr(), power) for base, power in pairs]


@stand_in
def groebner(F: Any, *gens: Any, **args: Any) -> Any:
    """The engine takes coefficients that are rational, residues or polynomials in other symbols."""
    order = args.get("order", "lex")
    require(set(args) <= {"order", "modulus", "domain", "polys", "method"}, "the common options")
    require(args.get("method", "f5b") in ("buchberger", "f5b"), "SymPy's methods")
    require(str(order) in ("lex", "grlex", "grevlex"), "lex, grlex and grevlex")
    try:
        inputs, options = sympy.parallel_poly_from_expr(F, *gens, **args)
    except sympy.PolynomialError as error:
        raise Unsupported(str(error)) from None
    field, names = options.domain, listed(options.gens)
    ground, params = (field.domain, listed(field.symbols)) if field.is_Composite else (field, [])
    require(
        ground.is_ZZ or ground.is_QQ or field.is_FiniteField, "rational coefficients or residues"
    )
    require(
        not field.is_FractionField and (not params or ground.is_ZZ),
        "whole polynomials in the other symbols",
    )
    prime = int(field.characteristic()) if field.is_FiniteField else None
    basis = eliminant.groebner(
        inputs, order=str(order), params=params or None, variables=names + params, modulus=prime
    )
    elements = [
        sympy.Poly(own.to_sympy(), *names, domain=field)
        if params
        else sympy.Poly.from_dict(own.terms(), *names, domain=field)
        for own in reversed(basis)
    ]
    if field.is_QQ:
        elements = [own.quo_ground(own.LC(order)) for own in elements]
    return sympy.GroebnerBasis._new(elements, options)


@stand_in
def real_roots(f: Any, multiple: bool = True, radicals: bool = True) -> Any:
    """The engine takes a polynomial in one symbol over the rationals."""
    inputs = Inputs([f], (), True)
    require(len(inputs.gens) == 1 and inputs.items[0], "a polynomial in one symbol")
    parts = factors(inputs)[1]
    # Enough digits leave each root of a factor in the box of just one root of the whole.
    whole, digits = eliminant.roots(inputs.items[0]), 15
    found: dict[int, tuple[Any, int]] = {}
    while len(found) < len(whole):
        for base, power in parts:
            for index, root in enumerate(eliminant.roots(base, digits=digits)):
                meeting = [
                    at
                    for at, own in enumerate(whole)
                    if own.real[0] <= root.real[1] and root.real[0] <= own.real[1]
                ]
                if len(meeting) == 1:
                    found[meeting[0]] = (
                        sympy.rootof(inputs.result(base), index, radicals=radicals),
                        power,
                    )
        digits *= 2
        whole = (
            whole if len(found) == len(whole) else eliminant.roots(inputs.items[0], digits=digits)
        )
    pairs = [found[at] for at in sorted(found)]
    return [root for root, power in pairs for _ in range(power)] if multiple else pairs


def points(equations: list[Any], unknowns: list[Any]) -> list[dict[Any, Any]]:
    """All complex solutions, which must be finitely many."""
    found = eliminant.solve(equations, unknowns=unknowns)
    require(found.dimension <= 0, "finitely many solutions")

    def of(part: Part) -> list[dict[Any, Any]]:
        try:
            return solutions(part, found.names, unknowns, in_radicals=True)
        except ValueError as error:
            raise Unsupported(str(error)) from None

    def tidy(value: Any) -> Any:
        return sympy.simplify(value) if found.params else value.expand()

    return [
        {
            name: tidy(value)
            if part.minimal is None or len(unknowns) > 1 and found.params
            else value
            for name, value in point.items()
        }
        for part in found.parts
        for point in of(part)
    ]


def expression(item: Any) -> Any:
    return item.as_expr() if isinstance(item, sympy.Poly) else item


def sides(item: Any) -> tuple[Any, ...]:
    """They stay apart, since a divisor on both would cancel in their difference."""
    return item.args if isinstance(item, sympy.Equality) else (item, sympy.S.Zero)


@stand_in
def solve(f: Any, *symbols: Any, dict: bool = False, set: bool = False) -> Any:
    """The engine takes fractions with finitely many solutions, in symbols without assumptions."""
    is_list = isinstance(f, list | tuple)
    equations = [expression(own) for own in (f if is_list else [f])]
    parts = [side for own in equations for side in sides(own)]
    require(
        all(isinstance(own, sympy.Expr) and is_plain(own, True) for own in parts),
        "rational functions without floats",
    )
    present = sympy.Tuple(*equations).free_symbols
    require(
        present and all(own.assumptions0 == {"commutative": True} for own in present),
        "symbols without assumptions",
    )
    unknowns = listed(symbols) or sorted(present, key=sympy.default_sort_key)
    require(is_list or len(unknowns) == 1, "one unknown for one equation")
    found = sorted(points(equations, unknowns), key=sympy.default_sort_key)
    rows = [tuple(point[own] for own in unknowns) for point in found]
    if set:
        return unknowns, {*rows}
    if dict or not found:
        return found
    if not is_list:
        return [row[0] for row in rows]
    forms = (own.doit().as_poly(*unknowns) for own in parts)
    if all(own is not None and own.total_degree() <= 1 for own in forms):
        return found[0]
    return rows if symbols else found


@stand_in
def solve_poly_system(seq: Any, *gens: Any) -> Any:
    """The engine takes polynomials with finitely many solutions, and gives all of them."""
    items = list(seq)
    inputs = Inputs(items, gens, False)
    rows = [
        tuple(point[own] for own in inputs.gens)
        for point in points([expression(own) for own in items], inputs.gens)
    ]
    require(rows, "systems that have a solution")
    return sorted(rows, key=sympy.default_sort_key)
