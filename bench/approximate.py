"""Approximate GCDs: Nagasaka's Table 1, a race against his lattices on fplll, and larger inputs."""

import itertools
import math
import random
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import peers
import race

Monomial = tuple[int, ...]
Terms = dict[Monomial, int]
ALPHAS = (0.75, 0.5, 0.0)
PAIRS = 1000
RACED = 100


def monomials(variables: int, degree: int) -> list[Monomial]:
    return [m for m in itertools.product(range(degree + 1), repeat=variables) if sum(m) <= degree]


def degree_of(terms: Terms) -> int:
    return max((sum(monomial) for monomial, value in terms.items() if value), default=-1)


def times(left: Terms, right: Terms) -> Terms:
    product: Terms = {}
    for (first, a), (second, b) in itertools.product(left.items(), right.items()):
        monomial = tuple(map(sum, zip(first, second, strict=True)))
        product[monomial] = product.get(monomial, 0) + a * b
    return product


def text(terms: Terms) -> str:
    """As Eliminant prints it, for at most two variables."""
    parts = []
    for monomial in sorted(terms, key=lambda monomial: (sum(monomial), monomial), reverse=True):
        powers = [v + f"^{e}" * (e > 1) for v, e in zip("xy", monomial, strict=False) if e]
        size = [str(abs(terms[monomial]))] * (abs(terms[monomial]) != 1 or not powers)
        parts += ["+-"[terms[monomial] < 0] + "*".join(size + powers)] * (terms[monomial] != 0)
    return "".join(parts).lstrip("+")


