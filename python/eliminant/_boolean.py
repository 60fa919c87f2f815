"""Boolean polynomials, which are given and returned as text such as "{1,3}*x*y + x + {2}"."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias, Unpack

from . import _engine
from ._common import Listing, Options, Source, Sources, Status

Order: TypeAlias = Literal["lex", "grlex", "grevlex"]
Invariant: TypeAlias = tuple[int, int, int]


@dataclass(frozen=True)
class BooleanBasis(Listing[str]):
    """A sequence of the elements, by ascending leading monomial, without the equations x² = x."""

    polynomials: tuple[str, ...]
    variables: tuple[str, ...]
    universe: int
    status: Status = "proved"

    def _items(self) -> tuple[str, ...]:
        return self.polynomials

    def __str__(self) -> str:
        return ",\n".join(self.polynomials) or "0"


def boolean_groebner(
    system: Sources,
    *,
    universe: int | None = None,
    order: Order = "lex",
    method: Literal["auto", "f4", "zeros"] = "auto",
    stratified: bool = True,
    **options: Unpack[Options],
) -> BooleanBasis:
    """The basis over the subsets of 1 to `universe`. That is 1 unless given, which is GF(2).

    >>> list(boolean_groebner(["x y + 1", "y + z"]))
    ['z+1', 'y+1', 'x+1']
    """
    return BooleanBasis(
        *_engine.boolean_groebner(system, universe, order, method, stratified, options)
    )


@dataclass(frozen=True)
class BooleanRemainder:
    """A normal form, which is what prints. It is "0" exactly for a member of the ideal."""

    remainder: str
    status: Status = "proved"

    def __str__(self) -> str:
        return self.remainder

    def __bool__(self) -> bool:
        return self.remainder != "0"


def boolean_reduce(
    polynomial: Source,
    system: Sources,
    *,
    universe: int | None = None,
    order: Order = "lex",
    **options: Unpack[Options],
) -> BooleanRemainder:
    """The normal form of a Boolean polynomial by the ideal of a system."""
    return BooleanRemainder(_engine.boolean_reduce(polynomial, system, universe, order, options))


@dataclass(frozen=True)
class Search:
    """The tree of Inoue's algorithm.

    invariant: its nodes, leaves and depth; None if there are more solutions than the limit.
    tree, dot: the tree as text and for Graphviz, if it was asked for.
    """

    invariant: Invariant | None
    tree: str | None = field(repr=False)
    dot: str | None = field(repr=False)


@dataclass(frozen=True)
class BooleanSolutions(Search, Listing[tuple[int, ...]]):
    """A sequence of solutions, which is all of them unless `invariant` is None.

    Each has the element of each variable; in a universe of one, the value 0 or 1.
    """

    solutions: tuple[tuple[int, ...], ...]
    variables: tuple[str, ...]
    status: Status = "proved"

    def _items(self) -> tuple[tuple[int, ...], ...]:
        return self.solutions


def boolean_solve(
    system: Sources,
    *,
    universe: int | None = None,
    limit: int = 1000,
    tree: bool = False,
    **options: Unpack[Options],
) -> BooleanSolutions:
    """The solutions in which each variable is a set of one element; over GF(2), all solutions.

    >>> list(boolean_solve("x y + x + y + 1"))
    [(0, 1), (1, 0), (1, 1)]
    """
    (invariant, text, dot), *rest = _engine.boolean_solve(system, universe, limit, tree, options)
    return BooleanSolutions(invariant, text, dot, *rest)
