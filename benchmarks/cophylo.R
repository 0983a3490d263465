# Lay out one pair with phytools, and print what benchmarks/peers.py expects of a peer.
suppressMessages(library(phytools))
files <- commandArgs(trailingOnly = TRUE)
trees <- lapply(files[1:2], function(file) {
  tree <- read.tree(file)
  tree$edge.length <- NULL # Lengths play no part, and would only cost it time.
  tree
})
links <- as.matrix(read.delim(files[3], colClasses = "character"))

set.seed(1)
started <- Sys.time()
invisible(capture.output(fit <- cophylo(trees[[1]], trees[[2]], links, rotate.multi = TRUE)))
seconds <- as.numeric(Sys.time() - started, units = "secs")

orders <- sapply(fit$trees, function(tree) {
  paste(dQuote(read.tree(text = write.tree(tree))$tip.label, FALSE), collapse = ",")
})
cat(sprintf('{"left":[%s],"right":[%s],"seconds":%f}\n', orders[1], orders[2], seconds))
