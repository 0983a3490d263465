"""ParaFit against ape::parafit on one pair with unit lengths, and the time that PACo adds.

    python -m benchmarks.congruence [FOLDER] [--permutations N]

FOLDER holds host.nwk, parasite.nwk and links.tsv; the default is a simulated pair of 387 links.
ape runs its global test alone. Our time includes the per-link tests and the second null model.
"""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

import tangle_phylo as tp
from benchmarks.simulate import nearly_congruent, write_pair

APE = """
library(ape)
arguments <- commandArgs(trailingOnly = TRUE)
links <- read.delim(arguments[3], colClasses = "character")
linked <- unclass(table(links[[1]], links[[2]]))
between <- function(file, tips) sqrt(cophenetic(compute.brlen(read.tree(file), 1))[tips, tips])
hosts <- between(arguments[1], rownames(linked))
parasites <- between(arguments[2], colnames(linked))
draws <- as.integer(arguments[4])
seconds <- system.time(fit <- parafit(hosts, parasites, linked, nperm = draws, silent = TRUE))
writeLines(format(c(seconds[["elapsed"]], fit$ParaFitGlobal, fit$p.global), digits = 12))
writeLines(basename(dirname(extSoftVersion()[["BLAS"]])))
"""


def compare(folder: Path, permutations: int) -> None:
    files = [folder / name for name in ("host.nwk", "parasite.nwk", "links.tsv")]
    pair = tp.load(*files)
    command = ["Rscript", "-", *map(str, files), str(permutations)]
    *numbers, blas = subprocess.check_output(command, input=APE, text=True).splitlines()
    ape_seconds, statistic, p_value = map(float, numbers)
    print(f"{pair.link_count} links, {permutations} permutations; R's linear algebra: {blas}\n")
    print("| Run | Seconds | ape's time over it | ParaFitGlobal | p |")
    print("| --- | --- | --- | --- | --- |")
    print(f"| ape::parafit, global | {ape_seconds:.1f} | 1 | {statistic:.8g} | {p_value:g} |")
    for name, paco in (("ParaFit", False), ("ParaFit and PACo", True)):
        start = time.perf_counter()
        test = tp.measure_congruence(pair, permutations=permutations, unit_lengths=True, paco=paco)
        seconds = time.perf_counter() - start
        print(
            f"| tangle-phylo, {name} | {seconds:.1f} | {ape_seconds / seconds:.1f} "
            f"| {test.parafit.statistic:.8g} | {test.parafit.p_value:g} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--permutations", type=int, default=999)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.folder or write_pair(nearly_congruent(387, 0.3), Path(scratch))
        compare(folder, arguments.permutations)


if __name__ == "__main__":
    main()
