"""Gröbner bases against msolve, both writing the whole basis to a file."""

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
    "quadrics-11 quadrics-12"
)
RATIONAL = "cyclic-7 cyclic-8 katsura-9 katsura-10 eco-11 noon-7 reimer-6"


def modular(options: race.Options) -> None:
    table(MODULAR.split(), PRIME, options)


def rational(options: race.Options) -> None:
    table(RATIONAL.split(), 0, options)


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


def table(names: list[str], characteristic: int, options: race.Options) -> None:
    race.head(
        "system",
        *("msolve, s", "ours, s", "ratio"),
        *("msolve, 2 threads", "ours, 2 threads", "ratio"),
        *("our gain from 2", "msolve, MiB", "ours, MiB", "checksum"),
    )
    commands = [
        command
        for threads in ("1", "2")
        for command in (
            [peers.msolve(), "-g2", "-l44", "-t", threads],
            [peers.eliminant(), "groebner", "--threads", threads],
        )
    ]
    outputs = [peers.WORK / f"basis-{index}.txt" for index in range(len(commands))]
    runners = [functools.partial(run, *pair) for pair in zip(commands, outputs, strict=True)]
    single: list[float] = []
    double: list[float] = []
    for name in (name for name in names if options.only in name):
        (peers.WORK / "system.ms").write_text(systems.msolve_text(name, characteristic))
        peer, ours, peer_two, ours_two = race.alternate(options, *runners)
        checksums = {checksum(output) for output in outputs}
        if len(checksums) != 1:
            raise SystemExit(f"{name}: the bases differ; see {outputs[0].parent}")
        single.append(peer.seconds / ours.seconds)
        double.append(peer_two.seconds / ours_two.seconds)
        race.row(
            name,
            *(race.seconds(peer.seconds), race.seconds(ours.seconds), f"{single[-1]:.1f}"),
            *(race.seconds(peer_two.seconds), race.seconds(ours_two.seconds), f"{double[-1]:.1f}"),
            f"{ours.seconds / ours_two.seconds:.2f}",
            f"{peer.mebibytes:.0f} / {peer_two.mebibytes:.0f}",
            f"{ours.mebibytes:.0f} / {ours_two.mebibytes:.0f}",
            checksums.pop(),
        )
    race.row("geometric mean", "", "", race.mean(single), "", "", race.mean(double), *[""] * 4)
