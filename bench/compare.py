#!/usr/bin/env python3
"""Compare gcd, factor, resultant, discriminant and roots with FLINT on random inputs."""

import argparse
import json
import math
import random
import subprocess
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import peers
from rings import Poly, Ring

MODULI = [0, 0, 0, 0, 2, 2, 3, 5, 17, 1031, 32003, 2**31 - 1, 2**61 - 1, 2**89 - 1]


def ours(ring: Ring, command: list[str], inputs: list[Poly], seed: int) -> Any:
    options = ["--json", "--timeout", "20", "--seed", str(seed), "--threads", str(1 + seed % 2)]
    text = ring.text(inputs)
    done = subprocess.run(
        [peers.eliminant(), *command, *options], input=text, capture_output=True, text=True
    )
    if done.returncode:
        raise AssertionError(f"{command} --seed {seed}: {done.stderr.strip()[:300]}")
    return json.loads(done.stdout)


def piece(ring: Ring, generator: random.Random) -> Poly:
    """A small polynomial; some have gaps in their exponents, as p-th powers do."""
    most = {1: 30, 2: 8}.get(len(ring.names), 3)
    terms, bits = generator.choice([1, 2, 2, 3, 5, 12]), generator.choice([1, 1, 3, 20, 90])
    result = ring.sparse(generator, terms, generator.randint(1, most), bits)
    if generator.random() < 0.2:
        result = result.inflate([generator.choice([1, 1, 2, 3]) for _ in ring.names])
    return result + generator.choice([0, 0, 1]) - generator.choice([0, 0, 1])


def composite(ring: Ring, generator: random.Random, count: int) -> Poly:
    powers = (piece(ring, generator) ** generator.choice([1, 1, 1, 1, 2, 3]) for _ in range(count))
    return math.prod(powers, start=ring.context.constant(1))


def gcd(ring: Ring, generator: random.Random, inputs: list[Poly], seed: int) -> bool:
    common = composite(ring, generator, generator.randint(0, 2))
    inputs += [common * composite(ring, generator, 1) for _ in range(generator.choice([2, 2, 3]))]
    found, expected = ours(ring, ["gcd"], inputs, seed), inputs[0]
    for other in inputs[1:]:
        expected = expected.gcd(other)
    divisor = ring.read(found["gcd"])
    products = [divisor * ring.read(cofactor) for cofactor in found["cofactors"]]
    return bool(divisor == expected and products == inputs)


def factor(ring: Ring, generator: random.Random, inputs: list[Poly], seed: int) -> bool:
    inputs.append(composite(ring, generator, generator.randint(1, 3)))
    found = ours(ring, ["factor"], inputs, seed)
    factors = [(ring.read(entry["factor"]), entry["multiplicity"]) for entry in found["factors"]]
    whole = math.prod((base**power for base, power in factors), start=ring.read(found["unit"]))
    # With the product right, as many factors as FLINT finds are the same factors.
    try:
        powers = sorted(int(power) for _, power in inputs[0].factor()[1]) if inputs[0] != 0 else []
    except OverflowError as error:  # The bindings cannot sort some factors modulo a large prime.
        raise NotImplementedError from error
    return bool(whole == inputs[0] and sorted(power for _, power in factors) == powers)


def resultant(ring: Ring, generator: random.Random, inputs: list[Poly], seed: int) -> bool:
    most = {1: 30, 2: 8, 3: 3}.get(len(ring.names), 2)
    for _ in range(generator.choice([1, 2, 2])):
        terms = generator.choice([1, 2, 4, 8] if len(ring.names) > 3 else [1, 3, 8, 40])
        inputs.append(ring.sparse(generator, terms, most, generator.choice([1, 3, 70])))
    command = "resultant" if len(inputs) == 2 else "discriminant"
    found = ours(ring, [command, "--var", "x0"], inputs, seed)[command]
    try:
        return bool(ring.read(found) == getattr(inputs[0], command)(*inputs[1:], "x0"))
    except RuntimeError as error:  # FLINT gives up on some discriminants modulo a prime.
        raise NotImplementedError from error


def roots(_: Ring, generator: random.Random, inputs: list[Poly], seed: int) -> bool:
    import flint

    ring = Ring(1, 0)
    (x,) = ring.context.gens()
    cluster = x ** generator.randint(3, 20) - 2 * (generator.randint(2, 999) * x - 1) ** 2
    inputs.append(composite(ring, generator, 2) * generator.choice([1, 1, cluster]) or x)
    flint.ctx.prec = 1000
    expected = ring.univariate(inputs[0]).complex_roots()

    def ball(low: str, high: str) -> Any:
        first, second = (
            flint.arb(flint.fmpq(*Fraction(e).as_integer_ratio())) for e in (low, high)
        )
        return first.union(second)

    real = ours(ring, ["roots"], inputs, seed)["real"]
    disks = ours(ring, ["roots", "--complex"], inputs, seed)["complex"]
    for root, multiplicity in expected:
        holding = [e for e in real if root.imag == 0 and ball(*e["interval"]).overlaps(root.real)]
        for entry in disks:
            centre = flint.acb(*(ball(part, part) for part in entry["centre"]))
            if not abs(root - centre) > ball(entry["radius"], entry["radius"]):
                holding += [entry] * ((root.imag == 0) == (centre.imag == 0))
        if [entry["multiplicity"] for entry in holding] != [multiplicity] * (1 + (root.imag == 0)):
            return False
    return len(disks) == len(expected) and len(real) == sum(r.imag == 0 for r, _ in expected)


CHECKS: list[Callable[[Ring, random.Random, list[Poly], int], bool]]
CHECKS = [gcd, factor, resultant, gcd, factor, roots]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=5000)
    arguments = parser.parse_args()
    peers.enter_environment()
    peers.install_flint()
    differences = skipped = 0
    for seed in range(arguments.first, arguments.first + arguments.count):
        generator, check = random.Random(seed), CHECKS[seed % len(CHECKS)]
        ring = Ring(generator.choice([1, 2, 2, 3, 3, 4, 6]), generator.choice(MODULI))
        inputs: list[Poly] = []
        try:
            complaint = "" if check(ring, generator, inputs, seed) else "the results differ"
        except AssertionError as error:
            complaint = str(error)
        except NotImplementedError:
            skipped += 1
            continue
        if complaint:
            differences += 1
            path = peers.WORK / f"difference-{seed}.txt"
            path.write_text((Ring(1, 0) if check is roots else ring).text(inputs))
            print(f"{check.__name__} modulo {ring.modulus}, {path}: {complaint}", flush=True)
    print(f"{arguments.count} inputs, {differences} differences, {skipped} that FLINT cannot do")
    return differences > 0


if __name__ == "__main__":
    raise SystemExit(main())
