"""Eliminating and solving against msolve, and the methods of eliminating against each other."""

import functools
import hashlib
import itertools
import json
import random
import re
import subprocess
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import applied
import groebner
import peers
import race
import systems

SOLVED = "katsura-9 katsura-10 eco-11 cyclic-7 noon-6 reimer-6"
APPLIED = {
    "game-5": applied.game(5),
    "game-6": applied.game(6),
    "platform, 6 digits": applied.platform(6),
    "platform, 16 digits": applied.platform(16),
    "grid-5": applied.grid(5),
}
LONGEST = 30
Problem = tuple[int, applied.System]


def dense(x: list[str], degree: int, generator: random.Random, box: tuple[int, ...] = ()) -> str:
    """All monomials up to a total degree and within `box`, with coefficients of two digits."""
    terms = [
        f"{generator.choice('+-')}{generator.randrange(1, 100)}"
        + f"*{systems.product(x, indices)}" * bool(indices)
        for total in range(degree + 1)
        for indices in itertools.combinations_with_replacement(range(len(x)), total)
        if all(indices.count(variable) <= most for variable, most in enumerate(box))
    ]
    return "".join(terms).lstrip("+")


def generic(equations: int, degree: int, variables: int, eliminated: int) -> Problem:
    x, generator = systems.names(variables), random.Random(degree)
    return eliminated, (x, [dense(x, degree, generator) for _ in range(equations)])


def surface(degree: int, box: tuple[int, ...] = ()) -> Problem:
    generator = random.Random(degree)
    return 2, (list("stxyz"), [f"{dense(['s', 't'], degree, generator, box)}-{v}" for v in "xyz"])


def bicubic() -> Problem:
    """Example 1 of Lichtblau, "Exact computation using approximate Gröbner bases"."""
    x = "-17-27*s+36*s^2-19*s^3-45*s*t^2+81*s^2*t^2-54*s^3*t^2+30*s*t^3-54*s^2*t^3+36*s^3*t^3+10*x"
    y = "198*s-369*s^2*t+246*s^3*t-198*t^2+369*s^2*t^2-246*s^3*t^2+100*y"
    z = "-57-81*s^2+42*s^3+99*t^2-81*s*t^2-108*s^2*t^2+90*s^3*t^2-66*t^3+54*s*t^3+72*s^2*t^3"
    return 2, (list("stxyz"), [x, y, z + "-60*s^3*t^3+40*z"])


DENSE: dict[str, tuple[Problem, int]] = {
    "surface of bidegree (2, 3)": (surface(5, (2, 3)), 0),
    "surface of degree 4": (surface(4), 0),
    "2 sextics, 1 of 3 variables": (generic(2, 6, 3, 1), 0),
    "2 quartics, 1 of 4 variables": (generic(2, 4, 4, 1), 0),
    "3 cubics, 2 of 4 variables": (generic(3, 3, 4, 2), 0),
    "3 quadrics, 2 of 7 variables": (generic(3, 2, 7, 2), 0),
    "4 quadrics, 3 of 6 variables": (generic(4, 2, 6, 3), 0),
    "7 quadrics, 6 of 7 variables": (generic(7, 2, 7, 6), 0),
    "5 quadrics, 3 of 6 variables": (generic(5, 2, 6, 3), 0),
    "3 quartics, 2 of 4 variables, mod p": (generic(3, 4, 4, 2), groebner.PRIME),
    "3 cubics, 2 of 5 variables, mod p": (generic(3, 3, 5, 2), groebner.PRIME),
}


def write(system: applied.System, characteristic: int) -> None:
    (peers.WORK / "system.ms").write_text(systems.as_msolve(system, characteristic))


def duel(
    name: str,
    options: race.Options,
    commands: tuple[list[str], list[str]],
    verdict: Callable[[Path, Path], str],
) -> tuple[float, float]:
    """Print the row of two commands on one and two threads, and return the ratios."""
    lines = [
        [*command, option, threads]
        for threads in ("1", "2")
        for command, option in zip(commands, ("-t", "--threads"), strict=True)
    ]
    outputs = [peers.WORK / f"basis-{index}.txt" for index in range(len(lines))]
    runners = [functools.partial(groebner.run, *pair) for pair in zip(lines, outputs, strict=True)]
    peer, ours, peer_two, ours_two = race.alternate(options, *runners)
    verdicts = {verdict(*outputs[:2]), verdict(*outputs[2:])}
    if len(verdicts) != 1 or "" in verdicts:
        raise SystemExit(f"{name}: the results differ; see {peers.WORK}")
    ratios = peer.seconds / ours.seconds, peer_two.seconds / ours_two.seconds
    race.row(
        name,
        *(race.seconds(peer.seconds), race.seconds(ours.seconds), f"{ratios[0]:.1f}"),
        *(race.seconds(peer_two.seconds), race.seconds(ours_two.seconds), f"{ratios[1]:.1f}"),
        f"{max(peer.mebibytes, peer_two.mebibytes):.0f}",
        f"{max(ours.mebibytes, ours_two.mebibytes):.0f}",
        verdicts.pop(),
    )
    return ratios


