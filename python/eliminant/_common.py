"""What all functions share: the types of inputs, the options, and the simplest results."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Protocol, TypeAlias, TypedDict, TypeVar, overload

from . import _engine
from ._engine import Poly
from ._errors import InputError

Item = TypeVar("Item")


class Expression(Protocol):
    """An expression, equation or polynomial of SymPy."""

    def atoms(self) -> Any: ...


Status: TypeAlias = Literal["proved", "probable"]
Exact: TypeAlias = int | Fraction
Number: TypeAlias = int | Fraction | Decimal | float | str
Source: TypeAlias = Poly | Number | Expression
Sources: TypeAlias = Source | Iterable[Source]
Variable: TypeAlias = str | Poly | Expression
Variables: TypeAlias = Variable | Iterable[Variable]


class Limits(TypedDict, total=False):
    """Keywords of every function. None of them changes an answer.

    threads: how many to use; one for each core unless given.
    seed: the seed of every random choice.
    timeout: seconds until `TimeLimitError`.
    max_memory: bytes that the whole process may hold before `MemoryLimitError`.
    """

    threads: int | None
    seed: int | None
    timeout: float | None
    max_memory: int | None


class Options(Limits, total=False):
    """`Limits`, and the keywords that choose the ring.

    variables: all of them, from the greatest down. Otherwise they are in natural order.
    modulus: a prime of any size. Otherwise coefficients are rational.
    extension: an irreducible polynomial whose root joins the field, such as "a^2 - 2"; or
        algebraic numbers of SymPy. Those that occur in the input join it by themselves.
    """

    variables: Variables | None
    modulus: int | None
    extension: Sources | None


class Listing(Sequence[Item]):
    """A result that is a sequence of its main items."""

    def _items(self) -> tuple[Item, ...]:
        raise NotImplementedError

    def __len__(self) -> int:
        return len(self._items())

    def __iter__(self) -> Iterator[Item]:
        return iter(self._items())

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Item, ...]: ...
    def __getitem__(self, index: int | slice) -> Item | tuple[Item, ...]:
        return self._items()[index]


class PolyResult(Poly):
    """A `Poly` that is the whole result of a function.

    status: how far it can be trusted.
    cofactors: for `reduce(..., cofactors=True)`, a factor for each polynomial of the system.
    denominator, assumes: for `reduce` with parameters, what the polynomial is to be divided by,
        and the irreducible polynomials that must not vanish.
    """

    status: Status = "proved"
    cofactors: tuple[Poly, ...] | None = None
    denominator: Poly | int = 1
    assumes: tuple[Poly, ...] = ()


def result(poly: Poly, status: Status, cofactors: tuple[Poly, ...] | None = None) -> PolyResult:
    found = PolyResult(poly)
    found.status, found.cofactors = status, cofactors
    return found


def refuse(**keywords: object) -> None:
    for name in (name for name, is_set in keywords.items() if is_set):
        raise InputError(f"`{name}` cannot be used with parameters")


SIGNS = {
    "positive": ">",
    "negative": "<",
    "nonnegative": ">=",
    "nonpositive": "<=",
    "nonzero": "!=",
}


def assumed(system: Any, *others: Any) -> list[Source]:
    """The system, and the conditions that SymPy's symbols in it and in `others` carry."""
    is_list = isinstance(system, Iterable) and not isinstance(system, str)
    items = list(system) if is_list else [system]
    symbols = {own for item in (*items, *others) for own in getattr(item, "free_symbols", ())}
    for own in sorted(symbols, key=str):
        signs = [sign for name, sign in SIGNS.items() if getattr(own, f"is_{name}")]
        items += [f"{own} {sign} 0" for sign in signs[:1]]
    return items


def variables(
    names: str, *, modulus: int | None = None, extension: Sources | None = None
) -> tuple[Poly, ...]:
    """The variables with these names, from the greatest down, to build polynomials from.

    >>> x, y = variables("x, y")
    >>> print((x + y) ** 2)
    x^2+2*x*y+y^2
    """
    ring = Poly(0, variables=names, modulus=modulus, extension=extension)
    options = {"variables": names, "modulus": modulus, "extension": extension}
    found: tuple[Poly, ...] = _engine.polys(ring.variables, options)
    return found
