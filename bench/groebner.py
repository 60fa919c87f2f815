"""Gröbner bases against msolve and grobx, all writing the whole basis to a file."""

import functools
import hashlib
import re
from pathlib import Path

import peers
import race
import systems

PRIME = 2**31 - 1
MODULAR = (
    "cyclic-8 cyclic-9 katsura-10 katsura-11 katsura-12 eco-12 eco-13 noon-8 reimer-7 "
    "quadrics-11 quadrics-12 identifiability-5 network-16 minors-5 kutta-5 rounds-5"
)
RATIONAL = (
    "cyclic-7 cyclic-8 katsura-9 katsura-10 eco-11 noon-7 reimer-6 network-10 minors-5 kutta-5"
)
PROVED = "katsura-8 katsura-9 cyclic-6 cyclic-7 eco-9 noon-6"


def modular(options: race.Options) -> None:
    table(MODULAR.split(), PRIME, options)


def rational(options: race.Options) -> None:
    table(RATIONAL.split(), 0, options)


def proofs(options: race.Options) -> None:
    race.head("system", "plain, s", "`--certify`, s", "times as long")
    outputs, ratios = [peers.WORK / f"basis-{index}.txt" for index in range(2)], []
    plain = [peers.eliminant(), "groebner", "--threads", "1"]
    for name in (name for name in PROVED.split() if options.only in name):
        (peers.WORK / "system.ms").write_text(systems.msolve_text(name, 0))
        quick, proved = race.alternate(
            options,
            functools.partial(run, plain, outputs[0]),
            functools.partial(run, [*plain, "--certify"], outputs[1]),
        )
        agreed(name, outputs)
        ratios.append(proved.seconds / quick.seconds)
        race.row(name, *(race.seconds(own.seconds) for own in (quick, proved)), f"{ratios[-1]:.1f}")
    race.row("geometric mean", "", "", race.mean(ratios))


def checksum(path: Path) -> str:
    """Of a basis, less the punctuation and the exponents and factors 1 that msolve writes."""
    digest = hashlib.sha256()
    with path.open("rb") as lines:
        for line in lines:
            if not line.startswith(b"#"):
                text = re.sub(rb"\^1\b", b"", line.translate(None, b"[]:, \n"))
                digest.update(re.sub(rb"(?<![^+-])1\*", b"", text) + b"\n" * bool(text))
    return digest.hexdigest()[:8]


def run(command: list[str], output: Path) -> race.Measurement:
    output.unlink(missing_ok=True)
    return race.process([*command, "-f", str(peers.WORK / "system.ms"), "-o", str(output)])


def run_grobx(output: Path) -> race.Measurement:
    """Its time leaves out the start of Python."""
    return race.process([*peers.grobx(), str(peers.WORK / "system.ms"), str(output)], True)


def agreed(name: str, outputs: list[Path]) -> str:
    checksums = {checksum(output) for output in outputs}
    if len(checksums) != 1:
        raise SystemExit(f"{name}: the bases differ; see {outputs[0].parent}")
    return checksums.pop()


def table(names: list[str], characteristic: int, options: race.Options) -> None:
    race.head(
        *("system", "msolve, s", "grobx, s", "ours, s", "ratio to the faster"),
        *("our gain from 2 threads", "MiB: the lesser peer, ours", "checksum"),
        "msolve over ours without SIMD",
    )
    outputs = [peers.WORK / f"basis-{index}.txt" for index in range(5)]
    ours = [peers.eliminant(), "groebner", "--threads"]
    runners = [
        functools.partial(run, [peers.msolve(), "-g2", "-l44"], outputs[0]),
        functools.partial(run_grobx, outputs[1]),
        functools.partial(run, [*ours, "1"], outputs[2]),
        functools.partial(run, [*ours, "2"], outputs[3]),
        functools.partial(run, ["env", "ELIMINANT_SIMD=portable", *ours, "1"], outputs[4]),
    ]
    ratios: list[list[float]] = [[], [], [], []]
    for name in (name for name in names if options.only in name):
        (peers.WORK / "system.ms").write_text(systems.msolve_text(name, characteristic))
        msolve, grobx, single, double, portable = race.alternate(options, *runners)
        times = msolve.seconds, grobx.seconds, min(msolve.seconds, grobx.seconds)
        for column, seconds in zip(ratios[:3], times, strict=True):
            column.append(seconds / single.seconds)
        ratios[3].append(msolve.seconds / portable.seconds)
        race.row(
            name,
            *(race.seconds(own.seconds) for own in (msolve, grobx, single)),
            f"{ratios[2][-1]:.1f}",
            f"{single.seconds / double.seconds:.2f}",
            f"{min(msolve.mebibytes, grobx.mebibytes):.0f}, {single.mebibytes:.0f}",
            agreed(name, outputs),
            f"{ratios[3][-1]:.1f}",
        )
    race.row(
        "geometric mean of ratios",
        *map(race.mean, ratios[:2]),
        "",
        race.mean(ratios[2]),
        *[""] * 3,
        race.mean(ratios[3]),
    )
