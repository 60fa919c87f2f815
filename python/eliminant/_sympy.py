"""To and from SymPy. Only a call that involves SymPy imports this."""

import functools
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy

from ._engine import Poly
from ._errors import InputError

Terms = dict[tuple[int, ...], int | Fraction]
Key = tuple[Any, ...]

CANONICAL = functools.cmp_to_key(sympy.Basic.compare)
SAMPLES = sympy.sympify(["-1", "1/2", "2", "1/3", "x", "x**2", "2*x"])
CLASSES = {type(sample): rank for rank, sample in enumerate(sorted(SAMPLES, key=CANONICAL))}


def parts(polynomial: Any) -> tuple[list[Any], int, list[tuple[tuple[int, ...], Any]]]:
    """The symbols, the characteristic and the terms of a `sympy.Poly` or an element of a ring."""
    if isinstance(polynomial, sympy.Poly):
        symbols, domain, terms = polynomial.gens, polynomial.domain, polynomial.terms()
    else:
        symbols, domain = polynomial.ring.symbols, polynomial.ring.domain
        terms = [(exponents, domain.to_sympy(value)) for exponents, value in polynomial.items()]
    for own in symbols:
        if not own.is_symbol:
            raise InputError(f"the generator `{own}` is no variable")
    while domain.is_Composite:
        domain = domain.domain
    return list(symbols), int(domain.characteristic()) if domain.is_FiniteField else 0, terms


def number(value: int | Fraction) -> Any:
    if isinstance(value, int):
        return sympy.Integer(value)
    return sympy.Rational(value.numerator, value.denominator)


def decimal(real: str, imaginary: str) -> Any:
    def part(text: str) -> Any:
        digits = Decimal(text).as_tuple().digits
        return sympy.Float(text, len(digits)) if any(digits) else sympy.Integer(0)

    return part(real) + part(imaginary) * sympy.I


def symbol_of(own: Any) -> Any:
    return sympy.Symbol(own) if isinstance(own, str) else own


def evaluated(symbols: list[Any], terms: Terms) -> Any:
    """The sum as SymPy builds it, at about 100 µs for each term."""
    products = (
        sympy.Mul(number(value), *map(sympy.Pow, symbols, exponents))
        for exponents, value in terms.items()
    )
    return sympy.Add(*products)


def assembled(symbols: list[Any], terms: Terms) -> Any:
    """The same for plain symbols, with no simplifying. The keys repeat SymPy's own order."""
    powers: list[dict[int, tuple[Key, Any]]] = []
    ranks = {symbol: rank for rank, symbol in enumerate(sorted(symbols, key=CANONICAL))}
    for symbol, column in zip(symbols, zip(*terms, strict=True), strict=False):
        rank = ranks[symbol]
        powers.append({1: ((CLASSES[sympy.Symbol], rank), symbol)})
        for power in set(column) - {0, 1}:
            raised = sympy.Expr.__new__(sympy.Pow, symbol, sympy.Integer(power))
            raised.is_commutative = True
            powers[-1][power] = (CLASSES[sympy.Pow], rank, power), raised
    summands: list[tuple[Key, Any]] = []
    for exponents, value in terms.items():
        factors = sorted(
            [own[power] for own, power in zip(powers, exponents, strict=True) if power]
        )
        if not factors:
            summands.append(((-1,), number(value)))
            continue
        if value != 1:
            first = number(value)
            factors.insert(0, ((CLASSES[type(first)], first.p, first.q), first))
        if len(factors) == 1:
            summands.append(factors[0])
        else:
            keys, arguments = zip(*factors, strict=True)
            key = CLASSES[sympy.Mul], len(keys), *keys
            summands.append((key, sympy.Mul._from_args(arguments, True)))
    summands.sort()
    return sympy.Add._from_args([summand for _, summand in summands], True)


@functools.cache
def can_assemble() -> bool:
    """`assembled` leans on SymPy's insides, so it serves only a release on which it is right."""
    probe = Poly("(b/2 - a + c^2 + 1)^3 + 3b^10 - a c^7/2 - b^9 + b a^7 + c + c^8/2 + a^6 b^6")
    arguments = sympy.symbols(probe.variables), probe.terms()
    try:
        fast, slow = assembled(*arguments), evaluated(*arguments)
        return bool(fast == slow and hash(fast) == hash(slow) and fast.expand() == slow)
    except (AttributeError, KeyError, TypeError):
        return False


def expression(poly: Poly) -> Any:
    symbols = list(map(symbol_of, poly._symbols))
    is_plain = all(type(symbol) is sympy.Symbol and not symbol.is_zero for symbol in symbols)
    return (assembled if is_plain and can_assemble() else evaluated)(symbols, poly.terms())


def product(unit: int | Fraction, factors: Iterable[tuple[Poly, int]]) -> Any:
    rest = sympy.Mul(*(expression(base) ** multiplicity for base, multiplicity in factors))
    # SymPy would multiply a number into a single sum.
    return sympy.Mul(number(unit), rest, evaluate=unit == 1 or not rest.is_Add)
