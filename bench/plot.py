"""Faithful plots against sampling with NumPy and scikit-image's marching cubes."""

import functools
import json
import random
import subprocess
import time

import elimination
import peers
import race

GRID = 256
# Barth's sextic has 809/500 for the golden ratio.
BARTH = "4*(p^2*x^2-y^2)*(p^2*y^2-z^2)*(p^2*z^2-x^2)-(1+2*p)*(x^2+y^2+z^2-1)^2"
SURFACES = {
    "equation (2)": (4, "(x^2+y^2+z^2)^2-10*(x^2+y^2)+6*z^2-10"),
    "equation (3)": (2, "(x^2+y^2+z^2-1)^2+(x-1/32)^2"),
    "equation (4)": (2, "16*(x^2+y^2+z^2)^2-40*(x^2+y^2)+24*z^2-9"),
    "equation (5)": (2, "(x^2+y^2+2*z^2-1)^3-x^2*y^3"),
    "equation (6)": (2, "(x^2+y^2+2*z^2-1)^2+(x-1/32)^2"),
    "Barth's sextic": (2, BARTH.replace("p", "(809/500)")),
    "Cayley's cubic": (2, "x^2+y^2+z^2+x^2*z-y^2*z-1"),
    "tangle cube": (3, "x^4-5*x^2+y^4-5*y^2+z^4-5*z^2+59/5"),
}


def command(reach: float, text: str, grid: int) -> list[str]:
    return [peers.eliminant(), "plot", text, f"--range=-{reach}:{reach}", f"--grid={grid}"]


def duel(name: str, options: race.Options) -> float:
    """Print one row. Each triangle of marching cubes must lie in a marked cell."""
    import numpy
    from skimage.measure import marching_cubes

    reach, text = SURFACES[name]
    centres = [numpy.zeros((0, 3))]

    def theirs() -> race.Measurement:
        start = time.perf_counter()
        line = numpy.linspace(-reach, reach, GRID + 1)
        axes = numpy.meshgrid(line, line, line, indexing="ij", sparse=True)
        values = eval(text.replace("^", "**"), dict(zip("xyz", axes, strict=True)))
        if values.min() >= 0:
            return race.Measurement(time.perf_counter() - start)
        vertices, triangles, _, _ = marching_cubes(values, 0)
        seconds = time.perf_counter() - start
        centres[0] = vertices[triangles].mean(axis=1)
        return race.Measurement(seconds)

    line = [*command(reach, text, GRID), "--json"]
    peer, ours = race.alternate(options, theirs, lambda: race.process([*line, "--threads", "1"]))
    found = json.loads(subprocess.check_output([*line, "--cells"]))
    marked, reached = numpy.zeros((2, GRID, GRID, GRID), bool)
    marked[tuple(numpy.array(found["cells"]).T)] = True
    inner = centres[0][(abs(centres[0] - centres[0].round()) > 1e-3).all(axis=1)]
    reached[tuple(inner.astype(int).T)] = True
    if found["undecided"] or (reached & ~marked).any():
        raise SystemExit(f"{name}: the results differ")
    times = race.seconds(peer.seconds), race.seconds(ours.seconds)
    counts = f"{reached.sum():,}", f"{found['count']:,}"
    race.row(name, *counts, *times, f"{peer.seconds / ours.seconds:.1f}")
    return peer.seconds / ours.seconds


def surfaces(options: race.Options) -> None:
    peers.pip_install("numpy", "scikit-image")
    race.head("surface", "cells with a triangle", "our cells", "sampling, s", "ours, s", "ratio")
    ratios = [duel(name, options) for name in SURFACES if options.only in name]
    race.row("geometric mean", "", "", "", "", race.mean(ratios))


def chebyshev(variable: str) -> str:
    """T₂₀, as T₄ of T₅."""
    inner = f"(16*{variable}^5-20*{variable}^3+5*{variable})"
    return f"(8*{inner}^4-8*{inner}^2+1)"


def large(options: race.Options) -> None:
    """Fine grids, on two threads, with and without a picture."""
    across, up = chebyshev("x"), chebyshev("y")
    rows = {
        "Barth's sextic, 1024³": (*SURFACES["Barth's sextic"], 1024),
        "tangle cube, 1024³": (*SURFACES["tangle cube"], 1024),
        "equation (6), 1024³": (*SURFACES["equation (6)"], 1024),
        "random, degree 20, 2048²": (2, elimination.dense(["x", "y"], 20, random.Random(0)), 2048),
        "T₂₀(x) + T₂₀(y) = 1/2, 2048²": (1.1, f"{across}+{up}-1/2", 2048),
        "T₂₀(x) + T₂₀(y) = 2, 2048²": (1.1, f"{across}+{up}-2", 2048),
    }
    race.head("plot", "cells", "s", "MiB", "with a PNG, s", "MiB")
    for name, plot in rows.items():
        if options.only in name:
            lines = [
                [*command(*plot), "--json", *more] for more in ([], ["-o", f"{peers.WORK}/a.png"])
            ]
            times = race.alternate(options, *(functools.partial(race.process, c) for c in lines))
            found = json.loads(subprocess.check_output(lines[0]))
            if found["undecided"]:
                raise SystemExit(f"{name}: some cells are undecided")
            cells = (
                text for t in times for text in (race.seconds(t.seconds), f"{t.mebibytes:.0f}")
            )
            race.row(name, f"{found['count']:,}", *cells)


def patches(options: race.Options) -> None:
    """Implicit forms of bicubic patches, with the default window and grid, on two threads."""
    program, path = peers.eliminant(), peers.WORK / "surface.txt"
    line = [program, "implicitize", "--patches", str(peers.teapot()), "--json"]
    teapot = json.loads(subprocess.check_output(line))["basis"]
    # Newell's patches come in fours, which are turned or mirrored copies.
    rows = {f"teapot, patch {index + 1}": teapot[index] for index in range(0, len(teapot), 4)}
    line = [program, "eliminate", "-e", "s,t", "--json", "--", *elimination.bicubic()[1][1]]
    rows["Lichtblau's Example 1"] = json.loads(subprocess.check_output(line))["basis"][0]
    race.head("surface", "cells", "undecided", "s")
    for name, text in rows.items():
        path.write_text(text)
        line = [program, "plot", "-f", str(path), "--vars", "x,y,z", "--json"]
        (taken,) = race.alternate(options, functools.partial(race.process, line))
        found = json.loads(subprocess.check_output(line))
        race.row(
            name, f"{found['count']:,}", f"{found['undecided']:,}", race.seconds(taken.seconds)
        )