def head(last: str) -> None:
    times = ("msolve, s", "ours, s", "ratio", "msolve, 2 threads", "ours, 2 threads", "ratio")
    race.head("system", *times, "msolve, MiB", "ours, MiB", last)


def means(ratios: list[tuple[float, float]]) -> None:
    single, double = (race.mean([pair[index] for pair in ratios]) for index in (0, 1))
    race.row("geometric mean", "", "", single, "", "", double, "", "", "")


def same_basis(theirs: Path, ours: Path) -> str:
    """Modulo a prime msolve also prints the elements that have the eliminated variables."""
    kept = re.search(r"# vars: (.*)", ours.read_text())
    names = set(kept[1].split(", ")) if kept else set()
    lines = theirs.read_text().splitlines(keepends=True)
    wanted = (line for line in lines if set(re.findall(r"[a-z]\d*", line)) <= names)
    theirs.write_text("".join(wanted))
    checksum = groebner.checksum(ours)
    return checksum if checksum == groebner.checksum(theirs) else ""


def eliminate(options: race.Options) -> None:
    def row(name: str, problem: Problem, characteristic: int) -> tuple[float, float]:
        count, system = problem
        write(system, characteristic)
        theirs = [peers.msolve(), "-g2", "-l44", "-e", str(count)]
        ours = [peers.eliminant(), "eliminate", "-e", ",".join(system[0][:count])]
        return duel(name, options, (theirs, ours), same_basis)

    head("checksum")
    means([row(name, *entry) for name, entry in DENSE.items() if options.only in name])
    if options.only in "bicubic surface":
        row("bicubic surface", bicubic(), 0)


def same_points(theirs: Path, ours: Path) -> str:
    """The number of real solutions, if each of msolve's is near just one of ours."""
    lines = [line for line in ours.read_text().splitlines() if not line.startswith("#")]
    points = [[float(Fraction(cell)) for cell in line.split()] for line in lines[1:]]
    ends = re.findall(r"\[(-?\d+)(?: / 2\^(\d+))?,\s*[^][]+\]", theirs.read_text()[5:])
    values = [int(above) / 2 ** int(power or 0) for above, power in ends]
    width = len(points[0]) if points else 1
    others = [values[start : start + width] for start in range(0, len(values), width)]

    def is_near(left: list[float], right: list[float]) -> bool:
        return all(abs(a - b) <= 1e-12 * (1 + abs(a)) for a, b in zip(left, right, strict=True))

    matches = [[index for index, p in enumerate(points) if is_near(p, other)] for other in others]
    return str(len(points)) if sorted(matches) == [[i] for i in range(len(points))] else ""


def solve(options: race.Options) -> None:
    """msolve gives 128 bits, which are 39 digits."""
    head("real solutions")
    ratios = []
    for name in (name for name in SOLVED.split() if options.only in name):
        (peers.WORK / "system.ms").write_text(systems.msolve_text(name, 0))
        commands = [peers.msolve(), "-l44"], [peers.eliminant(), "solve", "--digits", "39"]
        ratios.append(duel(name, options, commands, same_points))
    means(ratios)


