"""Plots that miss no point."""

from __future__ import annotations

import builtins
import os
import uuid
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Unpack

from . import _engine, _spread
from ._common import Exact, Limits, Number, Options, Sources, Status
from ._engine import Poly
from ._errors import InputError

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

    Indices: TypeAlias = NDArray[numpy.int32]

Character: TypeAlias = Literal["faithful", "boundary", "interval", "sign"]
Ends: TypeAlias = tuple[Number, Number]
Window: TypeAlias = tuple[tuple[tuple[Exact, Exact], ...], tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class Plot:
    """The closed cells of a grid that the real zeros meet. It shows as a picture in a notebook.

    cells: a row of indices for each marked cell, from 0 at the low end, in ascending order.
    undecided: the same for the cells that `exact_limit` left open. The rest is proved.
    variables, range, grid: the name, the ends and the number of cells of each axis.
    """

    equations: tuple[Poly, ...]
    variables: tuple[str, ...]
    range: tuple[tuple[Exact, Exact], ...]
    grid: tuple[int, ...]
    character: Character
    cells: Indices = field(repr=False)
    undecided: Indices = field(repr=False)
    status: Status = "proved"
    conditions: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        """The number of marked cells."""
        return len(self.cells)

    def mask(self) -> NDArray[numpy.bool_]:
        """An array in the shape of the grid that is true for the marked cells."""
        import numpy

        mask = numpy.zeros(self.grid, dtype=numpy.bool_)
        mask[tuple(self.cells.T)] = True
        return mask

    def render(
        self,
        format: str,
        *,
        title: str = "",
        smooth: bool = False,
        view: tuple[float, float] | None = None,
        **limits: Unpack[Limits],
    ) -> bytes:
        """The contents of a file: "png", "svg", "html", "stl", "obj", "3mf" or "txt".

        smooth: round off a picture or a mesh in space. It still shows every cell.
        view: the direction of the eye in degrees, around the third axis and then upwards.
        """
        options = {**limits, "variables": self.variables}
        found = [packed(self.cells), packed(self.undecided)]
        return _engine.draw(
            self.equations, (self.range, self.grid), found, format, (title, smooth, view), options
        )

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        title: str = "",
        smooth: bool = False,
        view: tuple[float, float] | None = None,
        **limits: Unpack[Limits],
    ) -> None:
        """Writes what `render` gives for the extension of the path, whole or not at all."""
        format = Path(path).suffix.removeprefix(".").lower()
        contents = self.render(format, title=title, smooth=smooth, view=view, **limits)
        target = Path(path).resolve()
        unfinished = target.with_name(f".eliminant-{uuid.uuid4().hex}")
        try:
            unfinished.write_bytes(contents)
            if target.exists():
                unfinished.chmod(target.stat().st_mode)
            unfinished.replace(target)
        except OSError as error:
            raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            unfinished.unlink(missing_ok=True)

    def __str__(self) -> str:
        return self.render("txt").decode().rstrip()

    def _repr_png_(self) -> bytes:
        return self.render("png")


def packed(cells: Indices) -> bytes:
    import numpy

    triples = numpy.zeros((len(cells), 3), dtype=numpy.uint16)
    triples[:, : cells.shape[1]] = cells
    return triples.tobytes()


def joined(slabs: Iterable[bytes], starts: Iterable[int], dimension: int) -> Indices:
    import numpy

    parts = []
    for slab, start in zip(slabs, starts, strict=False):
        triples = numpy.frombuffer(slab, dtype=numpy.uint16).reshape(-1, 3)
        parts.append(triples[:, :dimension].astype(numpy.int32))
        parts[-1][:, 0] += start
    return parts[0] if len(parts) == 1 else numpy.concatenate(parts)


def slab(
    equations: tuple[Poly | str, ...],
    names: tuple[str, ...],
    window: Window,
    character: str,
    exact_limit: int,
    limits: Limits,
) -> tuple[bytes, bytes]:
    return _engine.plot(equations, window, character, exact_limit, {**limits, "variables": names})


def cut(window: Window, start: int, end: int) -> Window:
    """The part of a window between two grid lines of its first axis."""
    ((low, high), *ranges), (cells, *grid) = window
    step = Fraction(high - low, cells)
    return ((low + start * step, low + end * step), *ranges), (end - start, *grid)


def pairs(range: Ends | Iterable[Ends] | None) -> list[list[Number]]:
    ends: list[Any] = [] if range is None else list(range)
    if ends and (isinstance(ends[0], str) or not isinstance(ends[0], Iterable)):
        ends = [ends]
    if isinstance(range, str) or any(len(pair) != 2 for pair in ends):
        raise InputError("a range is a pair (low, high), or one such pair for each axis")
    return [list(pair) for pair in ends]


def plot(
    system: Sources,
    *,
    range: Ends | Iterable[Ends] | None = None,
    grid: int | Iterable[int] | None = None,
    character: Character = "faithful",
    exact_limit: int = 2500,
    executor: Executor | None = None,
    tasks: int = _spread.TASKS,
    **options: Unpack[Options],
) -> Plot:
    """The cells that hold a real solution of equations and inequalities in 2 or 3 variables.

    range: `(low, high)`, once or for each axis. Otherwise a window shows the interesting points.
    grid: the cells, once or for each axis. Otherwise 512 in a plane and 128 in space.
    exact_limit: leave a cell undecided rather than solve a system with more solutions than this.
    executor: runs `tasks` slabs of the grid.

    >>> plot("x^2 + y^2 = 1/10^40", range=(-1, 1), grid=3).cells.tolist()
    [[1, 1]]
    """
    counts = [] if grid is None else list(grid) if isinstance(grid, Iterable) else [grid]
    equations, conditions, names, ranges, sides = _engine.frame(
        system, (pairs(range), counts), options
    )
    inputs = (*equations, *conditions)
    options.pop("variables", None)
    if executor is None:
        lines, found = (
            [0],
            [slab(inputs, names, (ranges, sides), character, exact_limit, options)],
        )
    else:
        spread = _spread.Spread(executor, tasks, options)
        lines = sorted({sides[0] * index // tasks for index in builtins.range(tasks + 1)})
        windows = (cut((ranges, sides), *pair) for pair in pairwise(lines))
        found = spread.map(slab, ((inputs, names, own, character, exact_limit) for own in windows))
    marked, undecided = (joined(kind, lines, len(names)) for kind in zip(*found, strict=True))
    return Plot(equations, names, ranges, sides, character, marked, undecided, "proved", conditions)
