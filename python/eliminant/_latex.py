"""Polynomials for display in a notebook."""

import re
from collections.abc import Sequence

from ._engine import Poly

# A browser takes seconds to set more, so longer results show as text.
MOST_CHARACTERS = 5000

TOKEN = re.compile(r"(\d+)/(\d+)|\^(\d+)|\*|([^\W\d]\w*(?:[(\[][\d,]+[)\]])*)")


def name(text: str) -> str:
    indexed = re.fullmatch(r"([^\W\d_]+)_?(\d+)", text)
    stem, index = (indexed[1], f"_{{{indexed[2]}}}") if indexed else (text, "")
    if len(stem) > 1:
        stem = r"\mathit{" + re.sub(r"([_{}$%&#])", r"\\\1", stem) + "}"
    return stem + index


def token(match: re.Match[str]) -> str:
    above, below, exponent, variable = match.groups()
    if above:
        return rf"\frac{{{above}}}{{{below}}}"
    if exponent:
        return f"^{{{exponent}}}"
    return name(variable) if variable else r"\,"


def formula(text: str) -> str:
    """The LaTeX of a polynomial or a product as we print it."""
    return TOKEN.sub(token, text)


def display(rows: Sequence[Poly | str]) -> str | None:
    texts = [str(row) for row in rows]
    if not texts or sum(map(len, texts)) > MOST_CHARACTERS:
        return None
    body = r" \\ ".join(map(formula, texts))
    return rf"$\begin{{array}}{{l}}{body}\end{{array}}$" if len(texts) > 1 else f"${body}$"
