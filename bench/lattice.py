"""LLL against fplll's default method, in process and on one thread."""

import functools
from typing import Any

import peers
import race
from euclid import stopwatch, timed

# The label, the rank, and the arguments of fplll's generator.
ROWS: list[tuple[str, int, dict[str, Any]]] = [
    *[
        (f"knapsack, {10 * d} bits", d, {"algorithm": "intrel", "bits": 10 * d})
        for d in (40, 80, 120)
    ],
    ("knapsack, 4000 bits", 40, {"algorithm": "intrel", "bits": 4000}),
    *[("q-ary, 30 bits", d, {"algorithm": "qary", "bits": 30, "k": d // 2}) for d in (40, 80, 120)],
    ("q-ary, 100 bits", 60, {"algorithm": "qary", "bits": 100, "k": 30}),
]


def same_lattice(left: list[list[int]], right: list[list[int]]) -> bool:
    """Two bases are of one lattice if each is an integer combination of the other."""
    import flint

    first, second = flint.fmpz_mat(left), flint.fmpz_mat(right)
    steps, below = (first * first.transpose()).solve(first * second.transpose()).numer_denom()
    return bool(below == 1 and abs(steps.det()) == 1 and steps.transpose() * first == second)


def lll(options: race.Options) -> None:
    peers.install_flint()
    peers.pip_install("fpylll", "cysignals")
    import fpylll

    race.head("lattice", "rank", "fplll, s", "ours, s", "ratio")
    ratios = []
    for label, rank, arguments in (row for row in ROWS if options.only in row[0]):
        fpylll.FPLLL.set_random_seed(1)
        basis = fpylll.IntegerMatrix.random(rank, **arguments)
        (peers.WORK / "input.txt").write_text("\n".join(" ".join(map(str, row)) for row in basis))
        theirs: list[Any] = []
        found: list[str] = []
        peer, ours = race.alternate(
            options,
            functools.partial(timed, functools.partial(reduced_copy, basis), theirs),
            functools.partial(stopwatch, "lll", found),
        )
        rows = [list(map(int, line.split())) for line in found]
        is_reduced = fpylll.LLL.is_reduced(fpylll.IntegerMatrix.from_matrix(rows))
        if not is_reduced or not same_lattice([list(row) for row in theirs[0]], rows):
            raise SystemExit(f"{label}: our basis is not a reduced basis of the same lattice")
        ratios.append(peer.seconds / ours.seconds)
        times = race.seconds(peer.seconds), race.seconds(ours.seconds)
        race.row(label, str(rank), *times, f"{ratios[-1]:.1f}")
    race.row("geometric mean", "", "", "", race.mean(ratios))


def reduced_copy(basis: Any) -> Any:
    import fpylll

    return fpylll.LLL.reduction(fpylll.IntegerMatrix(basis))