@dataclass(frozen=True)
class Planted:
    inputs: list[Terms]
    divisor: Terms
    options: str
    digit: int = 0

    def answer(self) -> str:
        content = math.gcd(*self.divisor.values())
        content *= -1 if text(self.divisor).startswith("-") else 1
        return text({monomial: value // content for monomial, value in self.divisor.items()})


def products(
    generator: random.Random, variables: int, degrees: tuple[int, int], bound: int
) -> tuple[Terms, list[Terms]]:
    def dense(degree: int) -> Terms:
        terms = {m: generator.randint(-bound, bound) for m in monomials(variables, degree)}
        return terms if degree_of(terms) == degree else dense(degree)

    divisor = dense(degrees[1])
    return divisor, [times(divisor, dense(degrees[0] - degrees[1])) for _ in range(2)]


def noisy(exact: list[Terms], error: Callable[[], int]) -> list[Terms]:
    return [{monomial: value + error() for monomial, value in terms.items()} for terms in exact]


def pair(generator: random.Random, alpha: float) -> Planted:
    """As in section 4 of the paper. Both inputs have one degree, above that of their GCD."""
    degree = generator.randint(2, 6)
    divisor, exact = products(generator, 2, (degree, generator.randint(1, min(3, degree - 1))), 100)
    digit = generator.randrange(max(len(str(abs(v))) for terms in exact for v in terms.values()))
    inputs = noisy(
        exact, lambda: generator.randint(-9, 9) * 10**digit * (generator.random() >= alpha)
    )
    return Planted(inputs, divisor, f"base=10 digits={digit}", digit)


def pairs(alpha: float, count: int) -> list[Planted]:
    generator = random.Random(f"table {alpha}")
    return [pair(generator, alpha) for _ in range(count)]


def ours(
    cases: list[Planted], options: Callable[[Planted], str], name: str = "tasks"
) -> list[tuple[bool, float]]:
    """Whether each planted GCD came back, and the time of the call."""
    path = peers.WORK / f"{name}.txt"
    path.write_text("".join(f"{options(c)}:{','.join(map(text, c.inputs))}\n" for c in cases))
    lines = subprocess.check_output([peers.stopwatch(), "approx-gcd", str(path)], text=True).split()
    results = zip(cases, lines[::2], lines[1::2], strict=True)
    return [(found == case.answer(), float(seconds)) for case, seconds, found in results]


def cells(results: list[tuple[bool, float]]) -> tuple[str, str]:
    mean = statistics.mean(seconds for _, seconds in results)
    return str(sum(found for found, _ in results)), race.seconds(1000 * mean)


def with_degree(case: Planted) -> str:
    return f"{case.options} degree={degree_of(case.divisor)}"


def table(options: race.Options) -> None:
    """The three values of alpha run side by side, since the paper's method takes minutes."""
    ways: dict[str, Callable[[Planted], str]] = {
        "`digitwise`, told digit and degree": lambda case: f"{with_degree(case)} method=digitwise",
        "`auto`, told digit and degree": with_degree,
        "`auto`, told the digit": lambda case: case.options,
        "`auto`, told the base alone": lambda _: "base=10",
    }
    race.head("method", *(cell for alpha in ALPHAS for cell in (f"found, α = {alpha}", "ms")))
    sets = [pairs(alpha, PAIRS) for alpha in ALPHAS]
    for name in (name for name in ways if options.only in name):
        with ThreadPoolExecutor(3 if "digitwise" in name else 1) as pool:
            results = pool.map(ours, sets, [ways[name]] * 3, map(str, ALPHAS))
            race.row(name, *(cell for result in results for cell in cells(result)))


class Paper:
    """Algorithm 1 with the weights of section 4, told digit and degree. Only fplll is timed."""

    def __init__(self, case: Planted) -> None:
        self.case, self.seconds = case, 0.0
        width = max(len(str(abs(value))) for terms in case.inputs for value in terms.values())
        self.places = range(max(width, case.digit + 1) - 1, -1, -1)

    def reduced(self, rows: list[list[int]]) -> list[list[int]]:
        """The identity parts of a reduced digit-wise lattice, the least digit parts first."""
        from fpylll import LLL, IntegerMatrix

        weights = [10**5 if place == self.case.digit else 10**10 for place in self.places]

        def digits(value: int) -> Iterator[int]:
            for place, weight in zip(self.places, weights, strict=True):
                digit = abs(value) // 10**place
                yield (
                    (digit if place == self.places[0] else digit % 10)
                    * weight
                    * (-1) ** (value < 0)
                )

        count, width = len(rows), len(rows[0]) * len(weights)
        basis = [
            [int(index == other) for other in range(count)] + [d for v in row for d in digits(v)]
            for index, row in enumerate(rows)
        ]
        for column in (column for column in range(width) if column % len(weights)):
            carry = [-weights[column % len(weights) - 1], 10 * weights[column % len(weights)]]
            basis.append([0] * (count + column - 1) + carry + [0] * (width - column - 1))
        matrix = IntegerMatrix.from_matrix(basis)
        start = time.perf_counter()
        LLL.reduction(matrix)
        self.seconds += time.perf_counter() - start
        matrix.to_matrix(basis)
        basis.sort(key=lambda row: sum(value * value for value in row[count:]))
        return [row[:count] for row in basis if any(row[:count])]

    def divisor(self) -> Terms | None:
        """From the first candidate for the cofactors, which is the cheapest way to run it."""
        (f, g), degree = self.case.inputs, degree_of(self.case.divisor)
        whole = max(map(sum, f))
        support, own = monomials(2, whole - degree), monomials(2, degree)

        def vector(terms: Terms, most: int) -> list[int]:
            return [terms.get(monomial, 0) for monomial in monomials(2, most)]

        rows = [vector(times(p, {m: 1}), 2 * whole - degree) for p in (g, f) for m in support]
        first = self.reduced(rows)[0]
        t = dict(zip(support, first, strict=False))
        s = {
            monomial: -value for monomial, value in zip(support, first[len(support) :], strict=True)
        }
        rows = [vector(times(t, {m: 1}), whole) + vector(times(s, {m: 1}), whole) for m in own]
        found = self.reduced([vector(f, whole) + vector(g, whole), *rows])
        return next(
            (dict(zip(own, row[1:], strict=True)) for row in found if abs(row[0]) == 1), None
        )


def against_fplll(options: race.Options) -> None:
    peers.pip_install("fpylll", "cysignals")
    race.head("α", "pairs", "fplll found", "fplll, ms", "ours found", "ours, ms", "ratio")
    for alpha in (alpha for alpha in ALPHAS if options.only in str(alpha)):
        cases, theirs = pairs(alpha, RACED), []
        for case in cases:
            paper = Paper(case)
            found = paper.divisor()
            is_planted = (
                bool(found and degree_of(found) > 0)
                and Planted([], found or {}, "").answer() == case.answer()
            )
            theirs.append((is_planted, paper.seconds))
        mine = ours(cases, with_degree)
        ratio = sum(seconds for _, seconds in theirs) / sum(seconds for _, seconds in mine)
        race.row(str(alpha), str(len(cases)), *cells(theirs), *cells(mine), f"{ratio:.0f}")


def growth(options: race.Options) -> None:
    """Ten pairs in one variable for each row; the degree of the GCD is not told."""

    def row(degrees: tuple[int, int], bits: int, errors: str, units: list[int], bound: int) -> None:
        if options.only not in f"{degrees} {bits} {errors}":
            return
        generator, cases = random.Random(f"{degrees} {bits} {errors}"), []
        for _ in range(10):
            divisor, exact = products(generator, 1, degrees, 2 ** (bits // 2))
            inputs = noisy(exact, lambda: sum(generator.randint(-bound, bound) * u for u in units))
            cases.append(Planted(inputs, divisor, errors))
        results = ours(cases, lambda case: case.options)
        race.row(*map(str, (*degrees, bits)), f"`{errors}`", *cells(results))

    race.head("degree", "of the GCD", "bits", "errors", "found of 10", "ms")
    for degrees in ((10, 5), (20, 10), (40, 20), (60, 30), (60, 2), (60, 58)):
        row(degrees, 64, "tolerance=2^8", [1], 2**8)
    for bits in (16, 32, 128, 256, 512):
        row((20, 10), bits, f"tolerance=2^{bits // 8}", [1], 2 ** (bits // 8))
    row((60, 30), 512, "tolerance=2^64", [1], 2**64)
    for noise in (16, 24, 26, 28, 30, 32):
        row((20, 10), 64, f"tolerance=2^{noise}", [1], 2**noise)
    for degrees, digits in (
        ((20, 10), [0]),
        ((20, 10), [3]),
        ((20, 10), [7]),
        ((60, 30), [3]),
        ((20, 10), [1, 3]),
        ((10, 5), [1, 6]),
    ):
        errors = f"base=2^64 digits={','.join(map(str, digits))}"
        row(degrees, 512, errors, [2 ** (64 * digit) for digit in digits], 2**64 - 1)
