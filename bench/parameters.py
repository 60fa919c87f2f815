"""Bases with parameters against Singular's slimgb, and formulas against SymPy."""

import functools
import json
import random
import subprocess
from typing import Any

import elimination
import package
import peers
import race
import systems

LONGEST = 100
# Unknowns, parameters, and the greatest degree of a term that has a parameter.
SHAPES = [(*own, 1) for own in ((3, 6), (4, 3), (4, 6), (5, 2), (5, 3), (6, 1), (6, 2))]
SHAPES += [(*own, 2) for own in ((3, 2), (3, 4), (4, 1), (4, 2), (5, 1))]
TEXTBOOK = {
    "quadratic": ("a*x**2 + b*x + c", "x"),
    "biquadratic": ("x**4 + p*x**2 + q", "x"),
    "Cramer's rule, 3 unknowns": (
        "a*x + b*y + c*z - p, d*x + e*y + f*z - q, g*x + h*y + k*z - r",
        "x y z",
    ),
    "line and circle": ("x**2 + y**2 - r**2, y - m*x - c", "x y"),
    "two circles": ("x**2 + y**2 - r**2, (x - a)**2 + (y - b)**2 - s**2", "x y"),
    "sum and product": ("x**2 + y**2 - a, x*y - b", "x y"),
    "elastic collision": (
        "m*u + n*v - m*x - n*y, m*u**2 + n*v**2 - m*x**2 - n*y**2",
        "x y",
    ),
    "binding equilibrium": ("x*y - k*z, x + z - a, y + z - b", "x y z"),
    "trilateration": (
        "x**2 + y**2 + z**2 - p**2, (x - d)**2 + y**2 + z**2 - q**2,"
        "(x - a)**2 + (y - b)**2 + z**2 - r**2",
        "x y z",
    ),
    "arm of two links": (
        "l*c + m*(c*d - s*t) - p, l*s + m*(s*d + c*t) - q, c**2 + s**2 - 1, d**2 + t**2 - 1",
        "c s d t",
    ),
}


def quadrics(unknowns: int, count: int, degree: int) -> tuple[list[str], list[str], list[str]]:
    """Dense in the unknowns. In each, every parameter is added to one coefficient at random."""
    x, a = systems.names(unknowns), [f"a{index}" for index in range(count)]
    generator, factors = random.Random(10 * unknowns + count), [*x, "1"]

    def one() -> str:
        moving = (f"+{name}*{'*'.join(generator.choices(factors, k=degree))}" for name in a)
        return elimination.dense(x, 2, generator) + "".join(moving)

    return x, a, [one() for _ in x]


def within(limit: float, command: list[str]) -> race.Measurement:
    """The time of a command, or the limit if that ends it."""
    try:
        return race.process(["timeout", str(limit), *command])
    except subprocess.CalledProcessError as error:
        if error.returncode != 124:
            raise
        return race.Measurement(limit)


def singular(script: str, limit: float) -> race.Measurement:
    (peers.WORK / "script.sing").write_text(script + "quit;\n")
    program = peers.system_program("Singular", "singular")
    return within(limit, [program, "-q", "--no-rc", "-t", str(peers.WORK / "script.sing")])


def print_row(name: str, times: list[race.Measurement], limit: float, *rest: str) -> float:
    ratio, over = times[0].seconds / times[1].seconds, "over " * (times[0].seconds >= limit)
    cells = (over + race.seconds(times[0].seconds), race.seconds(times[1].seconds))
    race.row(name, *cells, f"{over}{ratio:.1f}", *rest)
    return ratio


