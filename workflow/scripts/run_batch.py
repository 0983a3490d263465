import sys

from tangle_phylo.batch.runner import run_batch

sys.exit(run_batch(snakemake.params.tasks, snakemake.log[0]))  # noqa: F821
