"""Polynomials in FLINT, random ones, and their text."""

import itertools
import random
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

# FLINT has a class for each kind of ring, with no common base.
Poly = Any

sys.set_int_max_str_digits(0)


class Ring:
    def __init__(self, count: int, modulus: int) -> None:
        import flint

        self.names, self.modulus = tuple(f"x{index}" for index in range(count)), modulus
        self.context: Any
        if not modulus:
            self.context = flint.fmpz_mpoly_ctx.get(self.names, "degrevlex")
        else:
            kind: Any = flint.nmod_mpoly_ctx if modulus < 2**31 else flint.fmpz_mod_mpoly_ctx
            self.context = kind.get(self.names, ordering="degrevlex", modulus=modulus)

    def of(self, monomials: Iterable[Sequence[int]], generator: random.Random, bits: int) -> Poly:
        """These monomials with random coefficients, which can be zero only modulo a prime."""
        signed = (
            generator.choice([-1, 1]) * generator.randint(1, 2**bits) for _ in itertools.count()
        )
        values = (value % self.modulus for value in signed) if self.modulus else signed
        return self.context.from_dict(dict(zip(map(tuple, monomials), values, strict=False)))

    def sparse(self, generator: random.Random, terms: int, degree: int, bits: int) -> Poly:
        """Up to `degree` in each variable."""
        monomials = [[generator.randint(0, degree) for _ in self.names] for _ in range(terms)]
        return self.of(monomials, generator, bits)

    def dense(self, generator: random.Random, degree: int, bits: int) -> Poly:
        """All terms up to a total degree."""
        cuts = itertools.combinations_with_replacement(range(degree + 1), len(self.names))
        monomials = ([b - a for a, b in itertools.pairwise((0, *cut))] for cut in cuts)
        return self.of(monomials, generator, bits)

    def univariate(self, polynomial: Poly) -> Poly:
        """As FLINT's own type for one variable, which is much faster."""
        import flint

        values = [0] * (int(polynomial.degrees()[0]) + 1)
        for (exponent,), value in polynomial.terms():
            values[int(exponent)] = int(value)
        return flint.nmod_poly(values, self.modulus) if self.modulus else flint.fmpz_poly(values)

    def text(self, polynomials: Sequence[Poly]) -> str:
        header = f"# vars: {', '.join(self.names)}\n# mod: {self.modulus}\n"
        return header + ",\n".join(map(str, polynomials))

    def read(self, text: str) -> Poly:
        """In linear time, which FLINT's own reader does not take."""
        terms = {}
        for sign, term in re.findall(r"([+-]?)([^+-]+)", text):
            value, exponents = 1, [0] * len(self.names)
            for factor in term.split("*"):
                if factor[0] == "x":
                    index, _, power = factor[1:].partition("^")
                    exponents[int(index)] = int(power or 1)
                else:
                    value = int(factor)
            terms[tuple(exponents)] = -value if sign == "-" else value
        return self.context.from_dict(terms)
