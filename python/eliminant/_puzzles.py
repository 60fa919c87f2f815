"""Puzzles of Sudoku type, and their census."""

from concurrent.futures import Executor
from dataclasses import astuple, dataclass, field
from typing import Literal, TypeAlias, Unpack

from . import _engine, _spread
from ._boolean import Invariant, Search
from ._common import Limits, Listing, Status

# Shards differ in size, so there are several for each worker of a small cluster.
SHARDS = 32


@dataclass(frozen=True)
class Board:
    """Rules beyond those for rows and columns.

    blocks: their rows and columns.
    regions: maps with a letter for each cell, row by row; "." is a cell of no region.
    """

    size: int
    blocks: tuple[int, int] | None = None
    diagonals: bool = False
    regions: tuple[str, ...] = ()


Kind: TypeAlias = Literal["sudoku", "4doku", "diagonal5", "diagonal6"] | Board


def rules(kind: Kind) -> object:
    return astuple(kind) if isinstance(kind, Board) else kind


@dataclass(frozen=True)
class Puzzle(Search):
    """A solved puzzle. Each solution is a string of digits, row by row.

    irredundant: whether it has one solution, and needs all its clues for that.
    """

    solutions: tuple[str, ...]
    puzzle: str
    title: str | None
    irredundant: bool

    @property
    def unique(self) -> bool:
        """Whether it has exactly one solution."""
        return self.invariant is not None and len(self.solutions) == 1


@dataclass(frozen=True)
class Puzzles(Listing[Puzzle]):
    """A sequence with a `Puzzle` for each one of the text."""

    puzzles: tuple[Puzzle, ...]
    status: Status = "proved"

    def _items(self) -> tuple[Puzzle, ...]:
        return self.puzzles


def puzzle_solve(
    text: str,
    *,
    kind: Kind = "sudoku",
    method: Literal["auto", "groebner"] = "auto",
    limit: int = 1000,
    tree: bool = False,
    **limits: Unpack[Limits],
) -> Puzzles:
    """Solves and rates puzzles: one on each line, or grids. A blank is ".", "0" or "_".

    >>> puzzle_solve("1..45..........31.5......", kind="diagonal5")[0].invariant
    (4, 2, 2)
    """
    found = _engine.puzzle_solve(text, rules(kind), method, limit, tree, limits)
    return Puzzles(tuple(Puzzle(*search, *rest) for search, *rest in found))


@dataclass(frozen=True)
class Counts:
    """Numbers of puzzles, with no symmetry divided out.

    unique: those with one solution.
    irredundant: those of them that need all their clues.
    nontrivial: those of them whose invariant is not (2, 1, 1).
    """

    unique: int
    irredundant: int
    nontrivial: int
    max_invariant: Invariant | None


@dataclass(frozen=True)
class Census(Counts):
    """The `Counts` of all puzzles of a board.

    boards: the filled boards.
    by_clues: the counts for each number of clues.
    invariants: the number of puzzles for each invariant.
    witness: a puzzle with the greatest invariant.
    """

    boards: int
    by_clues: dict[int, Counts] = field(repr=False)
    invariants: dict[Invariant, int] = field(repr=False)
    witness: str | None
    status: Status = "proved"


def shard(empty: str, index: int, count: int, limits: Limits) -> str:
    return _engine.census_shard(empty, index, count, limits)


def puzzle_census(
    kind: Kind,
    *,
    clues: int | None = None,
    executor: Executor | None = None,
    tasks: int = SHARDS,
    **limits: Unpack[Limits],
) -> Census:
    """Counts the puzzles with one solution on a board of at most size 6.

    clues: count only those with so many.
    executor: runs `tasks` shards.

    >>> puzzle_census("4doku").irredundant
    85632
    """
    empty = _engine.census_new(rules(kind), clues, limits)
    if executor is None:
        shards = [shard(empty, 1, 1, limits)]
    else:
        spread = _spread.Spread(executor, tasks, limits)
        shards = spread.map(shard, ((empty, index + 1, tasks) for index in range(tasks)))
    total, boards, by_clues, invariants, witness = _engine.census(shards[0], shards[1:])
    unique, irredundant, nontrivial, greatest = total
    counts = {number: Counts(*own) for number, own in by_clues}
    return Census(
        unique, irredundant, nontrivial, greatest, boards, counts, dict(invariants), witness
    )
