"""The value of a `Poly` at a point."""

import functools
import math
import operator
from fractions import Fraction
from typing import Any

from ._engine import Poly


def over_extension(poly: Poly, point: dict[str, Any]) -> Poly:
    """The value is a `Poly`, even if no variable is left."""
    assert poly.extension is not None
    extension = poly._generator or poly.extension
    ring: dict[str, Any] = {"modulus": poly.modulus, "extension": extension}
    pairs = zip(poly.variables, poly._symbols, strict=True)
    bases = [Poly(point.get(name, symbol), **ring) for name, symbol in pairs]
    bases.append(Poly(poly._generator or poly.extension.variables[0], **ring))
    total = Poly(0, **ring)
    for exponents, value in poly.terms().items():
        powers = (base**power for base, power in zip(bases, exponents, strict=True) if power)
        total = total + functools.reduce(operator.mul, powers, Poly(value))
    return total


def evaluate(poly: Poly, values: tuple[Any, ...], named: dict[str, Any] | None) -> Any:
    """Values may be anything with arithmetic. A variable without one stays."""
    names = poly.variables
    if len(values) > len(names):
        raise TypeError(f"{len(values)} values for the {len(names)} variables of the polynomial")
    point = dict(zip(names, values, strict=False))
    for name, value in (named or {}).items():
        if name not in names or name in point:
            raise TypeError(f"`{name}` has a value already, or is not among {', '.join(names)}")
        point[name] = value
    if poly.extension is not None:
        return over_extension(poly, point)
    is_whole = len(point) == len(names) and not any(isinstance(v, Poly) for v in point.values())
    for name in names:
        if name not in point:
            point[name] = Poly(name, variables=poly._symbols, modulus=poly.modulus)
        elif poly.modulus:
            point[name] = Poly(point[name], modulus=poly.modulus)
    total = sum(
        math.prod(
            (point[name] ** power for name, power in zip(names, exponents, strict=True) if power),
            start=value,
        )
        for exponents, value in poly.terms().items()
    )
    if poly.modulus or not is_whole:
        total = Poly(total, modulus=poly.modulus)
        return sum(total.terms().values()) if is_whole and total.degree() < 1 else total
    return total.numerator if isinstance(total, Fraction) and total.denominator == 1 else total
