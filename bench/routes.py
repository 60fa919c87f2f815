#!/usr/bin/env python3
"""Solve random systems by the exact and by the numeric route, and compare the whole answers."""

import argparse
import collections
import itertools
import json
import random
import subprocess
from collections.abc import Callable

import peers

NAMES = "xyzw"


def polynomial(rng: random.Random, names: str, degree: int, digits: int, terms: int = 99) -> str:
    powers = [
        own for own in itertools.product(range(degree + 1), repeat=len(names)) if sum(own) <= degree
    ]
    return "+".join(
        f"({rng.choice((-1, 1)) * rng.randint(1, 10**digits)})"
        + "".join(f"*{name}^{power}" for name, power in zip(names, own, strict=True))
        for own in rng.sample(powers, min(terms, len(powers)))
    )


def dense(rng: random.Random, names: str) -> list[str]:
    digits = rng.choice((1, 6, 16, 40))
    return [polynomial(rng, names, rng.randint(1, 6 - len(names)), digits) for _ in names]


def sparse(rng: random.Random, names: str) -> list[str]:
    return [polynomial(rng, names, 7 - len(names), 1, rng.randint(2, 4)) for _ in names]


def scaled(rng: random.Random, names: str) -> list[str]:
    """Each coefficient has a size of its own, which no scaling of the unknowns repairs."""
    span = rng.choice((5, 12, 30))
    rows = [polynomial(rng, names, 2, 6, 5).split("+") for _ in names]
    return ["+".join(f"10^{rng.randint(0, span)}*{term}" for term in row) for row in rows]


def through(rng: random.Random, names: str, point: list[str]) -> list[str]:
    return [
        "+".join(
            f"({name}-({value}))*({polynomial(rng, names, 1, 2)})"
            for name, value in zip(names, point, strict=True)
        )
        for _ in names
    ]


def planted(rng: random.Random, names: str) -> list[str]:
    """A rational solution, with short or long numbers, or zeros."""
    top = 10 ** rng.choice((0, 3, 14, 17, 60))
    return through(rng, names, [f"{rng.randint(-top, top)}/{rng.randint(1, top)}" for _ in names])


def singular(rng: random.Random, names: str) -> list[str]:
    """A double solution at the origin."""
    system = through(rng, names, ["0"] * len(names))
    return [*system[1:], f"{system[1]}+({polynomial(rng, names, 1, 2)})*{names[0]}*{names[1]}"]


def cluster(rng: random.Random, names: str) -> list[str]:
    """The double solution falls apart into two that are very near, and moves."""
    system = singular(rng, names)
    system[-1] += f"+({rng.choice((-1, 1))})/10^{rng.choice((8, 20, 40, 90))}"
    shift = str.maketrans({name: f"({name}+{rng.randint(-2, 2)}/3)" for name in names})
    return [own.translate(shift) for own in system]


def nearly_exact(rng: random.Random, names: str) -> list[str]:
    """On one branch a coordinate is a simple fraction, or misses it by very little."""
    miss = rng.choice(("0", "1/10^30", "1/10^70"))
    first = f"({rng.randint(1, 9)}*x-({rng.randint(-3, 3)}))*({polynomial(rng, names, 1, 1)})"
    rest = [polynomial(rng, names, 2, 1) for _ in names[1:]]
    return [f"{first}+{rest[0]}+{miss}", *rest]


def overdetermined(rng: random.Random, names: str) -> list[str]:
    """The last equation keeps some of the solutions, and may nearly keep the others."""
    kept, rest = polynomial(rng, names, 2, 2), dense(rng, names)[1:]
    other = polynomial(rng, names, 1, 1)
    second = rng.choice((polynomial(rng, names, 1, 1), f"{other}+1/10^45"))
    return [f"({kept})*({other})", *rest, f"({kept})*({second})"]


KINDS: list[Callable[[random.Random, str], list[str]]] = [
    *(dense, sparse, scaled, planted, singular, cluster, nearly_exact, overdetermined),
]


def answer(program: str, method: str, arguments: list[str]) -> object:
    command = [program, "solve", "--json", "--points-only", "--method", method, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        return done.stderr
    found = json.loads(done.stdout)
    for entries in (found.get("real"), found.get("complex")):
        # Points that agree in all digits get boxes as small as it takes to part them.
        shown = collections.Counter(tuple(entry["point"]) for entry in entries or [])
        if max(shown.values(), default=0) > 1:
            for entry in [*found["real"], *found.get("complex", [])]:
                entry.pop("box", None)
    return {key: value for key, value in found.items() if key not in ("status", "existence")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first system")
    parser.add_argument("--program", help="the command [default: a release build]")
    options = parser.parse_args()
    program, tally = options.program or peers.eliminant(), collections.Counter[str]()
    for seed in range(options.first, options.first + options.count):
        rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
        names = NAMES[: rng.randint(2, 4)]
        arguments = [*kind(rng, names), "--vars", ",".join(names), "--threads=1", "--timeout=20"]
        arguments += ["--complex"] * rng.randint(0, 1)
        exact, numeric = (answer(program, method, arguments) for method in ("exact", "numeric"))
        verdict = "agree" if exact == numeric and isinstance(exact, dict) else "DIFFER"
        tally[f"{kind.__name__}: {verdict}"] += 1
        if verdict != "agree":
            errors = [own for own in (exact, numeric) if isinstance(own, str)]
            print(f"seed {seed}: {errors} repeat it by --first {seed} --count 1", flush=True)
    print("\n".join(f"{name} {count}" for name, count in sorted(tally.items())))
    raise SystemExit(any("DIFFER" in name for name in tally))


if __name__ == "__main__":
    main()
