"""Optima, and the number of real solutions in each region of the parameters."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Unpack

from . import _engine
from ._common import Exact, Limits, Listing, Options, Source, Sources, Status, Variables, assumed
from ._engine import Poly
from ._plot import Ends, pairs
from ._points import Coordinate, Solution, points


@dataclass(frozen=True)
class Optimum:
    """A global optimum.

    value: the infimum or supremum; None if the model is infeasible or the objective unbounded.
    at: a point that attains it, if any does.
    """

    feasible: bool
    value: Coordinate | None
    at: Solution | None
    status: Status

    @property
    def attained(self) -> bool:
        """Whether a point has the value."""
        return self.at is not None

    def __str__(self) -> str:
        if self.value is None:
            return "unbounded" if self.feasible else "infeasible"
        return f"{self.value}, not attained" if self.at is None else f"{self.value} at {self.at}"


def optimum(
    objective: Source, constraints: Sources, digits: int, flags: list[bool], options: Options
) -> Optimum:
    feasible, value, at, status, zero = _engine.optimize(
        objective, constraints, (digits, flags), options
    )
    return Optimum(
        feasible, value and Coordinate(*value), points(at, zero)[0] if at else None, status
    )


def minimize(
    objective: Source,
    constraints: Sources = (),
    *,
    digits: int = 15,
    degrees: bool = False,
    certify: bool = False,
    assumptions: bool = False,
    **options: Unpack[Options],
) -> Optimum:
    """The least value on the real solutions of a model. The keywords are those of `solve`.

    >>> print(minimize("x + 1/x", "x > 0"))
    2 at Solution(x=1)
    """
    constraints = assumed(constraints, objective) if assumptions else constraints
    return optimum(objective, constraints, digits, [True, degrees, certify], options)


def maximize(
    objective: Source,
    constraints: Sources = (),
    *,
    digits: int = 15,
    degrees: bool = False,
    certify: bool = False,
    assumptions: bool = False,
    **options: Unpack[Options],
) -> Optimum:
    """The greatest value, as `minimize` gives the least.

    >>> print(maximize("x", "x^2 < 4"))
    2, not attained
    """
    constraints = assumed(constraints, objective) if assumptions else constraints
    return optimum(objective, constraints, digits, [False, degrees, certify], options)


@dataclass(frozen=True)
class Region:
    """Values of the parameters, and the number of distinct real solutions in their region."""

    sample: tuple[Exact, ...]
    count: int


@dataclass(frozen=True)
class Classification(Listing[Region]):
    """A sequence of `Region`s, at least one for each connected region off the `border`.

    ends: with one parameter, the points between the regions. With two, it shows as a picture.
    """

    params: tuple[str, ...]
    border: tuple[Poly, ...]
    status: Status
    regions: tuple[Region, ...]
    ends: tuple[Coordinate, ...] = field(repr=False)
    _inputs: tuple[str, ...] = field(repr=False, compare=False)

    def _items(self) -> tuple[Region, ...]:
        return self.regions

    def render(
        self, format: str, *, range: Ends | Iterable[Ends] | None = None, **limits: Unpack[Limits]
    ) -> bytes:
        """For two parameters, a "png" or "svg" with a colour for each number of solutions."""
        picture = ((pairs(range), ()), format)
        contents: bytes = _engine.classify(
            self._inputs, (self.params, None, False), picture, limits
        )
        return contents

    def _repr_png_(self) -> bytes | None:
        return self.render("png") if len(self.params) == 2 else None


def classify(
    system: Sources,
    *,
    params: Variables | None = None,
    unknowns: Variables | None = None,
    certify: bool = False,
    **options: Unpack[Options],
) -> Classification:
    """The number of real solutions of a model in each region of its parameters.

    >>> [(region.sample, region.count) for region in classify("x^2 = a", params="a")]
    [((-1,), 0), ((1,), 2)]
    """
    names, border, status, regions, ends, inputs = _engine.classify(
        system, (params, unknowns, certify), None, options
    )
    regions, ends = tuple(Region(*own) for own in regions), tuple(Coordinate(*own) for own in ends)
    return Classification(names, border, status, regions, ends, inputs)
