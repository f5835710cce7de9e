# calcobs run --cluster slurm. It needs the extra: pip install ".[slurm]".
# For an account or a partition, copy this folder and add slurm_account or slurm_partition
# under default-resources.
executor: slurm
jobs: 50
retries: 2
latency-wait: 30
slurm-init-seconds-before-status-checks: 10 # most jobs take seconds; the plugin backs off by itself
# As `calcobs run` sets them, for plain `snakemake --profile`.
scheduler: greedy
rerun-incomplete: true

# Memory is in MB and runtime in minutes. Both grow with each retry. The memory includes some
# 300 MB for the two Snakemake processes that the plugin starts around each job.
default-resources:
  mem_mb: 1000 * attempt
  runtime: 10 * attempt
set-resources:
  datasets: {mem_mb: 2000 * attempt, runtime: 15 * attempt}
  ratios: {mem_mb: 1500 * attempt, runtime: 15 * attempt}
  samples: {mem_mb: 1500 * attempt, runtime: 120 * attempt}
  summarise: {mem_mb: 1500 * attempt, runtime: 15 * attempt}
  paper: {mem_mb: 1000 * attempt, runtime: 10 * attempt}
  ledger: {mem_mb: 1000 * attempt, runtime: 5 * attempt}
  report: {mem_mb: 2000 * attempt, runtime: 15 * attempt}
