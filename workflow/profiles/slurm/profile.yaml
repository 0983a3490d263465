# pip install snakemake-executor-plugin-slurm
# snakemake --profile workflow/profiles/slurm
executor: slurm
jobs: 100
latency-wait: 60
keep-going: true
# Each retry is submitted anew, with twice the memory and time.
retries: 2

groups:
  layout: pair
  congruence: pair
  figure: pair
group-components:
  pair: 10

# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
