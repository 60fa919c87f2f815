"""Inputs that several tests share."""

import itertools
import math
import random


def cyclic(size):
    names = [f"x{index}" for index in range(size)] * 2
    sums = [
        "+".join("*".join(names[start : start + length]) for start in range(size))
        for length in range(1, size)
    ]
    return [*sums, "*".join(names[:size]) + "-1"]


def dense(names, degree, seed, bits=8):
    generator = random.Random(seed)
    powers = itertools.product(range(degree + 1), repeat=len(names))
    return "+".join(
        f"({generator.randint(-(2**bits), 2**bits)})*"
        + "*".join(f"{name}^{power}" for name, power in zip(names, own, strict=True))
        for own in powers
        if math.fsum(own) <= degree
    )
