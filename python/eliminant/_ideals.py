"""Operations on ideals, and their components."""

from dataclasses import dataclass, field
from typing import Any, Unpack

from . import _engine
from ._bases import Basis
from ._common import Listing, Options, Source, Sources, Status, Variables
from ._engine import Poly
from ._formulas import Formula
from ._points import Solution, points


@dataclass(frozen=True)
class Component:
    """A part of the solutions that is irreducible over the field of the input.

    basis: the reduced grevlex basis of its prime ideal.
    primary, embedded: in a primary decomposition, its primary ideal and whether it lies in another.
    formulas: from `solve`, if some variables are fractions in the others, the value of each.
    points: from `solve` over the rationals, the points of a component of dimension zero.
    """

    basis: tuple[Poly, ...]
    dimension: int
    degree: int
    primary: tuple[Poly, ...] | None = field(repr=False)
    embedded: bool = field(repr=False)
    formulas: dict[str, Formula] | None = field(repr=False, compare=False)
    points: tuple[Solution, ...] = field(repr=False, compare=False)


def component(found: Any, zero: Poly | None = None) -> Component:
    basis, dimension, degree, primary, embedded, formulas, boxes = found
    formulas = None if formulas is None else {name: Formula(*own) for name, own in formulas}
    return Component(
        basis,
        dimension,
        degree,
        primary,
        embedded,
        formulas,
        () if zero is None else points(boxes, zero),
    )


@dataclass(frozen=True)
class Decomposition(Listing[Component]):
    """A sequence of `Component`s, by falling dimension and with embedded ones last."""

    components: tuple[Component, ...]
    status: Status

    def _items(self) -> tuple[Component, ...]:
        return self.components


def decompose(
    system: Sources, *, primary: bool = False, certify: bool = False, **options: Unpack[Options]
) -> Decomposition:
    """The minimal primes or, with `primary`, a shortest primary decomposition.

    >>> [list(map(str, own.basis)) for own in decompose("x z, y z")]
    [['z'], ['y', 'x']]
    """
    found, status = _engine.decompose(system, primary, certify, options)
    return Decomposition(tuple(map(component, found)), status)


def radical(system: Sources, *, certify: bool = False, **options: Unpack[Options]) -> Basis:
    """All polynomials that vanish on the solutions.

    >>> print(radical("x^2, x y"))
    x
    """
    return Basis(*_engine.combine("radical", (system, ()), certify, options))


def saturate(
    system: Sources, by: Sources, *, certify: bool = False, **options: Unpack[Options]
) -> Basis:
    """The ideal without the solutions at which all of `by` vanish.

    >>> print(saturate("x^2 y", "x"))
    y
    """
    return Basis(*_engine.combine("saturate", (system, by), certify, options))


def quotient(
    system: Sources, by: Sources, *, certify: bool = False, **options: Unpack[Options]
) -> Basis:
    """The polynomials whose products with each of `by` lie in the ideal.

    >>> print(quotient("x^2 y", "x"))
    x*y
    """
    return Basis(*_engine.combine("quotient", (system, by), certify, options))


def intersect(
    system: Sources, other: Sources, *, certify: bool = False, **options: Unpack[Options]
) -> Basis:
    """The intersection of two ideals, whose solutions are those of either.

    >>> print(intersect("x^2", "x y"))
    x^2*y
    """
    return Basis(*_engine.combine("intersect", (system, other), certify, options))


@dataclass(frozen=True)
class Vanishing:
    """Whether a polynomial vanishes at all solutions. It is true or false as `holds` is.

    unless: with parameters, it holds at all values at which none of these vanishes.
    vacuous: whether it holds just because there is no solution.
    """

    holds: bool
    unless: tuple[Poly, ...]
    vacuous: bool
    status: Status

    def __bool__(self) -> bool:
        return self.holds


def vanishes(
    polynomial: Source,
    system: Sources,
    *,
    params: Variables | None = None,
    unknowns: Variables | None = None,
    certify: bool = False,
    **options: Unpack[Options],
) -> Vanishing:
    """Whether a polynomial vanishes at all complex solutions, for almost all parameters.

    >>> print(*vanishes("x", "x + a y, x + y", params="a").unless)
    a-1
    """
    return Vanishing(
        *_engine.generic_reduce(polynomial, system, None, (params, unknowns, certify), options)
    )
