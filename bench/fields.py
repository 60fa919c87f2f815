"""Bases modulo a 64-bit prime and modulo 2 against grobx, and solving modulo long primes."""

import functools
import json

import applied
import groebner
import peers
import race
import systems

GOLDILOCKS = 2**64 - 2**32 + 1
PRIMES = {"31 bits": 2**31 - 1, "64": GOLDILOCKS, "255": 2**255 - 19, "384": 2**384 - 317}


def against_grobx(texts: dict[str, str], options: race.Options) -> None:
    race.head("system", "grobx, s", "ours, s", "ratio", "checksum")
    outputs, ratios = [peers.WORK / f"basis-{index}.txt" for index in range(2)], []
    ours = [peers.eliminant(), "groebner", "--method", "f4", "--threads", "1"]
    for name in (name for name in texts if options.only in name):
        (peers.WORK / "system.ms").write_text(texts[name])
        peer, own = race.alternate(
            options,
            functools.partial(groebner.run_grobx, outputs[0]),
            functools.partial(groebner.run, ours, outputs[1]),
        )
        ratios.append(peer.seconds / own.seconds)
        times = race.seconds(peer.seconds), race.seconds(own.seconds)
        race.row(name, *times, f"{ratios[-1]:.1f}", groebner.agreed(name, outputs))
    race.row("geometric mean", "", "", race.mean(ratios), "")


def words(options: race.Options) -> None:
    names = ("cyclic-7", "eco-11", "quadrics-9")
    against_grobx({name: systems.msolve_text(name, GOLDILOCKS) for name in names}, options)


def bits(options: race.Options) -> None:
    texts = {}
    for count, equations in ((19, 29), (19, 38), (20, 30), (20, 40), (21, 42), (22, 44)):
        names, quadrics = applied.quadratic(count, equations)
        system = names, quadrics + [f"{name}^2+{name}" for name in names]
        texts[f"{equations} in {count} variables"] = systems.as_msolve(system, 2)
    against_grobx(texts, options)


def long_primes(options: race.Options) -> None:
    """No peer takes these primes. `solve` checks its points by substitution."""
    race.head("system", "solutions in the closure", *(f"{size}, s" for size in PRIMES))
    output = peers.WORK / "points.json"
    for name in (name for name in ("quadrics-8", "rounds-4") if options.only in name):
        (peers.WORK / "system.ms").write_text(systems.msolve_text(name, 0))
        command = [peers.eliminant(), "solve", "--json", "--threads", "1", "--mod"]
        runners = [
            functools.partial(groebner.run, [*command, str(prime)], output)
            for prime in PRIMES.values()
        ]
        times = [race.seconds(own.seconds) for own in race.alternate(options, *runners)]
        race.row(name, str(json.loads(output.read_text())["degree"]), *times)
