"""GCDs, factors and resultants against FLINT, in process and on one thread."""

import functools
import math
import random
import subprocess
import time
from collections.abc import Callable
from typing import Any

import peers
import race
from rings import Poly, Ring

P = 2**31 - 1
Maker = Callable[[Ring, random.Random], Poly]


def dense(degree: int, bits: int = 16) -> Maker:
    return lambda ring, generator: ring.dense(generator, degree, bits)


def sparse(terms: int, degree: int, bits: int = 16) -> Maker:
    return lambda ring, generator: ring.sparse(generator, terms, degree, bits) + 1


def swinnerton_dyer(count: int) -> Maker:
    def make(ring: Ring, _: random.Random) -> Poly:
        import flint

        values = flint.fmpz_poly.swinnerton_dyer(count).coeffs()
        return ring.context.from_dict({(degree,): value for degree, value in enumerate(values)})

    return make


# A row is its label, the number of variables, the modulus, and the random pieces.
Row = tuple[str, int, int, list[Maker]]

# Of a·g and b·g, for pieces g, a and b.
GCD: list[Row] = [
    ("dense, degree 20,000", 1, 0, [dense(10000, 100)] * 3),
    ("dense, degree 1,000, 10,000 bits", 1, 0, [dense(500, 5000)] * 3),
    ("sparse, degree 100,000", 1, 0, [sparse(30, 50000)] * 3),
    ("dense, degree 200,000", 1, P, [dense(100000, 31)] * 3),
    ("dense, degree 400", 2, 0, [dense(200)] * 3),
    ("sparse, degree 1,000", 2, 0, [sparse(60, 500)] * 3),
    ("dense, degree 100, 2,000 bits", 2, 0, [dense(50, 1000)] * 3),
    ("dense, degree 400", 2, P, [dense(200, 31)] * 3),
    ("dense, degree 400", 2, 2, [dense(200)] * 3),
    ("dense, degree 40", 4, 0, [dense(20)] * 3),
    ("sparse, 90,000 terms", 4, 0, [sparse(300, 40)] * 3),
    ("sparse, 90,000 terms", 4, P, [sparse(300, 40, 31)] * 3),
    ("dense, degree 10", 8, 0, [dense(5)] * 3),
    ("sparse, 250,000 terms", 8, 0, [sparse(500, 15)] * 3),
    ("sparse, 90,000 terms, 200 bits", 8, 0, [sparse(300, 15, 100)] * 3),
]
# Of the product of the pieces.
FACTOR: list[Row] = [
    ("dense, degree 1,200, 3 factors", 1, 0, [dense(400, 60)] * 3),
    ("dense, degree 600, 30 factors", 1, 0, [dense(20, 30)] * 30),
    ("sparse, degree 1,500", 1, 0, [sparse(8, 800)] * 2),
    ("Swinnerton-Dyer, degree 256", 1, 0, [swinnerton_dyer(8)]),
    ("dense, degree 3,000", 1, P, [dense(3000, 31)]),
    ("dense, degree 200", 2, 0, [dense(100)] * 2),
    ("sparse, degree 120", 2, 0, [sparse(20, 40)] * 3),
    ("dense, degree 200", 2, P, [dense(100, 31)] * 2),
    ("dense, degree 300", 2, 3, [dense(150)] * 2),
    ("dense, degree 30", 4, 0, [dense(15)] * 2),
    ("sparse, 27,000 terms", 4, 0, [sparse(30, 15)] * 3),
    ("sparse, 10,000 terms", 4, P, [sparse(100, 20, 31)] * 2),
    ("dense, degree 10", 8, 0, [dense(5)] * 2),
    ("sparse, 1,700 terms", 8, 0, [sparse(40, 3)] * 2),
]
RESULTANT: list[Row] = [
    ("dense, degree 1,000", 1, 0, [dense(1000)] * 2),
    ("dense, degree 22", 2, 0, [dense(22)] * 2),
    ("dense, degree 30", 2, P, [dense(30, 31)] * 2),
    ("dense, degree 9", 3, 0, [dense(9)] * 2),
    ("dense, degree 6", 4, 0, [dense(6)] * 2),
    ("dense, degrees 4 and 3", 8, 0, [dense(4), dense(3)]),
    ("sparse, 9 terms", 4, 0, [sparse(8, 5)] * 2),
    ("sparse, 7 terms", 8, 0, [sparse(6, 5)] * 2),
]


def pieces(ring: Ring, makers: list[Maker]) -> list[Poly]:
    generator = random.Random(1)
    return [make(ring, generator) for make in makers]


def inputs_for(operation: str, parts: list[Poly]) -> list[Poly]:
    if operation == "gcd":
        return [parts[0] * parts[1], parts[0] * parts[2]]
    if operation == "divide":
        return [parts[0] * parts[1], parts[0]]
    return [math.prod(parts)] if operation == "factor" else parts


def stopwatch(operation: str, results: list[str]) -> race.Measurement:
    """Time the library on the input file, and leave the lines of its result in `results`."""
    command = [peers.stopwatch(), operation, str(peers.WORK / "input.txt")]
    seconds, *results[:] = subprocess.check_output(command, text=True).splitlines()
    return race.Measurement(float(seconds))


