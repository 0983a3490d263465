"""From the configuration to the pairs, checked as a whole, and the batches that they run in."""

import math
import os
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from tangle_phylo.batch.expansion import expand, read_to_expand
from tangle_phylo.batch.settings import Fields, Schema, checked_config, refuse_any
from tangle_phylo.batch.sheet import Sample, read_sheet
from tangle_phylo.batch.steps import Step, metadata_of, steps_of
from tangle_phylo.batch.summary import COLUMNS
from tangle_phylo.errors import InputError

# A job takes about a second to start, which is more than a small pair takes to solve.
_MOST_SINGLE_JOBS = 50
_FEWEST_BATCHES, _LARGEST_BATCH = 20, 100
_MOST_BATCH_SECONDS = 3600
_LONGEST_ID_BYTES = 240
_PLACEHOLDER = re.compile(r"\{\s*\w+[^{}]*\}|<[a-z][a-z0-9_]*>")


class Project:
    """The configuration and the rows of the sheet, before any tree file is looked at."""

    def __init__(self, config: Mapping[str, object], schemas: Mapping[str, Schema]) -> None:
        """`schemas` holds those of "config", "samples" and the "options" that they share."""
        settings = checked_config(config, Fields(schemas["config"], schemas["options"]))
        defaults = {
            key: settings[key] for key in schemas["options"]["properties"] & settings.keys()
        }
        fields = Fields(schemas["samples"], schemas["options"])
        self._sheet, self._batch_size = settings["samples"], settings["batch_size"]
        self._rows, self._problems = read_sheet(self._sheet, fields, defaults, COLUMNS)

    def awaited(self, has_rule: Callable[[str], bool]) -> list[str]:
        """What other rules must make before the pairs can be listed."""
        paths = {path for row in self._rows for path in read_to_expand(row)}
        return sorted(filter(has_rule, paths - {"."}))

    def plan(self, results: str, has_rule: Callable[[str], bool], cluster: bool) -> "Plan":
        """Refuses every bad row at once. A file may be missing if a rule makes it."""
        problems = list(self._problems)
        samples: dict[str, Sample] = {}
        for row in self._rows:
            try:
                pairs = expand(row)
            except InputError as error:
                problems.append(row.problem(str(error)))
                continue
            for pair in pairs:
                problems += map(row.problem, _faults(pair, results, has_rule, cluster))
                # Two ids that differ in case alone are one folder on many disks.
                first = samples.setdefault(pair.id.casefold(), pair)
                if first is not pair:
                    repeated = f"line {first.line} has the id {first.id!r} too. Rename one."
                    problems.append(pair.problem(repeated))
        problems.sort(key=lambda problem: int(problem.split()[1]))
        refuse_any(problems, f"The sample sheet {self._sheet}")
        return Plan(list(samples.values()), results, self._batch_size)


class Plan:
    """Every pair is either single, with a job for each step, or in a batch, which is one job.

    Attributes:
        samples: by id, in the order of the sheet.
        singles, batches: ids; a batch is named by its number.
    """

    def __init__(self, samples: list[Sample], results: str, batch_size: int | str) -> None:
        self.samples = {sample.id: sample for sample in samples}
        self._results = results
        self._steps: dict[str, dict[str, Step]] = {}
        groups = list(_grouped(samples, batch_size))
        self.singles = [ids[0] for ids in groups if len(ids) == 1]
        several = (ids for ids in groups if len(ids) > 1)
        self.batches = {str(number): ids for number, ids in enumerate(several, 1)}

    def folder(self, id: str) -> str:
        return _folder(self._results, id)

    def steps(self, id: str) -> dict[str, Step]:
        if id not in self.samples:
            raise InputError(f"The sample sheet has no pair with the id {id!r}.")
        if id not in self._steps:
            self._steps[id] = steps_of(self.samples[id], self.folder(id))
        return self._steps[id]

    def step(self, id: str, name: str) -> Step:
        if name not in self.steps(id):
            setting = "set congruence to true" if name == "congruence" else "add it to figure"
            raise InputError(f"No {name} is planned for {id!r}. For that, {setting}.")
        return self.steps(id)[name]

    def outputs(self, id: str) -> list[str]:
        return [path for step in self.steps(id).values() for path in step.outputs]

    def batch_inputs(self, name: str) -> list[str]:
        """What the batch reads and does not make itself."""
        samples = (self.samples[id] for id in self.batches[name])
        return sorted({path for sample in samples for path in _input_files(sample)})

    def search_seconds(self, ids: list[str]) -> float:
        return float(sum(self.samples[id].options["time_limit"] for id in ids))

    def drop_if_outdated(self, name: str, receipt: Path) -> None:
        """Delete a batch's receipt, so that it reruns, if a result has gone or changed since."""
        try:
            finished = receipt.stat().st_mtime_ns
            paths = (path for id in self.batches[name] for path in self.outputs(id))
            if all(os.stat(path).st_mtime_ns <= finished for path in paths):
                return
        except FileNotFoundError:
            pass
        receipt.unlink(missing_ok=True)


def _folder(results: str, id: str) -> str:
    return f"{results}/pairs/{id}"


def _input_files(sample: Sample) -> list[str]:
    return [*sample.files.values(), *metadata_of(sample)]


def _faults(
    pair: Sample, results: str, has_rule: Callable[[str], bool], cluster: bool
) -> Iterator[str]:
    if len(os.fsencode(pair.id)) > _LONGEST_ID_BYTES:
        yield f"the id {pair.id!r} is too long to name a folder. Shorten it."
    own_folder = os.path.realpath(_folder(results, pair.id))
    for path in _input_files(pair):
        if placeholder := _PLACEHOLDER.search(path):
            yield f"Snakemake takes the {placeholder[0]} in {path!r} for a variable. Rename it."
        elif cluster and not _survives_job_script(path):
            yield f"Snakemake cannot quote {path!r} in a cluster's job script. Rename it."
        elif os.path.dirname(os.path.realpath(path)) == own_folder:
            yield f"{path!r} lies among the pair's own results, which a run replaces. Move it."
        elif os.path.isdir(path):
            yield f"{path!r} is a folder. Give a file, or a pattern such as {path}/*.nwk."
        elif not os.path.exists(path) and not has_rule(path):
            yield f"there is no file {path!r}. Paths start from the working directory."


def _survives_job_script(path: str) -> bool:
    """Snakemake quotes a job's inputs with `repr`, which the shell does not always read alike."""
    return "\\" not in repr(path) and not ("'" in path and re.search("[$`]", path))


def _grouped(samples: list[Sample], size: int | str) -> Iterator[list[str]]:
    """Runs of neighbours. Only the sheet decides, so that every job sees the same batches."""
    most_seconds = math.inf
    if isinstance(size, str):
        most_seconds = _MOST_BATCH_SECONDS
        size = min(math.ceil(len(samples) / _FEWEST_BATCHES), _LARGEST_BATCH)
        if len(samples) <= _MOST_SINGLE_JOBS:
            size = 1
    group: list[str] = []
    seconds = 0.0
    for sample in samples:
        limit = sample.options["time_limit"]
        if group and (len(group) == size or seconds + limit > most_seconds):
            yield group
            group, seconds = [], 0.0
        group.append(sample.id)
        seconds += limit
    yield group
