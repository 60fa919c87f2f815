#!/usr/bin/env python3
"""Build Eliminant, install its peers, race them, and print the tables of docs/performance.md."""

import argparse
from collections.abc import Callable

import approximate
import boolean
import elimination
import euclid
import fields
import groebner
import ideals
import lattice
import numeric
import package
import parameters
import peers
import plot
import real
from race import Options

SUITES: dict[str, Callable[[Options], None]] = {
    "groebner-modular": groebner.modular,
    "groebner-rational": groebner.rational,
    "groebner-proofs": groebner.proofs,
    "word-primes": fields.words,
    "bits": fields.bits,
    "long-primes": fields.long_primes,
    "eliminate": elimination.eliminate,
    "solve": elimination.solve,
    "solve-applied": elimination.solve_applied,
    "solve-digits": elimination.digits,
    "parameters": parameters.against_singular,
    "formulas": parameters.against_sympy,
    "components": ideals.against_singular,
    "real": real.against_solvers,
    "models": real.against_rewrites,
    "sasaki": elimination.sasaki,
    "teapot": elimination.teapot,
    "gcd": euclid.gcd,
    "factor": euclid.factor,
    "resultant": euclid.resultant,
    "growth": euclid.growth,
    "numeric": numeric.examples,
    "absolute": numeric.absolute,
    "approx-table": approximate.table,
    "approx-race": approximate.against_fplll,
    "approx-growth": approximate.growth,
    "plot": plot.surfaces,
    "plot-large": plot.large,
    "plot-patches": plot.patches,
    "boolean-puzzles": boolean.puzzles,
    "boolean-quadratic": boolean.quadratics,
    "census": boolean.census,
    "lll": lattice.lll,
    "python-overhead": package.overhead,
    "python-sympy": package.against_sympy,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--only", default="", help="run the rows whose name holds this text")
    parser.add_argument("--runs", type=int, default=5, help="runs of each program (default 5)")
    parser.add_argument(
        "--patience",
        type=float,
        default=30,
        help="start no further run of a row after this many seconds (default 30)",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    peers.enter_environment()
    print(peers.machine())
    for name in arguments.suites or SUITES:
        print(f"\n### {name}\n")
        SUITES[name](Options(arguments.only, arguments.runs, arguments.patience))


if __name__ == "__main__":
    main()
