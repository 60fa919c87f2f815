"""Boolean bases against BRiAl, and the censuses."""

import functools
import json
import random
import re
import subprocess

import applied
import peers
import race

Component = list[list[tuple[int, ...]]]
PUZZLES = {
    "diagonal 5-doku, W1": ("diagonal5", "1..45..........31.5......"),
    "diagonal 6-doku, Table 6": ("diagonal6", "....5............43.......16........"),
    "Sudoku, Table 1": (
        "sudoku",
        ".....3.9.2...5.....6...........2.......7......93....8...89.1...6.....5.2.......4.",
    ),
}
BOARD = "185273694234659178967184325416328957852796431793415286528941763649837512371562849"


@functools.cache
def brial() -> str:
    source, program = peers.ROOT / "bench" / "brial.cpp", peers.WORK / "brial"
    peers.system_packages("libbrial-dev", "libbrial-groebner-dev", "libboost-dev")
    compiler = peers.system_program("g++", "g++")
    flags = ["-O2", "-DNDEBUG", "-w", "-lbrial_groebner", "-lbrial", "-lm4ri"]
    subprocess.run([compiler, str(source), "-o", str(program), *flags], check=True)
    return str(program)


def components(texts: list[str], names: list[str], universe: int) -> list[Component]:
    index = {name: number for number, name in enumerate(names)}
    systems: list[Component] = [[[] for _ in texts] for _ in range(universe)]
    for number, text in enumerate(texts):
        for term in text.split("+"):
            monomial = tuple(sorted(index[name] for name in re.findall(r"[a-z]\d+", term)))
            elements = re.match(r"\{(.*)\}", term)
            for element in map(int, elements[1].split(",")) if elements else range(1, universe + 1):
                systems[element - 1][number].append(monomial)
    return [sorted(sorted(terms) for terms in system if terms) for system in systems]


def duel(options: race.Options, problem: tuple[list[str], list[str], int], order: str) -> list[str]:
    """The cells of a row. BRiAl gets each component, and is stopped at the patience."""
    (texts, names, universe), path, outputs = problem, peers.WORK / "input.txt", ["", ""]
    path.write_text(f"# vars: {', '.join(names)}\n# universe: {universe}\n" + ",\n".join(texts))
    lines = [
        ",".join("+".join(" ".join(map(str, term)) + " " for term in terms) for terms in system)
        for system in components(*problem)
    ]

    def run(side: int, command: list[str], text: str = "") -> race.Measurement:
        try:
            limit = None if side else options.patience
            output = subprocess.check_output(command, input=text, text=True, timeout=limit)
        except subprocess.TimeoutExpired:
            return race.Measurement(options.patience)
        seconds, outputs[side] = output.split("\n", 1)
        return race.Measurement(float(seconds))

    theirs = functools.partial(run, 0, [brial()], "\n".join([f"{len(names)} {order}", *lines]))
    mine = functools.partial(run, 1, [peers.stopwatch(), f"boolean-{order}", str(path)])
    peer, ours = race.alternate(options, theirs, mine)
    expected = [
        sorted(
            sorted(tuple(map(int, term.split())) for term in element.split("+")[:-1])
            for element in line.split(",")[:-1]
        )
        for line in outputs[0].splitlines()
    ]
    if expected and expected != components(outputs[1].split(), names, universe):
        raise SystemExit(f"the results differ; see {path}")
    over, ratio = "" if expected else "> ", peer.seconds / ours.seconds
    return [over + race.seconds(peer.seconds), race.seconds(ours.seconds), f"{over}{ratio:.1f}"]


def ideal(kind: str, puzzle: str) -> tuple[list[str], list[str], int]:
    command = [peers.eliminant(), "puzzle", "solve", "--kind", kind, "--ideal", "--json", puzzle]
    found = json.loads(subprocess.check_output(command))
    return found["ideal"], found["vars"], found["universe"]


def quadratic(count: int, equations: int) -> tuple[list[str], list[str], int]:
    names, texts = applied.quadratic(count, equations)
    return texts, names, 1


def table(
    options: race.Options, rows: dict[str, tuple[tuple[list[str], list[str], int], str]]
) -> None:
    race.head("system", "BRiAl, s", "ours, s", "ratio")
    ratios = []
    for name in (name for name in rows if options.only in name):
        cells = duel(options, *rows[name])
        race.row(name, *cells)
        ratios.append(float(cells[-1].lstrip("> ")))
    race.row("geometric mean", "", "", race.mean(ratios))


def puzzles(options: race.Options) -> None:
    rows = dict(PUZZLES)
    for count in (24, 30, 36):
        cells = random.Random(count).sample(range(81), count)
        clues = "".join(digit if cell in cells else "." for cell, digit in enumerate(BOARD))
        rows[f"Sudoku, {count} random clues"] = ("sudoku", clues)
    table(options, {name: (ideal(*puzzle), "lex") for name, puzzle in rows.items()})


def quadratics(options: race.Options) -> None:
    sizes = [(16, 16), (16, 32), (18, 36), (20, 20), (20, 60), (22, 66), (24, 24), (24, 96)]
    rows = {f"{m} in {n} variables": (quadratic(n, m), "grlex") for n, m in sizes}
    table(options, rows | {"32 in 16 variables, lex": (quadratic(16, 32), "lex")})


def census(options: race.Options) -> None:
    """On two threads. The general engine must give the witness the same invariant."""
    race.head("kind", "s", "MiB", "witness", "invariant")
    for kind in (kind for kind in ("4doku", "diagonal5", "diagonal6") if options.only in kind):
        start, path = [peers.eliminant(), "puzzle"], peers.WORK / "census.json"
        command = [*start, "census", "--kind", kind, "--json", "-o", str(path)]
        [taken] = race.alternate(options, functools.partial(race.process, command))
        found = json.loads(path.read_text())
        command = [*start, "solve", "--kind", kind, "--method", "groebner", "--json"]
        [witness] = json.loads(subprocess.check_output([*command, found["witness"]]))["puzzles"]
        if not witness["unique"] or witness["invariant"] != found["max_invariant"]:
            raise SystemExit(f"{kind}: the witness is not confirmed")
        cells = race.seconds(taken.seconds), f"{taken.mebibytes:.0f}", f"`{found['witness']}`"
        race.row(kind, *cells, str(tuple(witness["invariant"])))
