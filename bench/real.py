#!/usr/bin/env python3
"""Real solutions against Z3 and QEPCAD. As a program, compares with Z3 on random problems."""

import argparse
import collections
import functools
import itertools
import math
import random
import subprocess
import time
from typing import Any

import parameters
import peers
import race

LONGEST = 5
NAMES = "xyzw"
Terms = list[tuple[int, tuple[int, ...]]]
Problem = tuple[str, list[tuple[Terms, str]]]
# A model, and its best rewrite by hand.
REWRITES = {
    "weak acid": (
        "1e-5 = h*b/a, 1e-14 = h*w, 1/10 = a + b, h = b + w",
        "1e-5*a = h*b, 1e-14 = h*w, 1/10 = a + b, h = b + w",
    ),
    "three lenses": (
        "1/x + 1/y + 1/z = 1/7, x/y + y/z + z/x = 5, x^2 + y*z = 90",
        "x*u = 1, y*v = 1, z*w = 1, u + v + w = 1/7, x*v + y*w + z*u = 5, x^2 + y*z = 90",
    ),
    "times of arrival": (
        "sqrt(x^2 + y^2) - sqrt((x - 9)^2 + y^2) = 2, sqrt(x^2 + y^2) - sqrt(x^2 + (y - 8)^2) = 1",
        "x^2 + y^2 = r^2, (x - 9)^2 + y^2 = (r - 2)^2, x^2 + (y - 8)^2 = (r - 1)^2",
    ),
    "three cables": (
        "x/sqrt(x^2 + y^2) + (x - 4)/sqrt((x - 4)^2 + y^2)"
        " + (x - 1)/sqrt((x - 1)^2 + (y - 3)^2) = 0,"
        "y/sqrt(x^2 + y^2) + y/sqrt((x - 4)^2 + y^2) + (y - 3)/sqrt((x - 1)^2 + (y - 3)^2) = 0",
        "u^2*(x^2 + y^2) = 1, v^2*((x - 4)^2 + y^2) = 1, w^2*((x - 1)^2 + (y - 3)^2) = 1,"
        "x*u + (x - 4)*v + (x - 1)*w = 0, y*u + y*v + (y - 3)*w = 0",
    ),
}


def problem(seed: int, is_hard: bool = False) -> Problem:
    """A few sparse conditions of degree up to 3, inside a ball in half of the problems."""
    rng = random.Random(seed)
    names = NAMES[: rng.randint(2 + is_hard, 4)]
    degree = 3 if len(names) < 4 or is_hard else 2
    powers = [own for own in itertools.product(range(4), repeat=len(names)) if sum(own) <= degree]

    def condition() -> tuple[Terms, str]:
        chosen = rng.sample(powers, rng.randint(2, 4) + 2 * is_hard)
        terms = [(rng.choice((-3, -2, -1, 1, 2, 3)), own) for own in chosen]
        return terms, rng.choice(("=", "=", ">", ">", ">=", "!=")[: 6 - 2 * is_hard])

    conditions = [condition() for _ in range(rng.randint(1 + is_hard, 4))]
    squares = [(-1, own) for own in powers if sum(own) == 2 == max(own)]
    return names, conditions + [([(2, powers[0]), *squares], ">=")] * rng.randint(0, 1)


def written(names: str, terms: Terms, times: str) -> str:
    def term(value: int, powers: tuple[int, ...]) -> str:
        factors = (f"{name}^{power}" for name, power in zip(names, powers, strict=True) if power)
        return ("- " if value < 0 else "+ ") + times.join([str(abs(value)), *factors])

    return " ".join(term(*own) for own in terms).removeprefix("+ ")


def ours(program: str, own: Problem) -> bool | None:
    """Whether there is a real solution; `None` if time runs out."""
    texts = [f"{written(own[0], terms, '*')} {sign} 0" for terms, sign in own[1]]
    flags = ["--any", "--threads=1", f"--timeout={LONGEST}", "--vars", ",".join(own[0])]
    done = subprocess.run([program, "solve", *flags, "--", *texts], capture_output=True, text=True)
    if done.returncode not in (0, 3):
        raise SystemExit(f"{texts}: {done.stderr}")
    is_empty = any(words in done.stdout for words in ("# 0 real", "# no real", "# no solution"))
    return None if done.returncode else not is_empty


