"""Polynomials for display in a notebook."""

import re
from collections.abc import Sequence
from itertools import accumulate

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
    """The LaTeX of a polynomial, a product or an equation as we print it."""
    name, sign, value = text.partition(" = ")
    if sign:
        return f"{formula(name)} = {formula(value)}"
    if text.startswith("±sqrt("):
        return rf"\pm\sqrt{{{formula(text[6:-1])}}}"
    if (parts := re.fullmatch(r"(-?)([^/ ]+)/([^/ ]+)", text)) and not re.fullmatch(
        r".*\d/\d.*", text
    ):
        above, below = (formula(unwrapped(part)) for part in parts.groups()[1:])
        return rf"{parts[1]}\frac{{{above}}}{{{below}}}"
    return TOKEN.sub(token, text).replace(">=", r"\ge")


def unwrapped(text: str) -> str:
    """The text without a pair of brackets around all of it."""
    depths = accumulate((letter == "(") - (letter == ")") for letter in text[:-1])
    return text[1:-1] if text.startswith("(") and all(depths) else text


def display(rows: Sequence[Poly | str]) -> str | None:
    texts = [str(row) for row in rows]
    if not texts or sum(map(len, texts)) > MOST_CHARACTERS:
        return None
    body = r" \\ ".join(map(formula, texts))
    return rf"$\begin{{array}}{{l}}{body}\end{{array}}$" if len(texts) > 1 else f"${body}$"
