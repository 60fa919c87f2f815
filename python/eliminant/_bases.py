"""Gröbner bases and elimination."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, Unpack

from . import _engine, _latex, _spread
from ._common import (
    Limits,
    Listing,
    Options,
    PolyResult,
    Source,
    Sources,
    Status,
    Variable,
    Variables,
    refuse,
    result,
)
from ._engine import Poly

BasisMethod: TypeAlias = Literal["auto", "f4", "fglm", "prs", "numeric"]
EliminationMethod: TypeAlias = BasisMethod | Literal["resultant", "interpolation"]


@dataclass(frozen=True)
class Basis(Listing[Poly]):
    """A reduced Gröbner basis: a sequence of `Poly`s, by ascending leading monomial.

    They are monic modulo a prime, and otherwise have coprime whole coefficients.

    dimension: that of the complex solutions; -1 if there are none.
    degree: their number with multiplicity, if they are finitely many.
    cofactors: if asked for, a row for each element, with a factor for each input.
    steps: the stages of an elimination, for people to read.
    params, assumes: the last variables, for almost all values of which it holds, and the
        polynomials in them that were divided by.
    """

    polynomials: tuple[Poly, ...]
    status: Status
    variables: tuple[str, ...]
    modulus: int | None
    order: str
    dimension: int
    degree: int
    cofactors: tuple[tuple[Poly, ...], ...] | None = field(repr=False, compare=False)
    steps: tuple[str, ...] = field(repr=False, compare=False)
    _zero: Poly | None = field(default=None, repr=False, compare=False)
    params: tuple[str, ...] = field(default=(), repr=False)
    assumes: tuple[Poly, ...] = field(default=(), repr=False, compare=False)

    @property
    def extension(self) -> Poly | None:
        """The minimal polynomial of the generator, or None if the field is no extension."""
        return None if self._zero is None else self._zero.extension

    def _items(self) -> tuple[Poly, ...]:
        return self.polynomials

    def __str__(self) -> str:
        return ",\n".join(map(str, self.polynomials)) or "0"

    def _repr_latex_(self) -> str | None:
        return _latex.display(self.polynomials)

    def reduce(self, polynomial: Source, **limits: Unpack[Limits]) -> PolyResult:
        """The normal form, which is zero exactly if the polynomial is in the ideal."""
        options = {**limits, "variables": self.variables, "modulus": self.modulus}
        if self.params:
            # A multiple of an element changes nothing, and shows all parameters.
            shown = [f"({own})*{'*'.join(self.params)}" for own in self.polynomials[:1]]
            return remainder(
                polynomial,
                (*self.polynomials, *shown),
                self.order,
                (self.params, None, False),
                options,
                self.status,
            )
        if self._zero is not None:
            options["extension"] = self._zero._generator or self.extension
        return result(
            _engine.normal_form(polynomial, self.polynomials, self.order, options), self.status
        )

    def to_sympy(self) -> list[Any]:
        """The elements as SymPy expressions."""
        return [element.to_sympy() for element in self.polynomials]


def remainder(
    polynomial: Source,
    system: Sources,
    order: str,
    roles: tuple[object, object, bool],
    options: Mapping[str, object],
    earlier: Status = "proved",
) -> PolyResult:
    numerator, status, *rest = _engine.generic_reduce(polynomial, system, order, roles, options)
    found = result(numerator, status if earlier == "proved" else earlier)
    found.denominator, found.assumes = rest
    return found


def groebner(
    system: Sources,
    *,
    params: Variables | None = None,
    unknowns: Variables | None = None,
    order: str = "grevlex",
    method: BasisMethod = "auto",
    certify: bool = False,
    cofactors: bool = False,
    precision: int | None = None,
    executor: Executor | None = None,
    tasks: int = _spread.TASKS,
    **options: Unpack[Options],
) -> Basis:
    """The reduced Gröbner basis.

    params, unknowns: name either, for the basis over the fractions in the parameters.
    order: "grevlex", "grlex", "lex", or blocks such as "lex:2,grevlex".
    certify: get the status "proved", which can take many times longer.
    cofactors: also write each element as a combination of the inputs.
    precision: the digits of the method "numeric", which are otherwise automatic.
    executor: runs the primes of a basis over the rationals, in `tasks` tasks at a time.

    >>> print(groebner(["x^2 + y^2 = 1", "x = 2y"], order="lex"))
    5*y^2-1,
    x-2*y
    """
    request, spread = (
        (method, certify, precision, cofactors),
        _spread.primes(executor, tasks, options),
    )
    if params is not None or unknowns is not None:
        refuse(method=method != "auto", cofactors=cofactors, precision=precision)
        return Basis(
            *_engine.generic_basis(
                system, order, None, (params, unknowns, certify), spread, options
            )
        )
    return Basis(*_engine.groebner(system, order, request, spread, options))


def reduce(
    polynomial: Source,
    system: Sources,
    *,
    params: Variables | None = None,
    unknowns: Variables | None = None,
    order: str = "grevlex",
    method: BasisMethod = "auto",
    certify: bool = False,
    cofactors: bool = False,
    precision: int | None = None,
    **options: Unpack[Options],
) -> PolyResult:
    """The normal form of a polynomial by the ideal of a system.

    The keywords are those of `groebner`. For many polynomials, use `Basis.reduce`.

    >>> print(reduce("x^3", ["x^2 - y", "y - 2"]))
    2*x
    """
    if params is not None or unknowns is not None:
        refuse(method=method != "auto", cofactors=cofactors, precision=precision)
        return remainder(polynomial, system, order, (params, unknowns, certify), options)
    request = (method, certify, precision, cofactors)
    return result(*_engine.reduce(polynomial, system, order, request, options))


def eliminate(
    system: Sources,
    eliminated: Variables,
    *,
    params: Variables | None = None,
    unknowns: Variables | None = None,
    method: EliminationMethod = "auto",
    certify: bool = False,
    cofactors: bool = False,
    precision: int | None = None,
    executor: Executor | None = None,
    tasks: int = _spread.TASKS,
    **options: Unpack[Options],
) -> Basis:
    """The grevlex basis of all consequences that lack some variables.

    The keywords are those of `groebner`.

    >>> print(eliminate(["x - t^2", "y - t^3"], ["t"]))
    x^3-y^2
    """
    request, spread = (
        (method, certify, precision, cofactors),
        _spread.primes(executor, tasks, options),
    )
    if params is not None or unknowns is not None:
        refuse(method=method != "auto", cofactors=cofactors, precision=precision)
        return Basis(
            *_engine.generic_basis(
                system, "grevlex", eliminated, (params, unknowns, certify), spread, options
            )
        )
    return Basis(*_engine.eliminate(system, eliminated, request, spread, options))


def implicitize(
    coordinates: Sources | Mapping[Variable, Source] | Mapping[str, Source],
    *,
    method: EliminationMethod = "auto",
    certify: bool = False,
    precision: int | None = None,
    executor: Executor | None = None,
    tasks: int = _spread.TASKS,
    **options: Unpack[Options],
) -> Basis:
    """The equations of a curve or a surface. The keywords are those of `groebner`.

    coordinates: equations such as "x = 2t/(1 + t^2)", or a mapping from names to values.

    >>> print(implicitize({"x": "(1 - t^2)/(1 + t^2)", "y": "2t/(1 + t^2)"}))
    x^2+y^2-1
    """
    request, spread = (method, certify, precision, False), _spread.primes(executor, tasks, options)
    if not isinstance(coordinates, Mapping):
        return Basis(*_engine.implicitize(coordinates, None, request, spread, options))
    names, values = list(coordinates), list(coordinates.values())
    return Basis(*_engine.implicitize(names, values, request, spread, options))


def implicitize_patches(
    text: str,
    *,
    method: EliminationMethod = "auto",
    certify: bool = False,
    **limits: Unpack[Limits],
) -> list[Basis]:
    """The equations in x, y and z of each Bézier patch of a text in Newell's format or in BPT."""
    return [Basis(*own) for own in _engine.patches(text, (method, certify, None, False), limits)]
