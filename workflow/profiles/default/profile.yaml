# Snakemake reads this by itself.
rerun-incomplete: true
show-failed-logs: true
# The default scheduler solves an integer program for each job that it starts.
scheduler: greedy
