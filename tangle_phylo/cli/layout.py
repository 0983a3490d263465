"""`tangle-phylo layout`: from the input files to a folder of results."""

from pathlib import Path
from typing import Any

import click

from tangle_phylo.cli.figure_options import figure_options, style_from
from tangle_phylo.cli.input_options import input_options, load_inputs
from tangle_phylo.draw.columns import check_style
from tangle_phylo.draw.render import render
from tangle_phylo.model.solution import METHODS
from tangle_phylo.model.tanglegram import SIDES
from tangle_phylo.pipeline import untangle
from tangle_phylo.results import check_destination, write_results

_FORMATS = ("svg", "pdf", "png", "html")


def _parse_formats(_context: click.Context, _option: click.Parameter, text: str) -> list[str]:
    formats = list(dict.fromkeys(part.strip().lower() for part in text.split(",")))
    if formats == ["none"]:
        return []
    if not set(formats) <= set(_FORMATS):
        raise click.BadParameter(f"{text!r}. Give some of {','.join(_FORMATS)}, or none.")
    return formats


@click.command("layout")
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), metavar="DIR")
@click.option("--method", type=click.Choice(METHODS), default="optimal")
@click.option("--time-limit", type=float, default=10.0)
@click.option("--seed", type=int, default=0)
@click.option("--fixed", type=click.Choice(SIDES))
@click.option("--figure", "formats", default="svg", callback=_parse_formats)
@input_options
@figure_options
def command(output: Path, formats: list[str], **options: Any) -> None:
    """Find the layout with the fewest crossings, and draw it."""
    style = style_from(options)
    pair, inputs = load_inputs(options)
    check_style(pair, style)
    check_destination(output, inputs, figures=formats)
    layout = untangle(pair, **options)
    figures = {form: render(layout, form, style) for form in formats}
    write_results(layout, output, figures=figures, inputs=inputs)
    click.echo(f"{layout.crossings} crossings")
