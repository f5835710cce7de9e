# Settings for plain `snakemake` in this folder. `calcobs run` has its own.
scheduler: greedy
# Without this, Snakemake starts anew for each job, and a run takes several times as long. Remove it
# if rules of your own have `shadow:`, or a `run:` that is not safe in a thread.
force-use-threads: true
