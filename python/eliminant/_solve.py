"""Solutions of systems and models, and roots."""

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import zip_longest
from typing import Any, Literal, Unpack, overload

from . import _engine, _latex, _spread
from ._common import (
    Limits,
    Listing,
    Number,
    Options,
    Source,
    Sources,
    Status,
    Variables,
    assumed,
    refuse,
)
from ._engine import Poly
from ._errors import InputError
from ._formulas import Part, part
from ._ideals import Component, component
from ._points import Coordinate, Representation, Solution, points


@dataclass(frozen=True)
class Solutions(Listing[Solution]):
    """A sequence of `Solution`s. If there are infinitely many, using it as one is an error.

    dimension: that of the complex solutions; -1 if there are none.
    degree: their number with multiplicity, if they are finitely many.
    free: as many variables as the dimension, almost all values of which extend to a solution.
    existence: the status of each point being a solution; `status` also covers that none is missing.
    components: those of infinitely many complex solutions, if they are small or were asked for.
    samples: then over the rationals, a real solution on each connected part of all.
    finite: whether the samples are all real solutions. If so, they are also the sequence.
    """

    variables: tuple[str, ...]
    status: Status
    dimension: int
    degree: int
    free: tuple[str, ...]
    _exact: Representation | Callable[[], Representation | None] | None = field(
        repr=False, compare=False
    )
    _points: tuple[Solution, ...] = field(repr=False)
    _is_described: bool = field(default=False, repr=False)
    existence: Status = field(default="probable", compare=False)
    components: tuple[Component, ...] | None = field(default=None, repr=False, compare=False)
    samples: tuple[Solution, ...] | None = field(default=None, repr=False, compare=False)
    finite: bool | None = field(default=None, repr=False, compare=False)
    _parts: Callable[[], tuple[Part, ...]] = field(default=tuple, repr=False, compare=False)

    @cached_property
    def representation(self) -> Representation | None:
        """All solutions exactly, if they are finitely many and some.

        Over the rationals it is computed on first use, which can take far longer than the points.
        """
        return self._exact() if callable(self._exact) else self._exact

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The same by irreducible parts, in square roots where they suffice; also on first use."""
        return self._parts()

    @property
    def _is_listed(self) -> bool:
        return self.dimension <= 0 or self._is_described

    def _items(self) -> tuple[Solution, ...]:
        # An empty list would pass for "no solution".
        if not self._is_listed:
            raise ValueError(str(self))
        return self._points

    def __str__(self) -> str:
        if not self._is_listed:
            free = ", ".join(self.free)
            free += f"; one of the real `samples`: {self.samples[0]}" if self.samples else ""
            return (
                f"the solutions have dimension {self.dimension}, and cannot be listed; free: {free}"
            )
        return "\n".join(map(repr, self._points)) or "no solution"

    def to_sympy(self) -> list[dict[Any, Any]]:
        """A dictionary for each solution, as SymPy's `solve` has with `dict=True`.

        A rational value is exact; any other is a `Float` with the digits that were asked for.
        """
        return [point.to_sympy() for point in self]

    def __repr__(self) -> str:
        shown = str(list(self._points)) if self._is_listed else f"free={self.free}"
        size = f"dimension={self.dimension}, degree={self.degree}"
        return f"Solutions({shown}, status={self.status!r}, {size})"


@dataclass(frozen=True, repr=False)
class Formulas:
    """The solutions for almost all values of the parameters. It shows as formulas in a notebook.

    dimension, degree, free, representation: as for `Solutions`.
    assumes: the polynomials that were divided by. Other values may be special too; see `cases`.
    names: what the values of a part stand for: each unknown, or an angle's cosine and sine.
    parts: if the solutions are finitely many, their irreducible parts.
    """

    variables: tuple[str, ...]
    params: tuple[str, ...]
    status: Status
    dimension: int
    degree: int
    free: tuple[str, ...]
    assumes: tuple[Poly, ...]
    representation: Representation | None
    names: tuple[str, ...]
    parts: tuple[Part, ...]
    _inputs: tuple[str, ...]
    _zero: Poly

    def _lines(self) -> list[str]:
        return [line for own in self.parts for line in own.lines(self.names)]

    def __str__(self) -> str:
        if self.dimension > 0:
            return f"the solutions have dimension {self.dimension}; free: {', '.join(self.free)}"
        return "\n\n".join("\n".join(own.lines(self.names)) for own in self.parts) or "no solution"

    def __repr__(self) -> str:
        return f"Formulas({self._lines()}, status={self.status!r}, dimension={self.dimension})"

    def _repr_latex_(self) -> str | None:
        return _latex.display(self._lines())

    def to_sympy(self) -> list[dict[Any, Any]]:
        """A dictionary for each solution, as SymPy's `solve` has with `dict=True`.

        Under the conditions of a model, a value is a `Piecewise`.
        """
        from ._sympy import solutions

        if self.dimension > 0:
            raise ValueError(str(self))
        symbols = self._zero._symbols[: len(self.variables)]
        return [point for own in self.parts for point in solutions(own, self.names, symbols)]

    def at(
        self,
        values: Mapping[Any, Number],
        *,
        digits: int = 15,
        complex: bool = False,
        **limits: Unpack[Limits],
    ) -> Solutions:
        """The solutions at numbers for all parameters. They are right at special values too.

        >>> print(solve("a x^2 = b", unknowns="x").at({"a": 4, "b": 1}))
        Solution(x=-1/2)
        Solution(x=1/2)
        """
        given = {str(name): value for name, value in values.items()}
        if set(given) != set(self.params):
            raise InputError(f"give one number for each of: {', '.join(self.params)}")
        equations = [f"{name} = {Poly(value)}" for name, value in given.items()]
        inputs: list[Source] = [self._zero, *self._inputs, *equations]
        ring = self._zero.variables
        found = solve(
            inputs,
            digits=digits,
            complex=complex,
            variables=ring,
            modulus=self._zero.modulus,
            **limits,
        )
        count = len(self.variables)

        def shortened(own: Solution) -> Solution:
            coordinates, symbols = own.coordinates[:count], own._symbols[:count]
            return Solution(self.variables, coordinates, own.is_real, own.multiplicity, symbols)

        listed, samples = (
            tuple(map(shortened, found._points)),
            found.samples and tuple(map(shortened, found.samples)),
        )
        return replace(
            found,
            variables=self.variables,
            _points=listed,
            samples=samples,
            components=None,
            _exact=None,
            _parts=tuple,
        )


@overload
def solve(
    system: Sources,
    *,
    digits: int = ...,
    complex: bool = ...,
    certify: bool = ...,
    describe: bool = ...,
    method: Literal["auto", "exact", "numeric"] = ...,
    any: bool = ...,
    degrees: bool = ...,
    assumptions: bool = ...,
    executor: Executor | None = ...,
    tasks: int = ...,
    **options: Unpack[Options],
) -> Solutions: ...
@overload
def solve(
    system: Sources,
    *,
    params: Variables | None = ...,
    unknowns: Variables | None = ...,
    certify: bool = ...,
    assumptions: bool = ...,
    executor: Executor | None = ...,
    tasks: int = ...,
    **options: Unpack[Options],
) -> Formulas: ...
def solve(
    system: Sources,
    *,
    params: Variables | None = None,
    unknowns: Variables | None = None,
    digits: int = 15,
    complex: bool = False,
    certify: bool = False,
    describe: bool = False,
    method: Literal["auto", "exact", "numeric"] = "auto",
    any: bool = False,
    degrees: bool = False,
    assumptions: bool = False,
    executor: Executor | None = None,
    tasks: int = _spread.TASKS,
    **options: Unpack[Options],
) -> Solutions | Formulas:
    """The real solutions, each in a box that holds no other; modulo a prime, those in its field.

    The system may be a model, with inequalities, `!=`, division, roots, `abs` and angles.

    params, unknowns: name either, and the result is `Formulas` in the parameters.
    complex: list the solutions that are not real too, after the real ones.
    certify: get the status "proved", which can take many times longer.
    describe: for infinitely many, find components and samples; modulo a prime, all in its field.
    method: the route to the points, which do not depend on it.
    any: for infinitely many, stop at the first sample.
    degrees: give angles in degrees.
    assumptions: take those of SymPy's symbols on their signs for conditions.
    executor: runs the paths or the primes, in `tasks` tasks at a time.

    >>> print(solve(["x^2 + y^2 = 1", "2y = 1"], digits=6))
    Solution(x=-0.866025, y=1/2)
    Solution(x=0.866025, y=1/2)
    >>> print(solve("a x + y = 1, x = b y", params="a, b"))
    x = b/(a*b+1)
    y = 1/(a*b+1)
    """
    system, spread = (
        assumed(system) if assumptions else system,
        _spread.primes(executor, tasks, options),
    )
    if params is not None or unknowns is not None:
        refuse(method=method != "auto", describe=describe, any=any)
        found = _engine.formulas(system, (params, unknowns, certify), spread, options)
        fields = list(found)
        fields[7], fields[9] = found[7] and Representation(*found[7]), tuple(map(part, found[9]))
        return Formulas(*fields)
    points_only = options.get("modulus") is None
    flags = (complex, certify, describe, points_only, False, any, degrees)
    found = _engine.solve(system, (digits, method, flags), spread, options)
    names, status, existence, dimension, degree, free, exact = found[:7]
    boxes, residues, multiplicities, components, samples, inputs, zero = found[8:]
    listed = list(points(boxes, zero))
    for point, multiplicity in zip_longest(residues, multiplicities):
        coordinates = tuple(Coordinate(("", ""), (value, value), (0, 0)) for value in point)
        listed.append(Solution(names, coordinates, False, multiplicity, tuple(zero._symbols)))
    exact = exact and Representation(*exact)
    parts: Callable[[], tuple[Part, ...]] = tuple
    if inputs is not None and dimension == 0:
        later: Options = {**options, "variables": names, "timeout": None}
        parts = partial(_parts, (zero, *inputs), certify, later)
        exact = partial(_representation, (zero, *inputs), certify, later) if points_only else exact
    is_listed, finite = describe and zero.modulus is not None, None
    if samples is not None:
        samples, finite = points(samples[0], zero), samples[1] or (None if any else False)
        if finite and (describe or inputs is None):
            listed, is_listed = list(samples), True
    components = components and tuple(component(own, zero) for own in components)
    described: list[Any] = [components, samples, finite, parts]
    return Solutions(
        names,
        status,
        dimension,
        degree,
        free,
        exact,
        tuple(listed),
        is_listed,
        existence,
        *described,
    )


def _exactly(system: Sources, certify: bool, formulas: bool, options: Options) -> Any:
    flags = (False, certify, False, False, formulas, False, False)
    return _engine.solve(system, (1, "exact", flags), None, options)


def _representation(system: Sources, certify: bool, options: Options) -> Representation | None:
    exact = _exactly(system, certify, False, options)[6]
    return Representation(*exact) if exact else None


def _parts(system: Sources, certify: bool, options: Options) -> tuple[Part, ...]:
    return tuple(map(part, _exactly(system, certify, True, options)[7]))


@dataclass(frozen=True, repr=False)
class Root(Coordinate):
    """A `Coordinate` with a multiplicity."""

    multiplicity: int

    def __repr__(self) -> str:
        return f"Root({self}, multiplicity={self.multiplicity})"


@dataclass(frozen=True)
class Roots(Listing[Root]):
    """A sequence of the distinct `Root`s, in ascending order."""

    roots: tuple[Root, ...]
    status: Status = "proved"

    def _items(self) -> tuple[Root, ...]:
        return self.roots

    def to_sympy(self) -> list[Any]:
        """The `Coordinate.to_sympy()` of each."""
        return [root.to_sympy() for root in self.roots]


def roots(
    polynomial: Source, *, digits: int = 15, complex: bool = False, **options: Unpack[Options]
) -> Roots:
    """The real roots of a polynomial in one variable, or with `complex` all.

    >>> [root.value for root in roots("(x^2 - 2) (2x - 1)", digits=5)]
    [-1.4142, Fraction(1, 2), 1.4142]
    """
    return Roots(tuple([Root(*own) for own in _engine.roots(polynomial, digits, complex, options)]))
