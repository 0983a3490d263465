"""Finds the columns that a style names, and checks that they can be drawn."""

import math
import warnings
from collections.abc import Iterable
from difflib import get_close_matches

import numpy as np

from tangle_phylo.draw.joins import Column, cell_value, joined, merged, of_links, of_tips
from tangle_phylo.draw.style import Style
from tangle_phylo.errors import InputError, TanglePhyloWarning
from tangle_phylo.model.arrays import Floats
from tangle_phylo.model.crossings import crossings_per_link
from tangle_phylo.model.tanglegram import SIDES, Tanglegram

_BUILT_IN = (*SIDES, "crossings")


def find_column(pair: Tanglegram, style: Style, name: str) -> Column:
    """Look in the metadata, then the association table, then the built-in columns.

    "host:NAME" and "parasite:NAME" keep to the values of that tree's tips.
    """
    known = [*(h for table in style.tables for h in table.header), *pair.link_columns, *_BUILT_IN]
    prefix, _, rest = name.partition(":")
    if name not in known and prefix in SIDES and rest:
        whole = find_column(pair, style, rest)
        host, parasite = (
            values if side == prefix else [""] * len(values)
            for side, values in zip(SIDES, whole.tips, strict=True)
        )
        return of_tips(pair, (host, parasite), whole.problems)
    tables = [table for table in style.tables if name in table.header]
    if tables:
        return merged([joined(pair, table, name) for table in tables])
    if name in pair.link_columns:
        return of_links(pair, [cell_value(text) for text in pair.link_columns[name]])
    if name in SIDES:
        return of_links(pair, [link[SIDES.index(name)] for link in pair.links])
    if name == "crossings":
        return of_links(pair, list(map(str, crossings_per_link(*pair.link_tips).tolist())))
    raise InputError(_unknown_column(name, list(dict.fromkeys(filter(None, known)))))


def check_style(pair: Tanglegram, style: Style) -> None:
    """Refuse columns that cannot be drawn, and warn of rows that match nothing. Needs no layout."""
    names = (style.color_links, style.color_tips, style.link_width)
    columns = {name: find_column(pair, style, name) for name in names if name is not None}
    for name in (style.color_links, style.link_width):
        if name is not None and not any(columns[name].links):
            raise InputError(f"No link has a value in column {name!r}. Choose another column.")
    if style.color_tips is not None and not any(map(any, columns[style.color_tips].tips)):
        raise InputError(
            f"No tip has one value in column {style.color_tips!r}. Choose another column, or "
            "colour the links by it."
        )
    if style.link_width is not None:
        values = columns[style.link_width].links
        if numbers_in(values) is None:
            text = next(value for value in values if numbers_in([value]) is None)
            raise InputError(
                f"Link widths need numbers, but column {style.link_width!r} holds {text!r}. "
                "Choose another column, or colour the links by this one."
            )
    problems = [problem for column in columns.values() for problem in column.problems]
    if style.tables and not columns:
        problems.append("The metadata is not used: name a column for a colour or a width.")
    for problem in dict.fromkeys(problems):
        warnings.warn(problem, TanglePhyloWarning, stacklevel=3)


def numbers_in(values: Iterable[str]) -> Floats | None:
    """The values as numbers, NaN where missing; None if any is not a number."""
    try:
        # Python would read the name "12_3" as 123.
        return np.array([float(value.replace("_", "x")) if value else math.nan for value in values])
    except ValueError:
        return None


def _unknown_column(name: str, known: list[str]) -> str:
    folded = {column.casefold(): column for column in known}
    near = get_close_matches(name.casefold(), folded, n=1)
    hint = f"Did you mean {folded[near[0]]!r}?" if near else "Add a metadata table that has it."
    listed = ", ".join(map(repr, known[:30])) + (", ..." if len(known) > 30 else "")
    return f"There is no column {name!r} to draw by. The columns are {listed}. {hint}"
