# Snakemake reads this profile by itself, because it lies beside the Snakefile.
# graphsack locks the output folder in a way that a kill cannot leave behind.
nolock: true
# Jobs carry on from their journals, and batches are named by content.
rerun-incomplete: true
rerun-triggers: mtime
scheduler: greedy
