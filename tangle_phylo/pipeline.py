"""`untangle`: runs the stages of the search."""

from tangle_phylo.clock import Clock
from tangle_phylo.layout import Layout
from tangle_phylo.model.crossings import largest_uncrossed_set
from tangle_phylo.model.solution import Method, Stage
from tangle_phylo.model.tanglegram import Side, Tanglegram
from tangle_phylo.solver.sweeps import barycentre_order, descend
from tangle_phylo.version import __version__


def untangle(
    pair: Tanglegram,
    *,
    method: Method = "optimal",
    time_limit: float = 10,
    seed: int = 0,
    fixed: Side | None = None,
) -> Layout:
    """Rotate the clades of both trees so that few links cross."""
    clock = Clock(time_limit)
    ranks = descend(pair, barycentre_order(pair, pair.own_ranks, clock, fixed), clock, fixed, 8)
    return Layout(
        pair=pair,
        ranks=ranks,
        method=method,
        lower_bound=0,
        planar=largest_uncrossed_set(*pair.link_ends(ranks)),
        time_limit=clock.seconds,
        seed=seed,
        fixed=fixed,
        stages=(Stage("sweeps", pair.crossings_at(ranks)),),
        versions={"tangle_phylo": __version__},
    )
