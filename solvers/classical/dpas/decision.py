"""(Dec-DPAS), and the walk back through its table."""

from dataclasses import replace

from problems.models import members
from problems.recurrences.decision import Decision
from solvers.classical.dpas import RECURRENCES, require_states
from solvers.classical.pareto import solve_by_fronts
from solvers.contract import Outcome, TooLarge, proved
from solvers.kernels.dense.decision import DecisionRows
from solvers.run import Run
from solvers.variant import LEAN

_SPARSE = "dense rows would not fit in memory, so each set keeps only its undominated fronts, as in pareto"


@RECURRENCES.add
def solve(recurrence: Decision, run: Run) -> Outcome:
    try:
        states = require_states(recurrence.dimensions, DecisionRows.entry_bytes(recurrence), run)
    except TooLarge:
        if run.options.get("variant") != LEAN:
            raise
        return replace(solve_by_fronts(recurrence.model, run), options={"rows": "fronts"}, message=_SPARSE)
    rows = DecisionRows(recurrence, recurrence.whole(0).start, recurrence.model.n, run, report=True)
    return proved(*_walk_back(recurrence, rows), rows.operations, states)


def _walk_back(recurrence: Decision, rows: DecisionRows) -> tuple[list[int], int]:
    """Take off, one at a time, a last job that leaves the others a front which they can meet."""
    model, subset = recurrence.model, recurrence.whole(0).jobs
    optimum = int(rows.row(subset).min())
    bound, order = [optimum] * model.machines, []

    def before(job: int) -> list[int]:
        starts, end = [], optimum
        for latest, time in zip(bound[::-1], model.p[job][::-1], strict=True):
            end = min(end, latest) - time
            starts.append(end)
        return starts[::-1]

    def fits(jobs: int, ends: list[int]) -> bool:
        return sum(model.p[job][0] for job in members(jobs)) <= ends[0] and rows.fits(jobs, ends[1:])

    while subset:
        job = next(job for job in members(subset) if fits(subset ^ (1 << job), before(job)))
        order.append(job)
        subset, bound = subset ^ (1 << job), before(job)
    return order[::-1], optimum
