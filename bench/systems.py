"""Standard polynomial systems, each as (variables, polynomials)."""

import itertools
import random
import re
from collections.abc import Callable

import applied
from applied import System


def names(count: int) -> list[str]:
    return [f"x{index}" for index in range(count)]


def cyclic(n: int) -> System:
    x = names(n)
    sums = [
        "+".join("*".join(x[(start + k) % n] for k in range(length)) for start in range(n))
        for length in range(1, n)
    ]
    return x, [*sums, "*".join(x) + "-1"]


def katsura(n: int) -> System:
    """Katsura-n has n + 1 variables and 2^n solutions."""
    x = names(n + 1)
    polynomials = ["+".join([x[0], *(f"2*{v}" for v in x[1:])]) + "-1"]
    for m in range(n):
        pairs = [tuple(sorted((abs(i), abs(m - i)))) for i in range(-n, n + 1) if abs(m - i) <= n]
        terms = [f"{pairs.count(pair)}*{product(x, pair)}" for pair in sorted(set(pairs))]
        polynomials.append("+".join(terms) + f"-{x[m]}")
    return x, polynomials


def eco(n: int) -> System:
    x = names(n)
    polynomials = []
    for k in range(1, n):
        terms = [f"{x[k - 1]}*{x[-1]}"]
        terms += [f"{x[i - 1]}*{x[i + k - 1]}*{x[-1]}" for i in range(1, n - k)]
        polynomials.append("+".join(terms) + f"-{k}")
    return x, [*polynomials, "+".join(x[:-1]) + "+1"]


def noon(n: int) -> System:
    x = names(n)
    return x, ["+".join(f"10*{v}*{w}^2" for w in x if w != v) + f"-11*{v}+10" for v in x]


def reimer(n: int) -> System:
    x = names(n)
    return x, [
        "".join(f"{'+-'[i % 2]}2*{v}^{degree}" for i, v in enumerate(x))[1:] + "-1"
        for degree in range(2, n + 2)
    ]


def quadrics(n: int) -> System:
    """n dense quadrics in n variables with seeded 15-bit coefficients."""
    x, generator = names(n), random.Random(n)
    monomials = [
        product(x, indices)
        for degree in (2, 1)
        for indices in itertools.combinations_with_replacement(range(n), degree)
    ]
    return x, [
        "".join(f"{generator.randrange(1, 1 << 15)}*{m}+" for m in monomials)
        + str(generator.randrange(1, 1 << 15))
        for _ in range(n)
    ]


def product(x: list[str], indices: tuple[int, ...]) -> str:
    """A monomial with each variable once, since msolve misreads `x*x`."""
    return "*".join(
        x[i] if indices.count(i) == 1 else f"{x[i]}^{indices.count(i)}"
        for i in sorted(set(indices))
    )


FAMILIES: dict[str, Callable[[int], System]] = {
    family.__name__: family
    for family in (
        *(cyclic, katsura, eco, noon, reimer, quadrics),
        *(applied.identifiability, applied.network, applied.minors, applied.kutta, applied.rounds),
    )
}


def msolve_text(name: str, characteristic: int) -> str:
    """The system called `name`, such as `cyclic-8`, in msolve's format."""
    family, size = name.split("-")
    return as_msolve(FAMILIES[family](int(size)), characteristic)


def as_msolve(system: System, characteristic: int) -> str:
    """Long coefficients are reduced, since msolve misreads them modulo a prime."""
    variables, polynomials = system
    body = ",\n".join(polynomials)
    if characteristic:
        body = re.sub(r"\b\d{10,}", lambda digits: str(int(digits[0]) % characteristic), body)
    return f"{','.join(variables)}\n{characteristic}\n{body}\n"
