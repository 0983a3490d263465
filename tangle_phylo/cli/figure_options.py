"""The options that say how a figure looks, shared by `layout` and `plot`."""

from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

import click

from tangle_phylo.draw.style import RANGES, Style

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _number(flag: str, metavar: str, help: str) -> Callable[[_Command], _Command]:
    least, most, _ = RANGES[flag.removeprefix("--").replace("-", "_")]
    return click.option(flag, type=click.FloatRange(least, most), metavar=metavar, help=help)


_OPTIONS = (
    click.option("--title", metavar="TEXT", help="A title for the figure."),
    click.option("--host-title", metavar="TEXT", help="A title for the left tree."),
    click.option("--parasite-title", metavar="TEXT", help="A title for the right tree."),
    click.option("--no-caption", "caption", is_flag=True, help="Leave out the caption."),
    click.option("--input-order", is_flag=True, help="Draw the trees as given: the 'before'."),
    click.option("--cladogram", is_flag=True, help="Ignore branch lengths."),
    click.option("--support", is_flag=True, help="Show support values and other inner labels."),
    click.option("--italic", is_flag=True, help="Italic tip names, with spaces for underscores."),
    click.option("--no-labels", "labels", is_flag=True, help="Leave out the tip names."),
    _number("--label-size", "POINTS", "The size of the tip names."),
    click.option("--font", metavar="NAME", help="An installed font, such as Arial."),
    _number("--link-zone", "RATIO", "The width of the link zone over that of a tree."),
    click.option("--curved", is_flag=True, help="Curved links."),
    click.option(
        "--highlight/--no-highlight",
        default=None,
        help="Mark the links outside the planar set. By default, if they are at most half.",
    ),
    click.option(
        "--color-links",
        metavar="COLUMN",
        help="Colour the links by a column of the association table or the metadata, "
        "or by host, parasite or crossings.",
    ),
    click.option("--color-tips", metavar="COLUMN", help="Colour the tips by a column."),
    click.option("--link-width", metavar="COLUMN", help="Set link widths by a numeric column."),
    click.option(
        "--metadata",
        type=click.Path(path_type=Path),
        metavar="TABLE",
        multiple=True,
        help="More columns: a row for each tip, or for each link if it has the columns host and "
        "parasite. May be repeated.",
    ),
    _number("--width", "INCHES", "The width of the figure. By default it follows the names."),
    _number("--height", "INCHES", "The height of the figure. By default it follows the tips."),
    _number("--dpi", "N", "The resolution of a PNG. By default 200, less if it is very large."),
)
_NEGATED = ("caption", "labels")


def figure_options(command: _Command) -> _Command:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def style_from(options: dict[str, Any]) -> Style:
    """Pop the values of `figure_options` from a command's keyword arguments."""
    values = {field.name: options.pop(field.name) for field in fields(Style)}
    for name in _NEGATED:
        values[name] = not values[name]
    return Style(**values)