def solve_applied(options: race.Options) -> None:
    """One thread. msolve is stopped after `LONGEST` seconds; the exact route then judges."""
    race.head("system", "msolve, s", "exact route, s", "ours, s", "ratio", "real solutions")
    ratios, outputs = [], [peers.WORK / f"basis-{index}.txt" for index in range(3)]
    ours = [peers.eliminant(), "solve", "--digits", "39", "--threads", "1"]

    def within_limit() -> race.Measurement:
        try:
            return groebner.run(["timeout", str(LONGEST), peers.msolve(), "-l44"], outputs[0])
        except subprocess.CalledProcessError as error:
            if error.returncode != 124:
                raise
            return race.Measurement(LONGEST)

    for name, system in ((name, own) for name, own in APPLIED.items() if options.only in name):
        write(system, 0)
        exact = functools.partial(groebner.run, [*ours, "--method", "exact"], outputs[1])
        chosen = functools.partial(groebner.run, ours, outputs[2])
        peer, *times = race.alternate(options, within_limit, exact, chosen)
        tables = [path.read_text().splitlines()[1:] for path in outputs[1:]]
        is_cut = peer.seconds >= LONGEST
        if tables[0] != tables[1] or not is_cut and not same_points(outputs[0], outputs[2]):
            raise SystemExit(f"{name}: the results differ; see {peers.WORK}")
        ratios.append(peer.seconds / times[1].seconds)
        cells = [race.seconds(own.seconds) for own in (peer, *times)]
        over = "over " * is_cut
        race.row(
            name, over + cells[0], *cells[1:], f"{over}{ratios[-1]:.0f}", str(len(tables[0]) - 1)
        )
    race.row("geometric mean, at least", "", "", "", race.mean(ratios), "")


def digits(options: race.Options) -> None:
    """What the length of the coefficients costs, on one thread."""
    race.head("system", "10 digits, s", "100 digits, s", "ratio")
    makers: dict[str, Callable[[int], applied.System]] = {
        "game-6": functools.partial(applied.game, 6),
        "platform": applied.platform,
        "grid-5": functools.partial(applied.grid, 5),
    }

    def run(system: applied.System) -> race.Measurement:
        write(system, 0)
        command = [peers.eliminant(), "solve", "--digits", "39", "--threads", "1"]
        return groebner.run(command, peers.WORK / "basis-0.txt")

    for name, make in makers.items():
        times = race.alternate(options, *(functools.partial(run, make(own)) for own in (10, 100)))
        ratio = times[1].seconds / times[0].seconds
        race.row(name, *(race.seconds(own.seconds) for own in times), f"{ratio:.1f}")


def sasaki(options: race.Options) -> None:
    """Ex-3 to Ex-6 of "A bridge between Euclid and Buchberger", by each method."""
    pair = (
        "X^6*(u+2*v+w)+X^4*(u-2*x-z)+X^2*(v+3*y-z)+(v+2*w+y),"
        "X^6*(v-w+2*x)-X^4*(v+y-2*z)+X^2*(w-2*x+y)+(u-v+2*z)"
    )
    methods = ("auto", "resultant", "interpolation", "f4", "prs")
    race.head("example", "terms", *(f"{method}, s" for method in methods))
    for number in range(3, 7):
        text = pair.translate(str.maketrans("xyz"[number - 3 :], "uvw"[number - 3 :]))
        (peers.WORK / "system.ms").write_text(text)
        outputs = [peers.WORK / f"basis-{index}.txt" for index in range(len(methods))]
        runners = [
            functools.partial(
                groebner.run, [peers.eliminant(), "eliminate", "-e", "X", "--method", m], out
            )
            for m, out in zip(methods, outputs, strict=True)
        ]
        times = race.alternate(options, *runners)
        if len({groebner.checksum(output) for output in outputs}) != 1:
            raise SystemExit(f"Ex-{number}: the methods differ; see {peers.WORK}")
        terms = len(re.findall("[+-]", outputs[0].read_text().splitlines()[-1])) + 1
        race.row(f"Ex-{number}", str(terms), *(race.seconds(time.seconds) for time in times))


def teapot(options: race.Options) -> None:
    """All of Newell's teapot."""
    path, output = peers.teapot(), peers.WORK / "teapot.json"
    command = [
        peers.eliminant(),
        "implicitize",
        "--patches",
        str(path),
        "--json",
        "-o",
        str(output),
    ]
    runners = [functools.partial(race.process, [*command, "--threads", count]) for count in "12"]
    single, double = race.alternate(options, *runners)
    result = json.loads(output.read_text())
    race.head("patches", "status", "one thread, s", "two threads, s", "MiB", "checksum")
    digest = hashlib.sha256(json.dumps(result["basis"]).encode()).hexdigest()[:8]
    times = (race.seconds(single.seconds), race.seconds(double.seconds))
    race.row(
        str(len(result["patches"])), result["status"], *times, f"{double.mebibytes:.0f}", digest
    )
