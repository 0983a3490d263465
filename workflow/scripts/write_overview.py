from tangle_phylo.batch.overview import write_overview

write_overview(snakemake.input.table, snakemake.output.plot, snakemake.log[0])  # noqa: F821