def timed(call: Callable[[], Any], results: list[Any]) -> race.Measurement:
    start = time.perf_counter()
    results[:] = [call()]
    return race.Measurement(time.perf_counter() - start)


def normal(ring: Ring, polynomial: Poly, up_to_unit: bool) -> str:
    """A text that equal polynomials share, in either of FLINT's types."""
    if hasattr(polynomial, "terms") and len(ring.names) == 1:
        polynomial = ring.univariate(polynomial)
    if up_to_unit:
        lead = polynomial.leading_coefficient()
        polynomial *= pow(int(lead), -1, ring.modulus) if ring.modulus else 1 if lead > 0 else -1
    return str(polynomial)


def against_flint(operation: str, rows: list[Row], options: race.Options) -> None:
    peers.install_flint()
    race.head("input", "variables", "field", "FLINT, s", "ours, s", "ratio")
    ratios = []
    for label, count, modulus, makers in (
        row for row in rows if options.only in f"{row[1]} {row[0]}"
    ):
        ring = Ring(count, modulus)
        inputs = inputs_for(operation, pieces(ring, makers))
        (peers.WORK / "input.txt").write_text(ring.text(inputs))
        first, *rest = map(ring.univariate, inputs) if count == 1 else inputs
        rest += ["x0"] * (operation == "resultant" and count > 1)
        theirs: list[Any] = []
        found: list[str] = []
        peer, ours = race.alternate(
            options,
            functools.partial(timed, functools.partial(getattr(first, operation), *rest), theirs),
            functools.partial(stopwatch, operation, found),
        )
        if operation == "factor":
            theirs = [base for base, power in theirs[0][1] for _ in range(power)]
        unit = operation != "resultant"
        expected = sorted(normal(ring, result, unit) for result in theirs)
        if sorted(normal(ring, ring.read(text), unit) for text in found) != expected:
            raise SystemExit(f"{label}: the results differ")
        ratios.append(peer.seconds / ours.seconds)
        times = race.seconds(peer.seconds), race.seconds(ours.seconds)
        field = {0: "Z", P: "2³¹ − 1"}.get(modulus, str(modulus))
        race.row(label, str(count), field, *times, f"{ratios[-1]:.1f}")
    race.row("geometric mean", "", "", "", "", race.mean(ratios))


gcd = functools.partial(against_flint, "gcd", GCD)
factor = functools.partial(against_flint, "factor", FACTOR)
resultant = functools.partial(against_flint, "resultant", RESULTANT)

BOUNDS: dict[str, Callable[[float], float]] = {
    "n log n": lambda n: n * math.log(n),
    "n log² n": lambda n: n * math.log(n) ** 2,
    "n^1.5": lambda n: n**1.5,
    "n²": lambda n: n**2,
    "n^2.5": lambda n: n**2.5,
}
FEW = sparse(100, 30)
# The operation, its bound in the terms n of the input, a small input, and the pieces of one with
# ten times the terms.
GROWTH: list[tuple[str, str, Row, list[Maker]]] = [
    ("multiply", "n log n", ("sparse", 8, 0, [FEW, sparse(1000, 30)]), [FEW, sparse(10000, 30)]),
    ("divide", "n log n", ("sparse", 8, 0, [FEW, sparse(1000, 30)]), [FEW, sparse(10000, 30)]),
    ("gcd", "n log² n", ("dense", 1, P, [dense(10000, 31)] * 3), [dense(100000, 31)] * 3),
    ("gcd", "n^1.5", ("dense", 2, 0, [dense(60)] * 3), [dense(190)] * 3),
    ("gcd", "n^1.5", ("sparse", 8, 0, [sparse(150, 15)] * 3), [sparse(475, 15)] * 3),
    ("factor", "n^2.5", ("dense", 1, P, [dense(500, 31)]), [dense(5000, 31)]),
    ("factor", "n^1.5", ("sparse", 8, 0, [sparse(100, 10)] * 2), [sparse(316, 10)] * 2),
    ("resultant", "n²", ("dense", 2, P, [dense(30, 31)] * 2), [dense(98, 31)] * 2),
]


def growth(options: race.Options) -> None:
    """What ten times the terms costs, beside what the algorithm's bound allows."""
    peers.install_flint()
    race.head("operation", "variables", "terms n", "seconds", "growth", "bound", "allows")
    for operation, formula, (label, count, modulus, small), large in GROWTH:
        ring, terms, times = Ring(count, modulus), [], []
        for makers in (small, large):
            inputs = inputs_for(operation, pieces(ring, makers))
            (peers.WORK / "input.txt").write_text(ring.text(inputs))
            terms.append(max(map(len, inputs)))
            times += race.alternate(options, functools.partial(stopwatch, operation, []))
        race.row(
            *(f"{operation}, {label}", str(count), f"{terms[0]:,} → {terms[1]:,}"),
            " → ".join(race.seconds(measured.seconds) for measured in times),
            f"{times[1].seconds / times[0].seconds:.1f}",
            *(formula, f"{BOUNDS[formula](terms[1]) / BOUNDS[formula](terms[0]):.1f}"),
        )
