"""Rules for rows that stand for many pairs."""


checkpoint upstream_trees:
    """The pairs of a pattern or a file of many trees are listed once another rule has made it."""
    input:
        lambda wildcards: PLANNER.awaited(),
    output:
        touch("<results>/upstream_trees.done"),
    log:
        "<logs>/upstream_trees.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=100,
    shell:
        "ls -d -- {input:q} > {log:q} 2>&1"


rule batch:
    """Every step of many pairs in one process. Steps that are up to date are skipped."""
    input:
        lambda wildcards: plan().batch_inputs(wildcards.batch),
    output:
        touch("<results>/batches/{batch}.done"),
    log:
        "<logs>/batches/{batch}.log",
    params:
        python=python,
        tasks=batch_tasks,
    threads: 1
    resources:
        mem_mb=memory,
        runtime=batch_runtime,
    shell:
        "printf %s {params.tasks:q} | "
        "{params.python:q} -P -m tangle_phylo.batch batch > {log:q} 2>&1"
