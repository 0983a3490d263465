# ParaFit and PACo of the example pairs by ape and vegan. From the repository root:
#   Rscript tests/congruence/reference.R tests/congruence 9999
# writes reference_global.tsv and reference_links.tsv there, with that many permutations.
suppressPackageStartupMessages({
  library(ape)
  library(vegan)
})
arguments <- commandArgs(trailingOnly = TRUE)
permutations <- as.integer(arguments[2])

coordinates <- function(distances, correction) {
  axes <- pcoa(distances, correction = correction)
  if (is.null(axes$vectors.cor)) axes$vectors else axes$vectors.cor
}

set.seed(1)
globals <- per_link <- NULL
for (pair in c("gophers-lice", "simulated-switches", "simulated-network")) {
  links <- read.delim(file.path("data", pair, "links.tsv"))
  linked <- unclass(table(links$host, links$parasite))
  for (distance in c("sqrt-patristic", "patristic")) {
    correction <- if (distance == "patristic") "cailliez" else "none"
    between <- function(file, tips) {
      patristic <- cophenetic(read.tree(file.path("data", pair, file)))[tips, tips]
      if (distance == "patristic") patristic else sqrt(patristic)
    }
    hosts <- between("host.nwk", rownames(linked))
    parasites <- between("parasite.nwk", colnames(linked))
    # ape's permutations are slow, so only the hardest case gets p-values.
    draws <- permutations * (pair == "simulated-network" && distance == "sqrt-patristic")
    fit <- parafit(
      hosts, parasites, linked, nperm = draws, test.links = TRUE, seed = 1,
      correction = correction, silent = TRUE
    )
    ends <- fit$link.table
    host_axes <- coordinates(hosts, correction)
    parasite_axes <- coordinates(parasites, correction)
    superimposed <- function(symmetric, axes = parasite_axes) {
      suppressWarnings(procrustes(
        host_axes[ends[, "Host"], ], axes[ends[, "Parasite"], ], symmetric = symmetric
      ))
    }
    # Where several rotations fit equally well, vegan's residuals change with the choice of axes.
    size <- ncol(parasite_axes)
    moved <- replicate(10, {
      turn <- qr.Q(qr(matrix(rnorm(size^2), size)))
      abs(residuals(superimposed(FALSE, parasite_axes %*% turn)) - residuals(superimposed(FALSE)))
    })
    globals <- rbind(globals, data.frame(
      pair, distance, parafit = fit$ParaFitGlobal,
      paco = superimposed(FALSE)$ss, paco_symmetric = superimposed(TRUE)$ss
    ))
    per_link <- rbind(per_link, data.frame(
      pair, distance,
      host = rownames(linked)[ends[, "Host"]], parasite = colnames(linked)[ends[, "Parasite"]],
      parafit_link1 = ends[, "F1.stat"], parafit_link1_p = ends[, "p.F1"],
      parafit_link1_p_adjusted = p.adjust(ends[, "p.F1"], "BH"),
      parafit_link2 = ends[, "F2.stat"], parafit_link2_p = ends[, "p.F2"],
      paco_residual = residuals(superimposed(FALSE)),
      paco_residual_symmetric = residuals(superimposed(TRUE)),
      residual_is_unique = as.integer(apply(moved, 1, max) < 1e-8)
    ))
  }
}

save_table <- function(table, name) {
  numbers <- vapply(table, is.numeric, TRUE)
  table[numbers] <- signif(table[numbers], 9)
  write.table(
    table, file.path(arguments[1], name), sep = "\t", quote = FALSE, row.names = FALSE, na = "nan"
  )
}
save_table(globals, "reference_global.tsv")
save_table(per_link, "reference_links.tsv")
