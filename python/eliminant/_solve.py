"""Solutions of systems, and roots."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import zip_longest
from typing import Any, Literal, TypeAlias, Unpack

from . import _engine, _spread
from ._common import Exact, Listing, Options, Source, Sources, Status
from ._engine import Poly

Value: TypeAlias = Exact | float | complex
Range: TypeAlias = tuple[Exact, Exact]


@dataclass(frozen=True)
class Coordinate:
    """A number in a closed box of the complex plane. It prints with the digits that were asked for.

    real, imaginary: the least and the greatest part, exactly.
    """

    _decimals: tuple[str, str] = field(repr=False)
    real: Range
    imaginary: Range

    @property
    def value(self) -> Value:
        """An `int` or a `Fraction` if it is known to be one; else a `float` or a `complex`."""
        if self.imaginary != (0, 0):
            return complex(*map(float, self._decimals))
        return self.real[0] if self.real[0] == self.real[1] else float(self._decimals[0])

    def to_sympy(self) -> Any:
        """A `Rational` if it is known to be one; else `Float`s with the digits asked for."""
        from ._sympy import decimal, number

        if self.imaginary == (0, 0) and self.real[0] == self.real[1]:
            return number(self.real[0])
        return decimal(*self._decimals)

    def __str__(self) -> str:
        real, imaginary = self._decimals
        if self.imaginary != (0, 0):
            return f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}j"
        return str(Poly(self.real[0])) if self.real[0] == self.real[1] else real


@dataclass(frozen=True, repr=False)
class Solution(Mapping[str, Value]):
    """One solution, as a mapping from each variable to its `Coordinate.value`."""

    variables: tuple[str, ...]
    coordinates: tuple[Coordinate, ...]
    is_real: bool
    multiplicity: int | None
    _symbols: tuple[Any, ...] = field(default=(), compare=False)

    def to_sympy(self) -> dict[Any, Any]:
        """Each symbol with its `Coordinate.to_sympy()`."""
        from ._sympy import symbol_of

        pairs = zip(self._symbols or self.variables, self.coordinates, strict=True)
        return {symbol_of(own): coordinate.to_sympy() for own, coordinate in pairs}

    @property
    def point(self) -> tuple[Value, ...]:
        """The values in the sequence of the variables."""
        return tuple(coordinate.value for coordinate in self.coordinates)

    @property
    def box(self) -> tuple[Range, ...]:
        """The exact bounds of each real part."""
        return tuple(coordinate.real for coordinate in self.coordinates)

    def __getitem__(self, variable: object) -> Value:
        return dict(zip(self.variables, self.coordinates, strict=True))[str(variable)].value

    def __iter__(self) -> Iterator[str]:
        return iter(self.variables)

    def __len__(self) -> int:
        return len(self.variables)

    def __repr__(self) -> str:
        pairs = zip(self.variables, self.coordinates, strict=True)
        return f"Solution({', '.join(f'{name}={value}' for name, value in pairs)})"


@dataclass(frozen=True)
class Representation:
    """All solutions exactly: at each root of `minimal`, the `numerators` over the `denominator`.

    form: a linear form in the variables, whose value at a solution is that root.
    """

    form: Poly
    minimal: Poly
    denominator: Poly
    numerators: tuple[Poly, ...]


@dataclass(frozen=True)
class Solutions(Listing[Solution]):
    """A sequence of `Solution`s. If there are infinitely many, using it as one is an error.

    dimension: that of the complex solutions; -1 if there are none.
    degree: their number with multiplicity, if they are finitely many.
    free: as many variables as the dimension, almost all values of which extend to a solution.
    existence: the status of each point being a solution; `status` also covers that none is missing.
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

    @cached_property
    def representation(self) -> Representation | None:
        """All solutions exactly, if they are finitely many and some.

        Over the rationals it is computed on first use, which can take far longer than the points.
        """
        return self._exact() if callable(self._exact) else self._exact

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


def solve(
    system: Sources,
    *,
    digits: int = 15,
    complex: bool = False,
    certify: bool = False,
    describe: bool = False,
    method: Literal["auto", "exact", "numeric"] = "auto",
    executor: Executor | None = None,
    tasks: int = _spread.TASKS,
    **options: Unpack[Options],
) -> Solutions:
    """The real solutions, each in a box that holds no other; modulo a prime, those in its field.

    complex: list the solutions that are not real too, after the real ones.
    certify: get the status "proved", which can take many times longer.
    describe: modulo a prime, list them even if its closure has infinitely many.
    method: the route to the points, which do not depend on it.
    executor: runs the paths or the primes, in `tasks` tasks at a time.

    >>> print(solve(["x^2 + y^2 = 1", "2y = 1"], digits=6))
    Solution(x=-0.866025, y=1/2)
    Solution(x=0.866025, y=1/2)
    """
    points_only = options.get("modulus") is None
    request = (digits, method, (complex, certify, describe, points_only))
    found = _engine.solve(system, request, _spread.primes(executor, tasks, options), options)
    names, status, existence, dimension, degree, free, exact = found[:7]
    boxes, residues, multiplicities, inputs, zero = found[7:]
    symbols = zero._symbols
    points = [
        Solution(names, tuple([Coordinate(*own) for own in box]), is_real, multiplicity, symbols)
        for box, is_real, multiplicity in boxes
    ]
    for point, multiplicity in zip_longest(residues, multiplicities):
        coordinates = tuple(Coordinate(("", ""), (value, value), (0, 0)) for value in point)
        points.append(Solution(names, coordinates, False, multiplicity, symbols))
    exact = exact and Representation(*exact)
    if points_only and dimension == 0:
        later: Options = {**options, "variables": names, "timeout": None}
        exact = partial(_representation, (zero, *inputs), certify, later)
    listed = (tuple(points), describe)
    return Solutions(names, status, dimension, degree, free, exact, *listed, existence)


def _representation(system: Sources, certify: bool, options: Options) -> Representation | None:
    request = (1, "exact", (False, certify, False, False))
    exact = _engine.solve(system, request, None, options)[6]
    return Representation(*exact) if exact else None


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