def z3_answer(own: Problem) -> bool | None:
    import z3

    solver, variables = z3.SolverFor("QF_NRA"), [z3.Real(name) for name in own[0]]
    solver.set("timeout", 1000 * LONGEST)
    for terms, sign in own[1]:
        products = (
            math.prod(
                (x for x, power in zip(variables, powers, strict=True) for _ in range(power)),
                start=z3.RealVal(value),
            )
            for value, powers in terms
        )
        total: Any = z3.Sum(*products)
        solver.add({"=": total == 0, ">": total > 0, ">=": total >= 0, "!=": total != 0}[sign])
    return {"sat": True, "unsat": False}.get(str(solver.check()))


def qepcad_answer(own: Problem) -> bool | None:
    atoms = (
        f"{written(own[0], terms, ' ')} {sign.replace('!=', '/=')} 0" for terms, sign in own[1]
    )
    quantifiers, body = "".join(f"(E {name})" for name in own[0]), " /\\ ".join(atoms)
    text = f"[]\n({','.join(own[0])})\n0\n{quantifiers}[{body}].\nfinish\n"
    command = [
        "timeout",
        "-s",
        "KILL",
        str(LONGEST),
        peers.system_program("qepcad", "qepcad"),
        "+N20000000",
    ]
    words = subprocess.run(command, input=text, capture_output=True, text=True).stdout.split()
    return True if "TRUE" in words else False if "FALSE" in words else None


def against_solvers(options: race.Options) -> None:
    """Problems that take both peers over 0.5 s, once each. No answer counts as the time limit."""
    peers.pip_install("z3-solver")
    ratios: dict[str, list[float]] = collections.defaultdict(list)
    undecided: collections.Counter[tuple[str, int]] = collections.Counter()
    for own in (problem(seed, True) for seed in range(150)):
        times, answers = [], []
        for decide in (z3_answer, qepcad_answer, functools.partial(ours, peers.eliminant())):
            start = time.perf_counter()
            answers.append(decide(own))
            times.append(LONGEST if answers[-1] is None else time.perf_counter() - start)
            if times[-1] < 0.5 and len(times) < 3:
                break
        else:
            if {True, False} <= set(answers):
                raise SystemExit(f"{own}: the results differ")
            verdict = (
                "solvable" if True in answers else "unsolvable" if False in answers else "open"
            )
            kind = f"{len(own[0])} variables, {verdict}"
            ratios[kind].append(min(times[:2]) / times[2])
            undecided.update((kind, side) for side in range(3) if answers[side] is None)
    race.head("kind", "problems", "undecided: Z3, QEPCAD, ours", "ratio to the better")
    for kind, found in sorted(ratios.items()):
        race.row(
            kind,
            str(len(found)),
            ", ".join(str(undecided[kind, side]) for side in range(3)),
            race.mean(found).strip("*"),
        )
    race.row("geometric mean", "", "", race.mean(sum(ratios.values(), [])))


def against_rewrites(options: race.Options) -> None:
    """Whole processes on one thread. The rewrite leaves it to its author to drop false points."""
    race.head("model", "as written, s", "rewritten by hand, s", "times as long")
    for name, texts in REWRITES.items():
        commands = ([peers.eliminant(), "solve", text, "--threads=1"] for text in texts)
        times = race.alternate(options, *(functools.partial(race.process, own) for own in commands))
        parameters.print_row(name, times, math.inf)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first problem")
    parser.add_argument("--program", help="the command [default: a release build]")
    options = parser.parse_args()
    peers.pip_install("z3-solver")
    program, tally = options.program or peers.eliminant(), collections.Counter[str]()
    for seed in range(options.first, options.first + options.count):
        answers = ours(program, problem(seed)), z3_answer(problem(seed))
        verdict = f"ours {answers[0]}, Z3 {answers[1]}"
        tally[verdict] += 1
        if answers[0] != answers[1]:
            print(f"seed {seed}: {verdict}", flush=True)
    print("\n".join(f"{name}: {count}" for name, count in sorted(tally.items())))
    raise SystemExit(any("True" in name and "False" in name for name in tally))


if __name__ == "__main__":
    main()
