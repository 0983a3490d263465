# Writes the three example pairs. Run from the repository root: Rscript data/make.R
library(ape)

write_pair <- function(name, host, parasite, links) {
  folder <- file.path("data", name)
  dir.create(folder, showWarnings = FALSE)
  write.tree(host, file.path(folder, "host.nwk"), digits = 6)
  write.tree(parasite, file.path(folder, "parasite.nwk"), digits = 6)
  write.table(links, file.path(folder, "links.tsv"), sep = "\t", quote = FALSE, row.names = FALSE)
}

# The root goes halfway along the branch between the outgroup and the rest.
rooted_nj <- function(distances, names, outgroup) {
  distances <- as.matrix(distances)
  dimnames(distances) <- list(names, names)
  tree <- root(nj(distances), outgroup, resolve.root = TRUE)
  at_root <- tree$edge[, 1] == Ntip(tree) + 1
  tree$edge.length[at_root] <- mean(tree$edge.length[at_root])
  tree
}

data(gopher.D, lice.D, HP.links)
linked <- which(HP.links > 0, arr.ind = TRUE)
write_pair(
  "gophers-lice",
  rooted_nj(gopher.D, rownames(HP.links), c("T.talpoides", "T.bottae")),
  rooted_nj(lice.D, colnames(HP.links), c("T.minor", "T.barbarae")),
  data.frame(host = rownames(HP.links)[linked[, 1]], parasite = colnames(HP.links)[linked[, 2]])
)

yule_tree <- function(size, prefix) {
  tree <- rphylo(size, birth = 1, death = 0)
  tree$tip.label <- sprintf("%s_%02d", prefix, seq_len(size))
  tree
}

# A copy of the host tree in which some tips have moved and every branch has its own rate.
follower <- function(host, prefix, switches) {
  tree <- host
  for (tip in sample(host$tip.label, switches)) {
    tree <- drop.tip(tree, tip)
    sister <- sample(Ntip(tree), 1)
    age <- tree$edge.length[tree$edge[, 2] == sister] / 2
    tree <- bind.tree(tree, read.tree(text = sprintf("(%s:%f);", tip, age)), sister, age)
  }
  tree$edge.length <- tree$edge.length * rlnorm(Nedge(tree), sdlog = 0.2)
  tree$tip.label <- sub(".*_", paste0(prefix, "_"), tree$tip.label)
  tree
}

shuffled <- function(tree) rotateConstr(read.tree(text = write.tree(tree)), sample(tree$tip.label))

set.seed(1)
host <- yule_tree(30, "host")
symbiont <- follower(host, "symbiont", switches = 4)
write_pair(
  "simulated-switches", shuffled(host), shuffled(symbiont),
  data.frame(host = host$tip.label, parasite = sub("host", "symbiont", host$tip.label))
)

set.seed(2)
plant <- yule_tree(24, "plant")
insect <- drop.tip(follower(plant, "insect", switches = 2), sample(24, 5))
apart <- cophenetic(plant)
links <- do.call(rbind, lapply(sort(insect$tip.label), function(name) {
  own <- sub("insect", "plant", name)
  others <- setdiff(plant$tip.label, own)
  further <- sample(others, min(rpois(1, 0.9), 3), prob = exp(-1.2 * apart[own, others]))
  data.frame(
    host = c(own, further), parasite = name,
    evidence = c("reared", sample(c("observed", "barcoded"), length(further), replace = TRUE)),
    records = 1 + c(rpois(1, 20), rpois(length(further), 4))
  )
}))
write_pair(
  "simulated-network", shuffled(di2multi(plant, 0.15)), shuffled(di2multi(insect, 0.15)), links
)
