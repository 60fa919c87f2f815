"""Lichtblau's examples by each method, and absolute factors against Singular."""

import functools
import random
import re
import subprocess

import elimination
import groebner
import peers
import race

# The degree of a factor, and the number of its conjugates.
ABSOLUTE = [(3, 3), (5, 2), (2, 5), (2, 6), (4, 3), (7, 2), (4, 4), (10, 2), (2, 10), (6, 5)]
ABSOLUTE += [(5, 8), (30, 2), (15, 4), (6, 10)]


def examples(options: race.Options) -> None:
    """Whole processes on two threads. The second input of Example 2 has a new random cofactor."""
    source = peers.ROOT / "crates" / "eliminant" / "tests" / "library" / "lichtblau.txt"
    text = re.sub(r"#.*|\s", "", source.read_text())
    g, h, first, second, conjugates = text.split(",")
    other = elimination.dense(["x", "y"], 7, random.Random(2))
    rows = {
        "1: implicit form": (["eliminate", "-e", "s,t"], ""),
        "2: GCD": (["gcd"], f"({g})*({h}),({g})*({other})"),
        "3: factors": (["factor"], f"({g})*({h})"),
        "4: factors": (["factor"], f"({first})*({second})"),
        "5: absolute factors": (["factor", "--absolute"], conjugates),
    }
    race.head("example", "numeric, s", "MiB", "last precision", "auto, s", "msolve, s")
    for name, (command, polynomials) in rows.items():
        if options.only not in name:
            continue
        lines = [[peers.eliminant(), *command, "--method", m] for m in ("numeric", "auto")]
        if polynomials:
            (peers.WORK / "system.ms").write_text(polynomials)
        else:
            elimination.write(elimination.bicubic()[1], 0)
            lines.append([peers.msolve(), "-g2", "-l44", "-e", "2", "-t", "2"])
        outputs = [peers.WORK / f"basis-{index}.txt" for index in range(len(lines))]
        runners = [
            functools.partial(groebner.run, *job) for job in zip(lines, outputs, strict=True)
        ]
        numeric, *others = race.alternate(options, *runners)
        agree = outputs[0].read_text() == outputs[1].read_text()
        if not agree or not all(elimination.same_basis(path, outputs[0]) for path in outputs[2:]):
            raise SystemExit(f"{name}: the results differ; see {peers.WORK}")
        verbose = [*lines[0], "-v", "-f", str(peers.WORK / "system.ms")]
        log = subprocess.run(verbose, capture_output=True, text=True, check=True).stderr
        digits = max(map(int, re.findall(r"(\d+) digits", log)))
        times = [race.seconds(other.seconds) for other in others] + [""]
        cells = race.seconds(numeric.seconds), f"{numeric.mebibytes:.0f}", str(digits), *times[:2]
        race.row(name, *cells)


def singular(script: str, limit: float | None = None) -> list[str]:
    path = peers.WORK / "script.sing"
    path.write_text(f'system("--ticks-per-sec", 1000000); {script}; quit;')
    program = peers.system_program("Singular", "singular")
    return subprocess.check_output([program, "-q", str(path)], text=True, timeout=limit).split()


def norm(degree: int, count: int) -> str:
    """The product of the conjugates of u + a·v, for dense u and v. All numbers have one digit."""
    peers.install_flint()
    import flint

    generator = random.Random(f"{degree} {count}")
    ring = flint.fmpz_mpoly_ctx.get(("x", "y", "a"))
    while True:
        terms = {(0, 0, power): generator.randint(-9, 9) for power in range(count)}
        minimal = ring.from_dict({**terms, (0, 0, count): 1})
        if [power for _, power in minimal.factor()[1]] == [1]:
            break
    places = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
    factor = {(*place, k): generator.randint(-9, 9) for place in places for k in range(2)}
    return str(minimal.resultant(ring.from_dict(factor), "a")).replace(" ", "")


def duel(options: race.Options, degree: int, count: int) -> float:
    """Print one row. Singular is stopped at the patience, but always checks our factor."""
    text, path, found = norm(degree, count), peers.WORK / "input.txt", ["", ""]
    path.write_text(text)

    def theirs() -> race.Measurement:
        start = f'LIB "absfact.lib"; ring r = 0, (x, y), dp; poly f = {text}; int t = rtimer'
        end = "def s = absFactorize(f); rtimer - t; setring s; absolute_factors[4]"
        try:
            output = singular(f"{start}; printlevel = -1; {end}", options.patience + 1)
        except subprocess.TimeoutExpired:
            return race.Measurement(options.patience)
        words = [word for word in output if word.isdigit()]
        if int(words[-1]) != count:
            raise SystemExit(f"Singular finds {words[-1]} factors; see {peers.WORK}")
        return race.Measurement(int(words[-2]) / 1e6)

    def ours() -> race.Measurement:
        command = [peers.stopwatch(), "absolute", str(path)]
        seconds, found[0], found[1] = subprocess.check_output(command, text=True).split()
        return race.Measurement(float(seconds))

    peer, mine = race.alternate(options, theirs, ours)
    field = f"ring r = (0, a), (x, y), dp; minpoly = {found[1]}"
    check = f"{field}; poly f = {text}; poly g = {found[0]}; deg(g); f - (f / g) * g"
    if singular(check) != [str(degree), "0"]:
        raise SystemExit(f"the results differ; see {peers.WORK}")
    ratio = peer.seconds / mine.seconds
    over = "> " * (peer.seconds == options.patience)
    times = over + race.seconds(peer.seconds), race.seconds(mine.seconds)
    race.row(str(degree * count), str(count), *times, f"{over}{ratio:.0f}")
    return ratio


def absolute(options: race.Options) -> None:
    race.head("degree", "conjugates", "Singular, s", "ours, s", "ratio")
    rows = [(d, count) for d, count in ABSOLUTE if options.only in f"{d * count},{count}"]
    race.row("geometric mean", "", "", "", race.mean([duel(options, *row) for row in rows]))
