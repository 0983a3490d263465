"""The `tangle-phylo` command: one module for each subcommand."""
