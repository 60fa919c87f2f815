"""Points in boxes, and the exact form of all of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ._common import Exact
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


def points(boxes: Any, zero: Poly) -> tuple[Solution, ...]:
    """The engine's points, in the ring of `zero`."""
    names, symbols = zero.variables, tuple(zero._symbols)
    return tuple(
        Solution(names, tuple([Coordinate(*own) for own in box]), is_real, multiplicity, symbols)
        for box, is_real, multiplicity in boxes
    )
