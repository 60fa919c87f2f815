"""Exact answers about polynomials.

>>> import eliminant
>>> print(eliminant.eliminate(["x - t^2", "y - t^3"], ["t"]))
x^3-y^2

There is a function for each command. Inputs are strings, numbers, SymPy expressions or `Poly`s.
Every result has a `status`, "proved" or "probable". The keywords of `Options` go with every
function that reads polynomials, and those of `Limits` with all.
"""

from ._bases import Basis, eliminate, groebner, implicitize, implicitize_patches, reduce
from ._boolean import (
    BooleanBasis,
    BooleanRemainder,
    BooleanSolutions,
    boolean_groebner,
    boolean_reduce,
    boolean_solve,
)
from ._common import Limits, Options, PolyResult, Status, variables
from ._engine import VERSION as __version__
from ._engine import Poly
from ._errors import (
    EliminantError,
    GaveUpError,
    InputError,
    InputWarning,
    LimitError,
    MemoryLimitError,
    TimeLimitError,
)
from ._euclid import (
    AbsoluteFactorization,
    Approximation,
    Factorization,
    Gcd,
    approx_gcd,
    discriminant,
    factor,
    factor_absolute,
    gcd,
    resultant,
)
from ._formulas import Case, Cases, Formula, Part, cases
from ._ideals import (
    Component,
    Decomposition,
    Vanishing,
    decompose,
    intersect,
    quotient,
    radical,
    saturate,
    vanishes,
)
from ._lattices import Lattice, lll, recognize
from ._plot import Plot, plot
from ._points import Coordinate, Representation, Solution
from ._puzzles import Board, Census, Counts, Puzzle, Puzzles, puzzle_census, puzzle_solve
from ._real import Classification, Optimum, Region, classify, maximize, minimize
from ._solve import Formulas, Root, Roots, Solutions, roots, solve

__all__ = [
    "AbsoluteFactorization",
    "Approximation",
    "Basis",
    "Board",
    "BooleanBasis",
    "BooleanRemainder",
    "BooleanSolutions",
    "Case",
    "Cases",
    "Census",
    "Classification",
    "Component",
    "Coordinate",
    "Counts",
    "Decomposition",
    "EliminantError",
    "Factorization",
    "Formula",
    "Formulas",
    "GaveUpError",
    "Gcd",
    "InputError",
    "InputWarning",
    "Lattice",
    "LimitError",
    "Limits",
    "MemoryLimitError",
    "Optimum",
    "Options",
    "Part",
    "Plot",
    "Poly",
    "PolyResult",
    "Puzzle",
    "Puzzles",
    "Region",
    "Representation",
    "Root",
    "Roots",
    "Solution",
    "Solutions",
    "Status",
    "TimeLimitError",
    "Vanishing",
    "__version__",
    "approx_gcd",
    "boolean_groebner",
    "boolean_reduce",
    "boolean_solve",
    "cases",
    "classify",
    "decompose",
    "discriminant",
    "eliminate",
    "factor",
    "factor_absolute",
    "gcd",
    "groebner",
    "implicitize",
    "implicitize_patches",
    "intersect",
    "lll",
    "maximize",
    "minimize",
    "plot",
    "puzzle_census",
    "puzzle_solve",
    "quotient",
    "radical",
    "recognize",
    "reduce",
    "resultant",
    "roots",
    "saturate",
    "solve",
    "vanishes",
    "variables",
]

# Pickles and tracebacks then use the public names, which stay when modules change.
for _public in map(globals().get, __all__):
    if isinstance(_public, type) and _public is not Poly:
        _public.__module__ = __name__
