"""Solve a large relaxation roughly but quickly, by coordinate ascent on its duals.

This is the proximal point method: the cut is held near a centre by a spring on each column, which
makes the dual smooth, and the centre then follows the cut. Any duals give a true bound.
"""

from typing import Any

import numpy as np

from tangle_phylo.clock import Clock
from tangle_phylo.model.arrays import Flags, offsets
from tangle_phylo.solver.compiled import Kernel
from tangle_phylo.solver.relaxation import Outcome, Relaxation

_PASSES = 100
_STEPS_PER_SLICE = 20_000_000
# Stiffness grows with an edge's weight by this power. Tuned on dense webs and unrelated trees.
_STIFFNESS_POWER = 0.75


class Proximal:
    """Works on the relaxation in place, from its present cut and duals."""

    exact = False

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        self._typical_weight = max(1.0, float(np.median(np.abs(relaxation.graph.weights))))

    def run(self, clock: Clock) -> Outcome:
        relaxation, typical = self._relaxation, self._typical_weight
        relative = np.maximum(np.abs(relaxation.costs), 1) / typical
        give = 1 / (typical * relative**_STIFFNESS_POWER)
        relaxation.cut = np.clip(relaxation.cut, relaxation.lower, relaxation.upper)
        pulled = relaxation.cut - give * relaxation.reduced_costs(relaxation.duals)
        steps = 3 * len(relaxation.columns) + len(give)
        passes = max(2, min(_PASSES, _STEPS_PER_SLICE // steps))
        for _ in range(_PASSES // passes):
            if clock.expired():
                break
            _ascend(
                clock, passes * steps, passes, offsets(relaxation.row_lengths),
                relaxation.columns, relaxation.signs, relaxation.floors, relaxation.is_equation,
                relaxation.lower, relaxation.upper, give, relaxation.duals, pulled, relaxation.cut,
            )  # fmt: skip
        return "solved"

    def drop_rows(self, dropped: Flags) -> None:
        self._relaxation.drop_rows(dropped)


@Kernel
def _ascend(
    passes: int, starts: Any, columns: Any, signs: Any, floors: Any, is_equation: Any,
    lower: Any, upper: Any, give: Any, duals: Any, pulled: Any, centre: Any,
) -> None:  # fmt: skip
    """`pulled` is where the reduced costs would pull each column if it had no bounds."""
    for done in range(passes):
        for row in range(len(floors)):
            shortfall, can_rise, can_fall = floors[row], 0.0, 0.0
            for entry in range(starts[row], starts[row + 1]):
                column, sign = columns[entry], signs[entry]
                value, low, high = pulled[column], lower[column], upper[column]
                shortfall -= sign * min(high, max(low, value))
                room_above, room_below = give[column] * (value < high), give[column] * (value > low)
                can_rise += room_above if sign > 0 else room_below
                can_fall += room_below if sign > 0 else room_above
            room = can_rise if shortfall > 0 else can_fall
            # A row with no room left cannot be met, and its dual should climb until that shows.
            step = shortfall / (room if room > 0 else give[columns[starts[row]]])
            if not is_equation[row]:
                step = max(step, -duals[row])
            if step != 0:
                duals[row] += step
                for entry in range(starts[row], starts[row + 1]):
                    pulled[columns[entry]] += step * signs[entry] * give[columns[entry]]
        if done % 2:
            for column in range(len(pulled)):
                value = min(upper[column], max(lower[column], pulled[column]))
                pulled[column] += value - centre[column]
                centre[column] = value
