"""Formulas in parameters, and the cases of their values."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Unpack

from . import _engine
from ._common import Exact, Listing, Options, Sources, Status, Variables
from ._engine import Poly


@dataclass(frozen=True, repr=False)
class Formula:
    """A number times powers of polynomials. It prints as a fraction.

    factors: each polynomial with its exponent, which is negative in the denominator.
    """

    _text: str = field(compare=False)
    unit: Exact
    factors: tuple[tuple[Poly, int], ...]

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Formula({self._text!r})"

    def to_sympy(self) -> Any:
        """The same product as an expression."""
        from ._sympy import product

        return product(self.unit, self.factors)


def formulas(found: Any) -> tuple[Formula, ...]:
    return tuple(Formula(*own) for own in found)


@dataclass(frozen=True)
class Part:
    """Conjugate solutions, as `values` in some `helpers` and the parameters.

    degree: their number.
    radicands: where square roots suffice, the square of each helper. Any signs give a solution.
    minimal: otherwise a polynomial in the one helper, each root of which gives a solution.
    conditions: in a model, each of these is positive or, unless its flag is set, zero.
    """

    degree: int
    helpers: tuple[str, ...]
    radicands: tuple[Formula, ...]
    minimal: Poly | None
    values: tuple[Formula, ...]
    conditions: tuple[tuple[Formula, bool], ...]

    def lines(self, names: Sequence[str]) -> list[str]:
        """The equations, given the names of the values."""
        lines = [
            f"{name} = ±sqrt({own})"
            for name, own in zip(self.helpers, self.radicands, strict=False)
        ]
        lines += [] if self.minimal is None else [f"{self.minimal} = 0"]
        lines += [f"{name} = {value}" for name, value in zip(names, self.values, strict=True)]
        return lines + [
            f"{own} {'>' if is_strict else '>='} 0" for own, is_strict in self.conditions
        ]


def part(found: Any) -> Part:
    degree, helpers, radicands, minimal, values, conditions = found
    conditions = tuple((Formula(*own), is_strict) for own, is_strict in conditions)
    return Part(degree, helpers, formulas(radicands), minimal, formulas(values), conditions)


@dataclass(frozen=True)
class Case:
    """The values of the parameters at which all of `zero` vanish, and one of `nonzero` does not.

    basis: a Gröbner basis at each of them, with this `dimension` and, in grevlex, `degree`.
    values: if there is one solution and it is simple, the value of each unknown.
    """

    zero: tuple[Poly, ...]
    nonzero: tuple[Formula, ...]
    basis: tuple[Poly, ...]
    dimension: int
    degree: int
    values: tuple[Formula, ...]


@dataclass(frozen=True)
class Cases(Listing[Case]):
    """A sequence of disjoint `Case`s that cover all values. The first holds for almost all."""

    cases: tuple[Case, ...]
    status: Status

    def _items(self) -> tuple[Case, ...]:
        return self.cases


def cases(
    system: Sources,
    *,
    params: Variables | None = None,
    unknowns: Variables | None = None,
    order: str = "grevlex",
    certify: bool = False,
    **options: Unpack[Options],
) -> Cases:
    """What holds at every value of the parameters, the special ones too.

    >>> [(case.zero, case.dimension) for case in cases("x + a y, x + y", params="a")]
    [((), 0), ((Poly("a-1"),), 1)]
    """
    found, status = _engine.cases(system, order, (params, unknowns, certify), options)
    listed = (
        Case(zero, formulas(nonzero), basis, dimension, degree, formulas(values))
        for zero, nonzero, basis, dimension, degree, values in found
    )
    return Cases(tuple(listed), status)
