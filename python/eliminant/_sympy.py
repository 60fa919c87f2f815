"""To and from SymPy. Only a call that involves SymPy imports this."""

import functools
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy

from ._engine import Poly
from ._errors import InputError
from ._formulas import Part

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


def over_extension(symbols: list[Any], generator: Any, terms: Terms) -> Any:
    power = functools.cache(lambda exponent: sympy.expand(generator**exponent))
    parts: dict[tuple[int, ...], list[Any]] = {}
    for exponents, value in terms.items():
        parts.setdefault(exponents[:-1], []).append(number(value) * power(exponents[-1]))
    products = (
        sympy.Mul(sympy.Add(*own), *map(sympy.Pow, symbols, exponents))
        for exponents, own in parts.items()
    )
    return sympy.Add(*products)


@functools.lru_cache(maxsize=64)
def primitive(numbers: tuple[Any, ...]) -> tuple[Any, str, dict[Any, str]]:
    def text(coefficients: list[Any]) -> str:
        return "+".join(f"({own})*#^{power}" for power, own in enumerate(reversed(coefficients)))

    try:
        minimal, weights, rows = sympy.primitive_element(numbers, ex=True, polys=True)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError) as error:
        raise InputError(f"SymPy finds no field that holds {list(numbers)}: {error}") from None
    generator = sympy.Add(*(weight * own for weight, own in zip(weights, numbers, strict=True)))
    values = {own: text(row) or "0" for own, row in zip(numbers, rows, strict=True)}
    return generator, text(minimal.all_coeffs()), values


def field(numbers: list[Any]) -> tuple[Any, str | None, str, list[str]]:
    """A number that generates the others, and its name if it has a natural one. Then its minimal
    polynomial and each of the others, as text with `#` for the generator."""
    generator, minimal, values = primitive(tuple(sorted(numbers, key=sympy.default_sort_key)))
    square = generator**2
    is_root = square.is_Integer and generator == sympy.sqrt(square)
    name = "I" if generator == sympy.I else f"sqrt{square}" if is_root and square > 0 else None
    return generator, name, minimal, [values[own] for own in numbers]


def expression(poly: Poly) -> Any:
    symbols = list(map(symbol_of, poly._symbols))
    if (minimal := poly.extension) is not None:
        generator = poly._generator or sympy.Symbol(minimal.variables[0])
        return over_extension(symbols, generator, poly.terms())
    is_plain = all(type(symbol) is sympy.Symbol and not symbol.is_zero for symbol in symbols)
    return (assembled if is_plain and can_assemble() else evaluated)(symbols, poly.terms())


def product(unit: int | Fraction | Poly, factors: Iterable[tuple[Poly, int]]) -> Any:
    rest = sympy.Mul(*(expression(base) ** multiplicity for base, multiplicity in factors))
    if isinstance(unit, Poly):
        return expression(unit) * rest
    # SymPy would multiply a number into a single sum.
    return sympy.Mul(number(unit), rest, evaluate=unit == 1 or not rest.is_Add)


def solutions(
    part: Part, names: Sequence[str], symbols: Sequence[Any], in_radicals: bool = False
) -> list[dict[Any, Any]]:
    """The solutions of a part, whose values have these `names`, by the symbols of the unknowns."""
    helpers = [sympy.Symbol(name) for name in part.helpers]
    choices: list[dict[Any, Any]] = [{}]
    for helper, radicand in zip(helpers, part.radicands, strict=False):
        square = radicand.to_sympy()
        roots = [(own, sympy.sqrt(square.xreplace(own))) for own in choices]
        choices = [{**own, helper: signed} for own, root in roots for signed in (-root, root)]
    if part.minimal is not None:
        minimal = sympy.Poly(expression(part.minimal), helpers[0])
        has_params = bool(minimal.free_symbols_in_domain)
        found = list(sympy.roots(minimal)) if has_params or in_radicals else []
        found = found if has_params or len(found) == part.degree else minimal.all_roots()
        if len(found) < part.degree:
            raise ValueError(f"SymPy has no way to write the roots of {part.minimal}")
        choices = [{helpers[0]: root} for root in found]
    values = dict(zip(names, (value.to_sympy() for value in part.values), strict=True))
    holds = [
        (own.to_sympy() > 0 if is_strict else own.to_sympy() >= 0)
        for own, is_strict in part.conditions
    ]
    point = {}
    for own in map(symbol_of, symbols):
        name = str(own)
        value = (
            values[name]
            if name in values
            else sympy.atan2(values[f"sin({name})"], values[f"cos({name})"])
        )
        point[own] = sympy.Piecewise((value, sympy.And(*holds))) if holds else value
    return [{own: value.xreplace(choice) for own, value in point.items()} for choice in choices]
