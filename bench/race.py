"""Timing, and tables of results."""

import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import peers


@dataclass(frozen=True)
class Options:
    only: str
    runs: int
    patience: float


@dataclass(frozen=True)
class Measurement:
    seconds: float
    mebibytes: float = 0.0


def process(command: Sequence[str], times_itself: bool = False) -> Measurement:
    """Time a whole process. GNU time starts it, or it would inherit our own peak memory."""
    report = peers.WORK / "memory.txt"
    wrapped = [peers.system_program("time", "time"), "-f", "%M", "-o", str(report), *command]
    start = time.perf_counter()
    out = subprocess.PIPE if times_itself else subprocess.DEVNULL
    printed = subprocess.run(wrapped, check=True, stdout=out).stdout
    taken = float(printed) if times_itself else time.perf_counter() - start
    return Measurement(taken, int(report.read_text()) / 1024)


def alternate(options: Options, *runners: Callable[[], Measurement]) -> list[Measurement]:
    """The median time and the peak memory of each runner. They take turns, to share the noise."""
    rounds: list[list[Measurement]] = []
    start = time.monotonic()
    while not rounds or len(rounds) < options.runs and time.monotonic() - start < options.patience:
        rounds.append([runner() for runner in runners])
    return [
        Measurement(statistics.median(m.seconds for m in runs), max(m.mebibytes for m in runs))
        for runs in zip(*rounds, strict=True)
    ]


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def head(*cells: str) -> None:
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))


def seconds(value: float) -> str:
    return f"{value:.3g}" if value < 1000 else f"{value:.0f}"


def mean(ratios: Sequence[float]) -> str:
    return f"**{statistics.geometric_mean(ratios):.1f}**" if ratios else ""
