"""generate -> solve -> collect -> figures, tables, report. config/README.md says how to choose a config."""

import shlex
import sys

from graphsack.runtime.processes import require_fork

require_fork("the workflow")

from graphsack.experiment.folder import open_for_snakemake

FOLDER, JOBS = open_for_snakemake(config, workflow.overwrite_configfiles, workflow.is_main_process)
JOB = f"exec {shlex.quote(sys.executable)} -P -m graphsack.experiment.job"


workdir: FOLDER


localrules:
    audit,


rule all:
    input:
        "work/done/audited",


rule compile:
    output:
        touch("work/done/compiled"),
    log:
        "logs/compile.log",
    threads: 2
    shell:
        "{JOB} compile {threads} > {log} 2>&1"


rule generate:
    input:
        "work/batches/{batch}.json",
    output:
        touch("work/done/{batch}.generated"),
    log:
        "logs/generate-{batch}.log",
    shell:
        "{JOB} generate {wildcards.batch} > {log} 2>&1"


rule solve:
    input:
        rules.generate.output,
        rules.compile.output,
    output:
        touch("work/done/{batch}.solved"),
    log:
        "logs/solve-{batch}.log",
    threads: lambda wildcards: JOBS[wildcards.batch]["threads"]
    resources:
        mem_mb=lambda wildcards: JOBS[wildcards.batch]["mem_mb"],
        runtime=lambda wildcards: JOBS[wildcards.batch]["minutes"],
    shell:
        "{JOB} solve {wildcards.batch} > {log} 2>&1"


rule collect:
    input:
        "work/plan.json",
        expand(rules.solve.output, batch=JOBS),
    output:
        "runs.parquet",
    log:
        "logs/collect.log",
    shell:
        "{JOB} collect > {log} 2>&1"


rule report:
    input:
        "runs.parquet",
    output:
        "report.html",
        "figures/captions.md",
        "tables/captions.md",
    log:
        "logs/report.log",
    threads: 2
    shell:
        "{JOB} report {threads} > {log} 2>&1"


# Last, so that the table and the report are there to look into a contradiction.
rule audit:
    input:
        rules.report.output,
    output:
        touch("work/done/audited"),
    shell:
        "{JOB} audit"
