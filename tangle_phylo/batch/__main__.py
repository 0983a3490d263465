"""The jobs that are no `tangle-phylo` command. Only the workflow's own rules call this."""

import sys
from pathlib import Path

from tangle_phylo.batch.packing import unpacked
from tangle_phylo.errors import TanglePhyloError


def main(arguments: list[str]) -> int:
    match arguments:
        case ["batch"]:
            from tangle_phylo.batch.runner import run_batch

            return run_batch(unpacked(sys.stdin.read()))
        case ["summary", table]:
            from tangle_phylo.batch.summary import write_summary

            write_summary(unpacked(sys.stdin.read()), Path(table))
        case ["overview", table, plot]:
            from tangle_phylo.batch.overview import write_overview

            write_overview(Path(table), Path(plot))
        case _:
            sys.exit(__doc__)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except TanglePhyloError as error:
        sys.exit(f"Error: {error}")
