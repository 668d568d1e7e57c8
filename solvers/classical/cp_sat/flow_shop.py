"""The CP-SAT model of a flow shop."""

import itertools
from typing import Any

from ortools.sat.python import cp_model

from problems.models import FlowShop
from solvers.classical.cp_sat import FORMS, Form
from solvers.classical.cp_sat.formulation import LEAST_BYTES_PER_CONSTRAINT, Formulation
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned import first_schedule
from solvers.run import Run


def least_bytes(model: FlowShop) -> int:
    """A low estimate of the model's size, which spares building one that cannot fit."""
    return LEAST_BYTES_PER_CONSTRAINT * model.n**2 * model.machines


def formulate(model: FlowShop, best: Incumbent, run: Run) -> Formulation:
    """Intervals on each machine, and one literal for each pair of jobs that orders it on all of them."""
    program, p = cp_model.CpModel(), model.p
    makespan = program.new_int_var(best.bound, best.cost, "")
    program.add_hint(makespan, best.cost)
    starts: dict[int, list[Any]] = {}
    free = [0] * model.machines
    for job in best.order or ():
        run.check()
        starts[job] = [program.new_int_var(0, best.cost, "") for _ in free]
        time = 0
        for machine, (start, following) in enumerate(itertools.pairwise([*starts[job], makespan])):
            program.add(start + p[job][machine] <= following)
            program.add_hint(start, max(time, free[machine]))
            time = free[machine] = max(time, free[machine]) + p[job][machine]
    for machine in range(model.machines):
        run.check()
        program.add_no_overlap(
            program.new_fixed_size_interval_var(starts[job][machine], p[job][machine], "") for job in starts
        )
    for one, other in itertools.combinations(starts, 2):
        run.check()
        leads = program.new_bool_var("")
        program.add_hint(leads, True)
        for machine, (start, other_start) in enumerate(zip(starts[one], starts[other], strict=True)):
            program.add(start + p[one][machine] <= other_start).only_enforce_if(leads)
            program.add(other_start + p[other][machine] <= start).only_enforce_if(~leads)

    def order(solver: cp_model.CpSolver) -> list[int]:
        # Starts and ends both count, since operations of no length can share a start.
        return sorted(starts, key=lambda job: 2 * sum(map(solver.value, starts[job])) + sum(p[job]))

    return Formulation(program, makespan, order, linearization=0)


FORMS.add(Form(first_schedule, least_bytes, formulate), __name__)
