"""One pass of the subset DP from the empty set to the full one, with only so many labels of each size."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from problems.models import INFINITE, SingleMachine
from solvers.classical.incumbent import Incumbent
from solvers.classical.precedence_rules import MAX_RULE_JOBS, Rules, pair_costs
from solvers.classical.pruned.single_machine import full_table
from solvers.classical.pruned.single_machine import labels as layer
from solvers.classical.pruned.single_machine.labels import BOUND, COLUMNS, JOB, PARENT, RECENT, Bounds
from solvers.classical.pruned.single_machine.moves import MOVE_COLUMNS
from solvers.classical.pruned.single_machine.relaxations.multipliers import Multipliers
from solvers.classical.pruned.single_machine.timeline import FORWARD, Timeline, ends_of
from solvers.host.compiled import Array
from solvers.kernels.job_matrix import WEIGHT
from solvers.run import Run

# A layer's index holds 32-bit rows.
_MAX_ROWS = 2**30
_ROWS_A_PIECE = 2048


class Guide(NamedTuple):
    """A relaxation as a beam sees it: a kernel from `labels.expander`, what it reads, and where it starts."""

    expand: Callable[..., tuple[int, int]]
    graph: Any
    start: int
    multipliers: Multipliers


def _smith_terms(model: SingleMachine, line: Timeline, rules: Rules, best: Incumbent) -> tuple[Array, Array]:
    """Smith's bound on the jobs that are late in the best schedule: by pairs, and for a later start."""
    weights = np.zeros(model.n, np.int64)
    if model.n > MAX_RULE_JOBS or not any(model.weight):
        return np.zeros((0, 0), np.int64), weights
    for job, end in ends_of(model, best.order or []).items():
        weights[job] = model.weight[job] * (end > model.filled.due[job])
    return pair_costs(model, rules, weights), weights * (line.mirror == FORWARD)


class Beam:
    """It looks for schedules that are cheaper than the best."""

    def __init__(
        self, model: SingleMachine, line: Timeline, rules: Rules, guide: Guide, best: Incumbent, run: Run
    ) -> None:
        self._model, self._line, self._guide, self._best, self._run = model, line, guide, best, run
        self._bounds = Bounds(
            best.cost,
            guide.multipliers.scale,
            guide.multipliers.values,
            *_smith_terms(model, line, rules, best),
        )
        # A delay then breaks no deadline, and costs at most the weights of the jobs delayed.
        delay_is_linear = not any(model.penalty) and not model.deadline
        self._labels = np.zeros((1, COLUMNS), np.int64)
        self._labels[0, layer.NODE] = guide.start
        self._labels[0, layer.MULTIPLIERS] = guide.multipliers.values.sum()
        self._labels[0, layer.DELAY_RATE] = line.jobs[:, WEIGHT].sum() if delay_is_linear else -1
        self._labels[0, layer.SMITH] = np.tril(self._bounds.pairs).sum()
        self._labels[0, layer.SMITH_RATE] = self._bounds.rates.sum()
        self._sets = np.zeros((1, line.predecessors.shape[1]), np.int64)
        self._recent = np.zeros((1, 0), np.int16)
        # For each layer, each label's parent and job.
        self._trail: list[Array] = []
        self._trail_bytes = 0

    def sweep(self, width: int) -> bool:
        """Improve the best schedule and the bound. False if it lacks memory, or gives way to the table."""
        least_refused = INFINITE
        while len(self._trail) < len(self._line.jobs) and len(self._labels):
            children = None if full_table.is_due(self._model, self._best, self._run) else self._children()
            if children is None:
                return False
            bounds = children[0][:, BOUND]
            kept = np.flatnonzero(bounds < INFINITE)
            if len(kept) > width:
                cut = int(np.partition(bounds, width)[width])
                least_refused = min(least_refused, cut)
                below = np.flatnonzero(bounds < cut)
                kept = np.concatenate((below, np.flatnonzero(bounds == cut)[: width - len(below)]))
            if self._line.mirror != FORWARD:  # The next layer's ties go to the label that comes first.
                kept = kept[(children[0][kept, PARENT] * self._model.n - children[0][kept, JOB]).argsort()]
            self._labels, self._sets, self._recent = (rows[kept] for rows in children)
            self._trail.append(self._labels[:, PARENT : JOB + 1].astype(np.int32))
            self._trail_bytes += self._trail[-1].nbytes
        if len(self._labels):
            self._best.offer(self._cheapest_order())
        self._best.raise_bound(self._guide.multipliers.scale.unscaled(least_refused))
        return True

    def _children(self) -> tuple[Array, Array, Array] | None:
        line, guide, best, stop = self._line, self._guide, self._best, self._run.stop
        words = self._sets.shape[1]
        # A row, its copy if it is kept, its two places in the index, and its share of the selection.
        row_bytes = 2 * (8 * (COLUMNS + words) + 2 * RECENT) + 32
        rows = 1 << (4 * len(self._labels) + len(line.jobs)).bit_length()
        parents, count = (self._labels, self._sets), layer.FULL
        while count == layer.FULL:
            if rows > _MAX_ROWS or rows * row_bytes + self._trail_bytes > self._run.memory_limit * 3 // 4:
                return None
            labels, sets = np.empty((rows, COLUMNS), np.int64), np.empty((rows, words), np.int64)
            scratch = (np.zeros(2 * rows, np.int32), np.empty((len(line.jobs), MOVE_COLUMNS), np.int64))
            count, tried = guide.expand(
                guide.graph, line, self._bounds, parents, (labels, sets), scratch, stop
            )
            best.operations += tried
            rows *= 2
        best.states += count
        # The recent jobs are timed from their order, which neither late jobs set aside nor waiting allow.
        length = 0 if line.drops_late or line.waits else min(RECENT, len(self._trail) + 1)
        recent = np.empty((count, length), np.int16)

        def strike(rows: slice) -> None:
            walk, clocks, costs = np.zeros((3, 2 * RECENT), np.int64)
            layer.strike_improvable(
                line, labels[rows], self._recent, recent[rows], (walk, clocks, costs), stop
            )

        pieces = range(0, count if length else 0, _ROWS_A_PIECE)
        self._run.map(strike, (slice(begin, min(count, begin + _ROWS_A_PIECE)) for begin in pieces))
        return labels[:count], sets[:count], recent

    def _cheapest_order(self) -> list[int]:
        row = int(self._labels[:, layer.COST].argmin())
        taken = []
        for links in reversed(self._trail):
            row, job = links[row].tolist()
            taken.append(job)
        if self._line.mirror != FORWARD:
            return taken
        return [job for job in taken[::-1] if job >= 0] + [~job for job in taken if job < 0]
