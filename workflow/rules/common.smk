"""Joins the rules to tangle_phylo.batch, which holds the logic."""

import math
import os
import sys
import warnings
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from snakemake.common.configfile import load_configfile
from snakemake.logging import logger

from tangle_phylo import TanglePhyloError, TanglePhyloWarning
from tangle_phylo.batch import runner, summary as summary_table
from tangle_phylo.batch.packing import packed
from tangle_phylo.batch.planner import Planner

RESULTS = workflow.pathvars.apply("<results>")
LOGS = workflow.pathvars.apply("<logs>")


wildcard_constraints:
    id="[^/]+",
    batch="[0-9]+",
    format="svg|pdf|png|html",


@contextmanager
def plain_messages():
    """Snakemake would bury what we have to say in a traceback."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", TanglePhyloWarning)
        warnings.showwarning = lambda message, *where: logger.warning(f"Warning: {message}")
        try:
            yield
        except TanglePhyloError as error:
            print(f"Error: {error}", file=sys.stderr)
            sys.exit(2)


def has_rule(path):
    return any(other.is_producer(path) for other in workflow.rules)


SCHEMAS = {
    name: load_configfile(workflow.source_path(f"../schemas/{name}.schema.yaml"))
    for name in ("config", "samples", "options")
}

with plain_messages():
    PLANNER = Planner(config, SCHEMAS, RESULTS, has_rule)


@cache
def plan():
    """Not made until it is needed: only then are the rules of a calling Snakefile known."""
    executor = workflow.executor_plugin
    cluster = executor is not None and executor.common_settings.non_local_exec
    with plain_messages():
        if workflow.is_main_process and PLANNER.awaited():
            PLANNER.check_early(cluster)
            checkpoints.upstream_trees.get()
        return PLANNER.plan(cluster)


def python(wildcards, input):
    """Taking `input` tells Snakemake that another path to Python is no reason to rerun."""
    return sys.executable


def step_of(wildcards, name):
    """A figure's step has the name of its format."""
    return plan().step(wildcards.id, name or wildcards.format)


def inputs_of(name=None):
    """A step's inputs. What a batch has written since this job last ran is not trusted."""

    def inputs(wildcards):
        stamp = f"{plan().folder(wildcards.id)}/{runner.STAMP}"
        return [*step_of(wildcards, name).inputs, *filter(os.path.exists, [stamp])]

    return inputs


def arguments_of(name=None):
    return lambda wildcards: step_of(wildcards, name).arguments


def single_outputs(wildcards):
    return [path for id in plan().singles for path in plan().outputs(id)]


def batch_tasks(wildcards):
    return packed(runner.tasks_of(plan(), wildcards.batch, LOGS))


def summary_entries():
    samples = plan().samples
    return [summary_table.entry_of(samples[id], plan().folder(id)) for id in samples]


def packed_entries(wildcards):
    return packed(summary_entries())


def single_results(wildcards):
    singles = set(plan().singles)
    for entry in summary_entries():
        if entry["id"] in singles:
            yield from summary_table.result_files(entry)


def batch_receipts(wildcards):
    for batch in plan().batches:
        receipt = f"{RESULTS}/batches/{batch}.done"
        if workflow.is_main_process:
            plan().drop_if_outdated(batch, Path(receipt))
        yield receipt


def results_on_disk(wildcards):
    return packed(summary_table.results_on_disk(summary_entries()))


def memory(wildcards, input, attempt):
    """In MB: more for large files, and twice as much on each retry."""
    # `input.size_mb` cannot run within the event loop of `snakemake --report`.
    megabytes = sum(map(os.path.getsize, filter(os.path.exists, input))) / 2**20
    return int(min(2000 + 500 * megabytes, 8000)) * 2 ** (attempt - 1)


def minutes(seconds, attempt):
    """A search without a time limit is given a day."""
    expected = 24 * 60 if math.isinf(seconds) else math.ceil(seconds / 60)
    return (15 + expected) * 2 ** (attempt - 1)


def short_runtime(wildcards, attempt):
    return minutes(0, attempt)


def layout_runtime(wildcards, attempt):
    return minutes(plan().search_seconds([wildcards.id]), attempt)


def batch_runtime(wildcards, attempt):
    ids = plan().batches[wildcards.batch]
    return minutes(plan().search_seconds(ids) + 20 * len(ids), attempt)


def congruence_runtime(wildcards, attempt):
    return minutes(3600, attempt)
