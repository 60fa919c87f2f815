"""GCDs, factors and resultants."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, Unpack

from . import _engine, _latex
from ._common import (
    Exact,
    Number,
    Options,
    PolyResult,
    Source,
    Sources,
    Status,
    Variable,
    Variables,
)
from ._engine import Poly

Method: TypeAlias = Literal["auto", "numeric"]


@dataclass(frozen=True)
class Gcd:
    """A greatest common divisor, which is what prints, and each input divided by it."""

    gcd: Poly
    cofactors: tuple[Poly, ...]
    status: Status = "proved"

    def __str__(self) -> str:
        return str(self.gcd)

    def _repr_latex_(self) -> str | None:
        return self.gcd._repr_latex_()

    def to_sympy(self) -> Any:
        """The divisor as a SymPy expression."""
        return self.gcd.to_sympy()


def gcd(
    *polynomials: Sources,
    method: Method = "auto",
    precision: int | None = None,
    **options: Unpack[Options],
) -> Gcd:
    """The greatest common divisor of the arguments, or of a list.

    >>> print(gcd("x^2 - y^2", "x^3 - y^3"))
    x-y
    """
    return Gcd(*_engine.gcd(polynomials, method, precision, options))


@dataclass(frozen=True)
class Factorization:
    """A number times powers of polynomials. `factors` pairs each with its multiplicity.

    unit: the number. It is a `Poly` if it involves the generator of an extension.
    """

    unit: Exact | Poly
    factors: tuple[tuple[Poly, int], ...]
    status: Status = "proved"

    def __str__(self) -> str:
        parts = [] if self.unit == 1 and self.factors else [str(Poly(self.unit))]
        for base, multiplicity in self.factors:
            text = str(base) if str(base) in base.variables else f"({base})"
            parts.append(f"{text}^{multiplicity}" if multiplicity > 1 else text)
        return " * ".join(parts)

    def _repr_latex_(self) -> str | None:
        return _latex.display([str(self)])

    def to_sympy(self) -> Any:
        """The product as a SymPy expression, not expanded."""
        from ._sympy import product

        return product(self.unit, self.factors)


def factor(
    polynomial: Source,
    *,
    squarefree: bool = False,
    method: Method = "auto",
    precision: int | None = None,
    **options: Unpack[Options],
) -> Factorization:
    """The irreducible factors, or with `squarefree` one factor for each multiplicity.

    >>> print(factor("2x^3 - 2x y^2"))
    2 * x * (x-y) * (x+y)
    """
    return Factorization(*_engine.factor(polynomial, squarefree, method, precision, options))


@dataclass(frozen=True)
class AbsoluteFactorization:
    """A number times classes of conjugate factors.

    factors: triples of a factor, its multiplicity, and a minimal polynomial or None. A class has
        one factor for each root of that polynomial, with the root in place of the generator.
    generator: the name of a new variable.
    """

    unit: Exact
    factors: tuple[tuple[Poly, int, Poly | None], ...]
    generator: str
    status: Status = "proved"


def factor_absolute(
    polynomial: Source,
    *,
    method: Method = "auto",
    precision: int | None = None,
    **options: Unpack[Options],
) -> AbsoluteFactorization:
    """The factors over the algebraic numbers.

    >>> factor_absolute("x^2 + y^2").factors[0][2]
    Poly("a^2+1")
    """
    return AbsoluteFactorization(*_engine.factor_absolute(polynomial, method, precision, options))


def resultant(
    left: Source, right: Source, variable: Variable | None = None, **options: Unpack[Options]
) -> PolyResult:
    """Sylvester's determinant. The variable may be left out if there is no other.

    >>> print(resultant("x^2 + y^2 - 4", "y - x^2", "y"))
    x^4+x^2-4
    """
    return PolyResult(_engine.resultant((left, right), variable, options))


def discriminant(
    polynomial: Source, variable: Variable | None = None, **options: Unpack[Options]
) -> PolyResult:
    """The discriminant. The variable may be left out if there is no other.

    >>> print(discriminant("a x^2 + b x + c", "x"))
    b^2-4*a*c
    """
    return PolyResult(_engine.resultant((polynomial,), variable, options))


@dataclass(frozen=True)
class Approximation:
    """Each input is exactly its cofactor times `gcd`, plus its perturbation.

    That is what is proved. A higher degree or a smaller change may exist.

    tolerance: the greatest change to a coefficient.
    digits: the positions of the wrong digits, if a base was given.
    candidates: what was found for each degree, from the highest down.
    """

    gcd: Poly
    cofactors: tuple[Poly, ...]
    perturbations: tuple[Poly, ...]
    tolerance: Exact
    digits: tuple[int, ...]
    candidates: tuple["Approximation", ...] = field(default=(), repr=False)
    status: Status = "proved"

    def __str__(self) -> str:
        return str(self.gcd)


def approx_gcd(
    *polynomials: Sources,
    tolerance: Number | None = None,
    base: int | None = None,
    digits: Iterable[int] = (),
    degree: int | None = None,
    content: Variables | None = None,
    method: Literal["auto", "digitwise"] = "auto",
    real: bool = False,
    **options: Unpack[Options],
) -> Approximation:
    """A common factor of polynomials near the given ones. Finding none raises `GaveUpError`.

    tolerance: the greatest change to a coefficient.
    base, digits: allow errors only in these digits, from 0; with no digits they are searched for.
    degree: that of the factor; otherwise the highest that is found.
    content: write one polynomial as a product with a factor that lacks these variables.
    real: allow fractions in the result for whole inputs.

    >>> print(approx_gcd("20x^2 + 18x - 27", "29x^2 + 61x + 19", tolerance=2))
    4*x+7
    """
    errors = {
        "tolerance": tolerance,
        "base": base,
        "digits": list(digits),
        "degree": degree,
        "content": content,
        "method": method,
        "real": real,
    }
    best, candidates = _engine.approx_gcd(polynomials, errors, options)
    return replace(
        Approximation(*best), candidates=tuple(Approximation(*own) for own in candidates)
    )
