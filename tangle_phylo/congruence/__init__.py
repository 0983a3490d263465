"""ParaFit and PACo, on arrays. Private: the way in is `tangle_phylo.measure_congruence`."""
