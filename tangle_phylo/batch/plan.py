"""The pairs of a run, and the jobs that they run in."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

from tangle_phylo.batch.sheet import Sample
from tangle_phylo.batch.steps import Step, input_files, steps_of
from tangle_phylo.errors import InputError

# A job takes about a second to start, which is more than a small pair takes to solve.
_MOST_SINGLE_JOBS = 50
_FEWEST_BATCHES, _LARGEST_BATCH = 20, 100
_MOST_BATCH_SECONDS = 3600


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
        return folder_of(self._results, id)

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
        return sorted({path for sample in samples for path in input_files(sample)})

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


def folder_of(results: str, id: str) -> str:
    return f"{results}/pairs/{id}"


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
