"""Rules that gather all pairs."""


rule summary:
    input:
        single_results,
        batch_receipts,
    output:
        table=report(
            "<results>/summary.tsv",
            caption="../report/summary.rst",
            category="All pairs",
            labels={"result": "summary"},
        ),
    log:
        "<logs>/summary.log",
    params:
        entries=summary_entries,
    threads: 1
    resources:
        mem_mb=memory,
        runtime=short_runtime,
    script:
        "../scripts/write_summary.py"


rule partial_summary:
    """The summary of the pairs that have finished. It starts none of the others."""
    output:
        table="<results>/partial_summary.tsv",
    log:
        "<logs>/partial_summary.log",
    params:
        entries=summary_entries,
        results=results_on_disk,
    localrule: True
    threads: 1
    resources:
        mem_mb=memory,
    script:
        "../scripts/write_summary.py"


rule overview:
    input:
        table="<results>/summary.tsv",
    output:
        plot=report(
            "<results>/overview.svg",
            caption="../report/overview.rst",
            category="All pairs",
            labels={"result": "overview"},
        ),
    log:
        "<logs>/overview.log",
    threads: 1
    resources:
        mem_mb=memory,
        runtime=short_runtime,
    script:
        "../scripts/write_overview.py"
