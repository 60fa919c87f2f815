"""The Python package: what a call adds to the library's, and the race against SymPy."""

import functools
import os
from collections.abc import Callable
from typing import Any

import euclid
import peers
import race
import systems
from euclid import dense, sparse
from rings import Ring

REPEATS = 2000
CURVES = "x^2 + y^2 - 5, x*y - 2"
SMALL = [
    ("groebner", CURVES),
    ("eliminate", CURVES),
    ("solve", CURVES),
    ("solve", "x^2 + y^2 - 5, x*y - 1"),
    ("resultant", CURVES),
    ("gcd", "x^2 - y^2, x^3 - y^3"),
    ("factor", "x^3 - y^3"),
]


@functools.cache
def install() -> None:
    peers.pip_install("--force-reinstall", "--no-deps", str(peers.ROOT))
    peers.pip_install("sympy==1.14.0", "numpy")
    # As `pip install sympy` leaves it. Other suites put FLINT here, which it would pick up.
    os.environ["SYMPY_GROUND_TYPES"] = "python"


def least_time(call: Callable[[], object]) -> race.Measurement:
    """Noise only adds time, and between two medians it is larger than what is measured."""
    return race.Measurement(min(euclid.timed(call, []).seconds for _ in range(REPEATS)))


def overhead(options: race.Options) -> None:
    install()
    import eliminant

    race.head("function", "input", "Rust, µs", "Python, µs", "added, µs")
    for name, text in (row for row in SMALL if options.only in row[0]):
        (peers.WORK / "input.txt").write_text(text)
        arguments = {"eliminate": [text, "x"], "resultant": [*text.split(","), "x"]}.get(
            name, [text]
        )
        call = functools.partial(getattr(eliminant, name), *arguments, threads=1)
        rust, python = race.alternate(
            options,
            functools.partial(euclid.stopwatch, f"repeat-{name}", []),
            functools.partial(least_time, call),
        )
        times = rust.seconds, python.seconds, python.seconds - rust.seconds
        race.row(f"`{name}`", f"`{text}`", *(f"{1e6 * seconds:.0f}" for seconds in times))


# Each row takes SymPy between 1 and 60 seconds.
BASES = [("katsura", 5), ("katsura", 6), ("eco", 7), ("noon", 5)]
ROWS: dict[str, list[euclid.Row]] = {
    "resultant": [
        ("dense, degree 200", 1, 0, [dense(200)] * 2),
        ("dense, degree 14", 2, 0, [dense(14)] * 2),
        ("dense, degree 6", 3, 0, [dense(6)] * 2),
        ("dense, degree 4", 4, 0, [dense(4)] * 2),
        ("sparse, 6 terms", 4, 0, [sparse(5, 4)] * 2),
    ],
    "gcd": [
        ("dense, degree 2,000", 1, 0, [dense(1000, 100)] * 3),
        ("dense, degree 80", 2, 0, [dense(40)] * 3),
        ("dense, degree 12", 4, 0, [dense(6)] * 3),
        ("sparse, 400 terms", 4, 0, [sparse(20, 10)] * 3),
        ("sparse, 250 terms", 6, 0, [sparse(15, 5)] * 3),
    ],
    "factor": [
        ("dense, degree 200", 1, 0, [dense(100)] * 2),
        ("dense, degree 30", 2, 0, [dense(15)] * 2),
        ("dense, degree 12", 4, 0, [dense(6)] * 2),
        ("sparse, 250 terms", 4, 0, [sparse(15, 6)] * 2),
        ("sparse, 125 terms, 3 factors", 5, 0, [sparse(4, 3)] * 3),
    ],
}


def problems() -> list[tuple[str, str, Callable[[], tuple[list[str], list[str]]], dict[str, str]]]:
    """The function, the label, a maker of the variables and the inputs, and the keywords."""

    def texts(operation: str, row: euclid.Row) -> tuple[list[str], list[str]]:
        ring = Ring(row[1], row[2])
        return list(ring.names), list(
            map(str, euclid.inputs_for(operation, euclid.pieces(ring, row[3])))
        )

    bases = [
        (
            "groebner",
            f"{family}-{size}, grevlex",
            functools.partial(systems.FAMILIES[family], size),
            {"order": "grevlex"},
        )
        for family, size in BASES
    ]
    others = [
        (
            operation,
            f"{row[0]}, {row[1]} variable{'s' * (row[1] > 1)}",
            functools.partial(texts, operation, row),
            dict[str, str](),
        )
        for operation, rows in ROWS.items()
        for row in rows
    ]
    return [*bases, *others]


def afresh(call: Callable[[], Any], results: list[Any]) -> race.Measurement:
    """SymPy remembers the expressions that it has built, which would favour the second program."""
    import sympy

    sympy.core.cache.clear_cache()
    return euclid.timed(call, results)


def against_sympy(options: race.Options) -> None:
    install()
    peers.install_flint()
    import eliminant
    import sympy

    def normal(result: Any) -> set[Any]:
        """The parts of a result, each up to a constant."""
        parts = result if isinstance(result, list) else sympy.Mul.make_args(result)
        polys = (eliminant.Poly(part, variables=names) for part in parts if not part.is_number)
        return {poly / next(iter(poly.terms().values())) for poly in polys}

    def ours(name: str, arguments: list[Any], keywords: dict[str, str]) -> Any:
        return getattr(eliminant, name)(*arguments, **keywords, threads=1).to_sympy()

    race.head("function", "input", "SymPy, s", "ours, s", "ratio")
    ratios = []
    for name, label, make, keywords in problems():
        if options.only not in f"{name} {label}":
            continue
        names, texts = make()
        inputs, symbols = [eliminant.Poly(text).to_sympy() for text in texts], sympy.symbols(names)
        arguments = {"groebner": [inputs], "resultant": [*inputs, symbols[0]]}.get(name, inputs)
        theirs: list[Any] = []
        found: list[Any] = []
        call = functools.partial(
            getattr(sympy, name), *arguments, *symbols * (name == "groebner"), **keywords
        )
        peer, own = race.alternate(
            options,
            functools.partial(afresh, call, theirs),
            functools.partial(afresh, functools.partial(ours, name, arguments, keywords), found),
        )
        theirs = [getattr(theirs[0], "exprs", theirs[0])]
        if theirs != found and (name == "resultant" or normal(theirs[0]) != normal(found[0])):
            raise SystemExit(f"{name}, {label}: the results differ")
        ratios.append(peer.seconds / own.seconds)
        times = race.seconds(peer.seconds), race.seconds(own.seconds)
        race.row(f"`{name}`", label, *times, f"{ratios[-1]:.0f}")
    race.row("geometric mean", "", "", "", race.mean(ratios))
