"""Lattices, and recognizing numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import SupportsIndex, Unpack

from . import _engine
from ._common import Limits, Listing, PolyResult, Status, result


@dataclass(frozen=True)
class Lattice(Listing[tuple[int, ...]]):
    """A sequence of rows that are LLL-reduced, with δ = 0.99 and η = 0.51.

    closest: a vector of the lattice that is closest to the target, if one was given.
    """

    basis: tuple[tuple[int, ...], ...]
    closest: tuple[int, ...] | None
    status: Status = "proved"

    def _items(self) -> tuple[tuple[int, ...], ...]:
        return self.basis


def lll(
    rows: Iterable[Iterable[SupportsIndex]],
    *,
    closest: Iterable[SupportsIndex] | None = None,
    **limits: Unpack[Limits],
) -> Lattice:
    """A reduced basis of the integer combinations of the rows, which need not be independent.

    >>> lll([[1, 0], [1000, 1]]).basis
    ((1, 0), (0, 1))
    """
    if isinstance(rows, str) or isinstance(closest, str):
        raise TypeError("expected lists of integers, and got a string")
    target = None if closest is None else list(closest)
    return Lattice(*_engine.lll([list(row) for row in rows], target, limits))


def recognize(
    digits: str | Decimal | float, *, degree: int = 32, **limits: Unpack[Limits]
) -> PolyResult:
    """A probable minimal polynomial of a number, whose last digit may be off by one.

    Finding none up to the degree raises `GaveUpError`.

    >>> print(recognize("1.6180339887"))
    x^2-x-1
    """
    # The last of the 17 digits of a float is noise.
    text = f"{digits:.14e}" if isinstance(digits, float) else str(digits)
    return result(_engine.recognize(text, degree, limits), "probable")
