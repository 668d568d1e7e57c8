"""OR-Tools CP-SAT as a peer, with `pruned`'s rules and first schedule on the scheduling problems."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from problems.instance import Instance
from problems.models import INFINITE
from problems.support.finder import Finder
from solvers.classical.cp_sat.formulation import Formulation
from solvers.classical.incumbent import Incumbent
from solvers.contract import MAX_IN_DOUBLES, Outcome, Refusal, TooWide
from solvers.run import Run

_POLL_SECONDS = 0.01


class Form(NamedTuple):
    first_schedule: Callable[[Any, Run], Incumbent]
    least_bytes: Callable[[Any], int]
    formulate: Callable[[Any, Incumbent, Run], Formulation]


FORMS: Finder[Form] = Finder(
    __name__,
    "cp-sat has no model for waiting, for a largest cost, or for a cost that is only known as a table",
)


def solve(instance: Instance, run: Run) -> Outcome:
    model = instance.model
    if model.magnitude >= MAX_IN_DOUBLES:  # CP-SAT reports its bounds as doubles.
        raise TooWide("costs could pass 2^53 (9.0e15), which is cp-sat's limit here")
    form = run.load(FORMS, model.form)
    best = form.first_schedule(model, run)
    if best.is_proved or form.least_bytes(model) > run.memory_limit:
        return best.outcome(run)
    try:
        formulation = form.formulate(model, best, run)
        run.check()
    except Refusal:
        return best.outcome(run)
    program = formulation.program
    program.add(formulation.objective <= best.cost)
    program.minimize(formulation.objective)
    solver = cp_model.CpSolver()
    solver.parameters.random_seed = run.seed % 2**31
    solver.parameters.catch_sigint_signal = False
    solver.parameters.linearization_level = formulation.linearization
    # Several workers race, so that the same seed would give different records.
    solver.parameters.num_workers = 1
    status = _solve_within_limits(solver, program, run)
    if status == cp_model.MODEL_INVALID:
        # It wants sums over many variables to fit 63 bits too.
        raise TooWide(
            f"cp-sat refuses the model: {program.validate().partition(':')[0]}", model.magnitude // 4
        )
    best.operations += solver.num_branches + solver.response_proto.num_integer_propagations
    best.states += solver.num_branches
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        best.offer(formulation.order(solver))
        best.raise_bound(round(solver.best_objective_bound))
    elif status == cp_model.INFEASIBLE:
        best.raise_bound(INFINITE)
    return best.outcome(run)


def _solve_within_limits(
    solver: cp_model.CpSolver, program: cp_model.CpModel, run: Run
) -> cp_model.CpSolverStatus:
    """Search in a second thread, so that this one can pass on a limit or an interrupt."""
    with ThreadPoolExecutor(1) as pool:
        search = pool.submit(solver.solve, program)
        try:
            while not run.stop[0] and not search.done():
                wait([search], _POLL_SECONDS)
        finally:
            # A stop is lost if the search has not begun, so repeat it.
            while not search.done():
                solver.stop_search()
                wait([search], _POLL_SECONDS)
        return search.result()
