#!/usr/bin/env python3
"""Minimal primes against Singular's minAssGTZ. As a program, compares them on random ideals."""

import argparse
import collections
import functools
import itertools
import json
import random
import subprocess

import parameters
import peers
import race
import routes
from applied import System

LONGEST = 10


def matrix(rows: int, columns: int) -> list[list[str]]:
    return [[f"x{row}{column}" for column in range(columns)] for row in range(rows)]


def adjacent_minors(rows: int, columns: int) -> System:
    x = matrix(rows, columns)
    places = itertools.product(range(rows - 1), range(columns - 1))
    return sum(x, []), [
        f"{x[i][j]}*{x[i + 1][j + 1]}-{x[i][j + 1]}*{x[i + 1][j]}" for i, j in places
    ]


def permanents(rows: int, columns: int) -> System:
    x = matrix(rows, columns)
    pairs = (itertools.combinations(range(size), 2) for size in (rows, columns))
    return sum(x, []), [
        f"{x[i][k]}*{x[j][m]}+{x[i][m]}*{x[j][k]}" for (i, j), (k, m) in itertools.product(*pairs)
    ]


def oscillators(count: int) -> System:
    """The equilibria of a ring of equal Kuramoto oscillators, with the first at angle zero."""
    c, s = (
        ["1" if kind == "c" else "0"] + [f"{kind}{i}" for i in range(1, count)] for kind in "cs"
    )
    pull = [
        "+".join(f"{s[i]}*{c[j % count]}-{c[i]}*{s[j % count]}" for j in (i - 1, i + 1))
        for i in range(1, count)
    ]
    return c[1:] + s[1:], pull + [f"{c[i]}^2+{s[i]}^2-1" for i in range(1, count)]


def lattice(count: int, width: int) -> System:
    """The binomials of a random basis of a lattice."""
    x, generator, equations = [f"x{i}" for i in range(width)], random.Random(width), []
    for _ in range(count):
        chosen = generator.sample(x, 5)
        equations.append(f"{chosen[0]}*{chosen[1]}*{chosen[2]}-{chosen[3]}^2*{chosen[4]}")
    return x, equations


RACED = {
    **{
        f"adjacent minors, {m} × {n}": adjacent_minors(m, n)
        for m, n in ((2, 10), (3, 5), (3, 6), (4, 4), (4, 5))
    },
    **{f"permanents, {m} × {n}": permanents(m, n) for m, n in ((3, 5), (4, 4), (4, 5))},
    **{f"ring of {n} oscillators": oscillators(n) for n in (5, 6, 7)},
    **{f"lattice, {m} in {n}": lattice(m, n) for m, n in ((5, 10), (6, 11), (6, 12))},
}


def script(system: System, prime: int, primary: bool = False) -> str:
    """It writes the reduced basis of each prime on a line."""
    call = "primdecGTZ" if primary else "minAssGTZ"
    return (
        f'LIB "primdec.lib"; ring Given={prime},({",".join(system[0])}),dp; short=0;'
        f"list Found={call}(ideal({','.join(system[1])})); option(redSB); int At;"
        f'link Out=":w {peers.WORK / "primes.txt"}"; open(Out); for(At=1;At<=size(Found);At++)'
        f"{{write(Out,string(std(Found[At]{'[2]' * primary})));}} close(Out);"
    )


def command(program: str, system: System, prime: int) -> list[str]:
    ring = ["--vars", ",".join(system[0]), "--mod", str(prime), "--threads", "1"]
    return [
        program,
        "decompose",
        *system[1],
        *ring,
        "--json",
        "-o",
        str(peers.WORK / "primes.json"),
    ]


def agree(names: list[str], prime: int) -> int | None:
    """The number of components, if both have written the same."""
    from flint import fmpq_mpoly, fmpq_mpoly_ctx, nmod_mpoly, nmod_mpoly_ctx

    def monic(text: str) -> str:
        if prime:
            residues = nmod_mpoly(text, nmod_mpoly_ctx.get(names, modulus=prime))
            return str(residues / residues.leading_coefficient())
        own = fmpq_mpoly(text, fmpq_mpoly_ctx.get(names))
        return str(own / own.leading_coefficient())

    lines = (peers.WORK / "primes.txt").read_text().split()
    theirs = [[own for own in line.split(",") if own != "0"] for line in lines if line != "1"]
    ours = [
        own["basis"] for own in json.loads((peers.WORK / "primes.json").read_text())["components"]
    ]
    sides = [sorted(sorted(map(monic, basis)) for basis in side) for side in (theirs, ours)]
    return len(ours) if sides[0] == sides[1] else None


def against_singular(options: race.Options) -> None:
    """Whole processes on one thread."""
    peers.install_flint()
    race.head("ideal", "Singular, s", "ours, s", "ratio", "components")
    ratios = []
    for name, system in ((name, own) for name, own in RACED.items() if options.only in name):
        theirs = functools.partial(parameters.singular, script(system, 0), LONGEST)
        ours = functools.partial(
            parameters.within, 3 * LONGEST, command(peers.eliminant(), system, 0)
        )
        times = race.alternate(options, theirs, ours)
        count = len(json.loads((peers.WORK / "primes.json").read_text())["components"])
        if times[0].seconds < LONGEST and agree(system[0], 0) is None:
            raise SystemExit(f"{name}: the results differ; see {peers.WORK}")
        ratio = parameters.print_row(name, times, LONGEST, str(count))
        ratios += [ratio] * (times[0].seconds > 0.5)
    race.row("geometric mean where Singular takes over 0.5 s", "", "", race.mean(ratios), "")


def random_ideal(rng: random.Random) -> System:
    """Sums of products of a few short polynomials, so that there are several components."""
    names = routes.NAMES[: rng.randint(2, 4)]
    pool = [
        routes.polynomial(rng, names, rng.randint(1, 2), 0, rng.randint(1, 3)) for _ in range(5)
    ]

    def product() -> str:
        return "*".join(f"({rng.choice(pool)})" for _ in range(rng.randint(1, 3)))

    count = rng.randint(1, len(names))
    return list(names), [
        "+".join(product() for _ in range(rng.randint(1, 2))) for _ in range(count)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first ideal")
    parser.add_argument("--program", help="the command [default: a release build]")
    options = parser.parse_args()
    peers.install_flint()
    program, tally = options.program or peers.eliminant(), collections.Counter[str]()
    for seed in range(options.first, options.first + options.count):
        system, prime = random_ideal(random.Random(seed)), (0, 0, 32003, 2, 3)[seed % 5]
        is_primary = seed % 3 == 0
        ours = [*command(program, system, prime), "--timeout=10", *["--primary"] * is_primary]
        if subprocess.run(ours, capture_output=True).returncode:
            verdict = "WE FAIL"
        elif parameters.singular(script(system, prime, is_primary), 3).seconds >= 3:
            verdict = "Singular takes over 3 s"
        else:
            verdict = "DIFFER" if agree(system[0], prime) is None else "agree"
        tally[verdict] += 1
        if verdict.isupper():
            print(f"seed {seed}: {verdict}", flush=True)
    print("\n".join(f"{name}: {count}" for name, count in sorted(tally.items())))
    raise SystemExit(any(name.isupper() for name in tally))


if __name__ == "__main__":
    main()