def against_singular(options: race.Options) -> None:
    """One thread. Where Singular ends, the elements must be the same up to sign."""
    peers.install_flint()
    race.head("unknowns, parameters, degree", "Singular, s", "ours, s", "ratio", "terms")
    ratios, theirs, ours = [], peers.WORK / "basis-0.txt", peers.WORK / "basis-1.json"
    for shape in (own for own in SHAPES if options.only in str(own)):
        name = str(shape).strip("()")
        x, a, equations = quadrics(*shape)
        script = (
            f"ring r=(0,{','.join(a)}),({','.join(x)}),dp; option(redSB); short=0;"
            f"ideal g=slimgb(ideal({','.join(equations)})); int k;"
            "for(k=1;k<=ncols(g);k++){g[k]=cleardenom(g[k]);}"
            f'write(":w {theirs}",string(g));'
        )
        command = [peers.eliminant(), "groebner", *equations, "--params", ",".join(a), "--json"]
        command += ["--vars", ",".join(x), "--threads", "1", "-o", str(ours)]
        runners = (
            functools.partial(singular, script, LONGEST),
            functools.partial(within, LONGEST, command),
        )
        times = race.alternate(options, *runners)
        if times[1].seconds >= LONGEST:
            raise SystemExit(f"{shape}: we take over {LONGEST} s")
        basis = json.loads(ours.read_text())["basis"]
        if times[0].seconds < LONGEST and not are_same(theirs.read_text(), basis, x + a):
            raise SystemExit(f"{shape}: the results differ; see {peers.WORK}")
        terms = sum(own.count("+") + own.count("-") + 1 for own in basis)
        ratio = print_row(name, times, LONGEST, f"{terms:,}")
        ratios += [ratio] * (times[0].seconds > 1)
    race.row("geometric mean where Singular takes over 1 s", "", "", race.mean(ratios), "")


def are_same(theirs: str, ours: list[str], names: list[str]) -> bool:
    from flint import fmpq_mpoly, fmpq_mpoly_ctx

    ring = fmpq_mpoly_ctx.get(names)

    def monic(texts: list[str]) -> list[str]:
        read = (fmpq_mpoly(text.strip(), ring) for text in texts)
        return sorted(str(own / own.leading_coefficient()) for own in read)

    return monic(theirs.split(",")) == monic(ours)


def against_sympy(options: race.Options) -> None:
    """In process and from SymPy's expressions. The solutions must agree at a random point."""
    package.install()
    import eliminant
    import sympy

    race.head("problem", "SymPy, s", "ours, s", "ratio", "with `to_sympy`, s", "ratio", "solutions")
    ratios = []
    for name, (text, listed) in TEXTBOOK.items():
        equations, unknowns = list(sympy.sympify(f"[{text}]")), sympy.symbols(listed, seq=True)
        results: list[list[Any]] = [[], [], []]
        solve = functools.partial(eliminant.solve, equations, unknowns=unknowns, threads=1)
        works: tuple[Any, ...] = (
            functools.partial(sympy.solve, equations, unknowns, dict=True),
            solve,
            lambda own=solve: own().to_sympy(),
        )
        runners = (
            functools.partial(package.afresh, *pair) for pair in zip(works, results, strict=True)
        )
        times = race.alternate(options, *runners)
        symbols = sorted(sympy.Tuple(*equations).free_symbols - set(unknowns), key=str)
        point = {own: sympy.Rational(sympy.prime(at + 2), 7) for at, own in enumerate(symbols)}
        values = [
            [[complex(own[x].xreplace(point).n()) for x in unknowns] for own in results[side][0]]
            for side in (0, 2)
        ]
        is_met = [any(is_near(own, other) for other in values[1]) for own in values[0]]
        if not all(is_met) or len(is_met) != len(values[1]):
            raise SystemExit(f"{name}: the results differ")
        whole = times[0].seconds / times[2].seconds
        cells = (race.seconds(times[2].seconds), f"{whole:.1f}", str(len(is_met)))
        ratios.append((print_row(name, times, float("inf"), *cells), whole))
    means = [race.mean([pair[side] for pair in ratios]) for side in (0, 1)]
    race.row("geometric mean", "", "", means[0], "", means[1], "")


def is_near(left: list[complex], right: list[complex]) -> bool:
    return all(abs(a - b) < 1e-9 * (1 + abs(a)) for a, b in zip(left, right, strict=True))
