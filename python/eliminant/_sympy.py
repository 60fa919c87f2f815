"""To and from SymPy. Only a call that involves SymPy imports this."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import sympy

from ._engine import Poly
from ._errors import InputError


def parts(polynomial: Any) -> tuple[list[Any], int, list[tuple[tuple[int, ...], Any]]]:
    """The symbols, the characteristic and the terms of a `sympy.Poly` or an element of a ring."""
    if isinstance(polynomial, sympy.Poly):
        symbols, domain, terms = polynomial.gens, polynomial.domain, polynomial.terms()
    else:
        symbols, domain = polynomial.ring.symbols, polynomial.ring.domain
        terms = [(exponents, domain.to_sympy(value)) for exponents, value in polynomial.items()]
    for symbol in symbols:
        if not symbol.is_symbol:
            raise InputError(f"the generator `{symbol}` is no variable")
    while domain.is_Composite:
        domain = domain.domain
    return list(symbols), int(domain.characteristic()) if domain.is_FiniteField else 0, terms


def expression(poly: Poly) -> Any:
    symbols = [sympy.Symbol(own) if isinstance(own, str) else own for own in poly._symbols]
    terms = poly.terms()
    powers = [
        {exponent: symbol**exponent for exponent in set(exponents)}
        for symbol, exponents in zip(symbols, zip(*terms, strict=True), strict=False)
    ]
    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Rational(value.numerator, value.denominator),
                *(
                    own[exponent]
                    for own, exponent in zip(powers, exponents, strict=True)
                    if exponent
                ),
            )
            for exponents, value in terms.items()
        )
    )


def product(unit: int | Fraction, factors: Iterable[tuple[Poly, int]]) -> Any:
    number = sympy.Rational(unit.numerator, unit.denominator)
    rest = sympy.Mul(*(expression(base) ** multiplicity for base, multiplicity in factors))
    # SymPy would multiply a number into a single sum.
    return sympy.Mul(number, rest, evaluate=number == 1 or not rest.is_Add)
