"""didppy on a single machine.

The search is didppy's complete anytime beam search, called one width at a time: it cannot be interrupted,
so each width is checked against the memory limit before it starts.
"""

from typing import Any

import didppy

from problems.models import INFINITE, SingleMachine
from solvers.classical.didp import FORMS
from solvers.classical.didp.formulation import Formulation, formulate
from solvers.classical.pruned import first_schedule
from solvers.contract import MAX_IN_DOUBLES, Outcome, Refusal, TooLarge, TooWide
from solvers.run import Run

# The model's tables have a cell for each pair of jobs, and are built in Python.
_MAX_JOBS = 1000
_WIDENING = 2


@FORMS.add
def solve(model: SingleMachine, run: Run) -> Outcome:
    if model.magnitude >= MAX_IN_DOUBLES:
        raise TooWide("costs could pass 2^53 (9.0e15), beyond which didppy's numbers are inexact")
    if model.n > _MAX_JOBS:
        raise TooLarge(f"didp's model grows as n²; n = {_MAX_JOBS} would fit")
    best = first_schedule(model, run)
    if best.is_proved:
        return best.outcome(run)
    try:
        formulation = formulate(model, run)
    except Refusal:
        return best.outcome(run)
    width = 1
    while not best.is_proved and _may_run(model.n, width, run):
        solution = _beam(formulation, width, best.cost, run)
        best.operations += solution.generated
        best.states += solution.expanded
        if solution.transitions:
            best.offer(formulation.order([transition.name for transition in solution.transitions]))
        if solution.is_optimal or solution.is_infeasible:
            best.raise_bound(INFINITE)
        elif solution.best_bound is not None:
            best.raise_bound(int(solution.best_bound))
        width *= _WIDENING
    return best.outcome(run)


def _may_run(n: int, width: int, run: Run) -> bool:
    # Two layers of nodes, and the chains of transitions behind them.
    fits = width * (1024 + 16 * n) <= run.memory_limit
    return fits and not run.stop[0] and run.seconds_left != 0


def _beam(formulation: Formulation, width: int, upper: int, run: Run) -> Any:
    # With more threads, the beam's content depends on their timing.
    search = didppy.CABS(
        formulation.program,
        primal_bound=formulation.number(upper),
        time_limit=run.seconds_left,
        quiet=True,
        initial_beam_size=width,
        max_beam_size=width,
    )
    return search.search()
