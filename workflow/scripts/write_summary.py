from tangle_phylo.batch.summary import write_summary

write_summary(snakemake.params.entries, snakemake.output.table, snakemake.log[0])  # noqa: F821
