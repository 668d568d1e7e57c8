"""CP-SAT models of a single machine."""

import itertools
from graphlib import TopologicalSorter
from typing import Any

from ortools.sat.python import cp_model

from problems.models import SingleMachine, members
from solvers.classical.cp_sat import FORMS, Form
from solvers.classical.cp_sat.formulation import LEAST_BYTES_PER_CONSTRAINT, Formulation
from solvers.classical.incumbent import Incumbent
from solvers.classical.precedence_rules import Rules, derive_rules
from solvers.classical.pruned import first_schedule
from solvers.classical.pruned.single_machine.timeline import ends_of, only_penalties
from solvers.run import Run

# Beyond this, a literal for each pair of jobs costs more than it brings.
_MAX_PAIRED_JOBS = 150


def least_bytes(model: SingleMachine) -> int:
    """A low estimate of the model's size, which spares building one that cannot fit."""
    is_paired = model.n <= _MAX_PAIRED_JOBS and not only_penalties(model)
    return LEAST_BYTES_PER_CONSTRAINT * model.n * (model.n if is_paired else 1)


def formulate(model: SingleMachine, best: Incumbent, run: Run) -> Formulation:
    """Intervals in the derived windows and order, with linear-ordering equations for the bound."""
    if only_penalties(model):
        return _punctual_jobs(model, best)
    program, jobs, rules = cp_model.CpModel(), model.filled, derive_rules(model, run.stop)
    ends, intervals, costs = [], [], []
    for job, p in enumerate(jobs.p):
        first, last, due = rules.first_start[job] + p, rules.last_end[job], jobs.due[job]
        end = program.new_int_var(first, max(first, last), "")
        program.add(end <= last)
        ends.append(end)
        intervals.append(program.new_fixed_size_interval_var(end - p, p, ""))
        if due <= first:
            costs.append(jobs.weight[job] * (end - due))
        elif due < last and jobs.weight[job]:
            tardiness = program.new_int_var(0, last - due, "")
            program.add_max_equality(tardiness, [0, end - due])
            costs.append(jobs.weight[job] * tardiness)
        if jobs.penalty[job]:
            is_late = program.new_bool_var("")
            program.add(end <= due).only_enforce_if(~is_late)
            costs.append(jobs.penalty[job] * is_late)
    program.add_no_overlap(intervals)
    for early, late in rules.covering_arcs():
        program.add(ends[early] <= ends[late] - jobs.p[late])
    if model.n <= _MAX_PAIRED_JOBS:
        _add_linear_ordering(program, model, rules, ends, best.order)
    for job, time in ends_of(model, best.order or []).items():
        program.add_hint(ends[job], time)
    depth = _depths(rules)

    def order(solver: cp_model.CpSolver) -> list[int]:
        # Jobs of no length follow the job that ends at their time, in an order that keeps the arcs.
        return sorted(range(model.n), key=lambda job: (solver.value(ends[job]), -jobs.p[job], depth[job]))

    return Formulation(program, sum(costs), order)


def _depths(rules: Rules) -> dict[int, int]:
    graph = {job: members(before) for job, before in enumerate(rules.predecessors)}
    return {job: place for place, job in enumerate(TopologicalSorter(graph).static_order())}


def _add_linear_ordering(
    program: cp_model.CpModel, model: SingleMachine, rules: Rules, ends: list[Any], hint: list[int] | None
) -> None:
    """A job ends after the work of those before it: exactly then, if the machine never idles."""
    work_before: list[Any] = list(model.p)
    for one, other in itertools.combinations(range(model.n), 2):
        leads: Any = rules.successors[one] >> other & 1
        if not leads and not rules.predecessors[one] >> other & 1:
            leads = program.new_bool_var("")
            program.add(ends[one] <= ends[other] - model.p[other]).only_enforce_if(leads)
            program.add(ends[other] <= ends[one] - model.p[one]).only_enforce_if(~leads)
            if hint:
                program.add_hint(leads, hint.index(one) < hint.index(other))
        work_before[other] += model.p[one] * leads
        work_before[one] += model.p[other] * (1 - leads)
    for end, work in zip(ends, work_before, strict=True):
        program.add(end >= work if any(model.release) else end == work)


def _punctual_jobs(model: SingleMachine, best: Incumbent) -> Formulation:
    """Only the jobs that are on time take an interval; the late ones go last."""
    program, jobs = cp_model.CpModel(), model.filled
    hint = ends_of(model, best.order or [])
    ends, punctual, intervals = {}, {}, []
    for job, p in enumerate(jobs.p):
        if jobs.release[job] + p <= jobs.due[job]:
            ends[job] = program.new_int_var(jobs.release[job] + p, jobs.due[job], "")
            punctual[job] = program.new_bool_var("")
            intervals.append(
                program.new_optional_fixed_size_interval_var(ends[job] - p, p, punctual[job], "")
            )
            program.add_hint(punctual[job], hint[job] <= jobs.due[job])
            program.add_hint(ends[job], min(hint[job], jobs.due[job]))
    program.add_no_overlap(intervals)

    def order(solver: cp_model.CpSolver) -> list[int]:
        on_time = {
            job: (solver.value(ends[job]), -jobs.p[job]) for job in ends if solver.value(punctual[job])
        }
        return sorted(on_time, key=on_time.__getitem__) + [
            job for job in range(model.n) if job not in on_time
        ]

    return Formulation(
        program, sum(jobs.penalty) - sum(jobs.penalty[job] * punctual[job] for job in ends), order
    )


FORMS.add(Form(first_schedule, least_bytes, formulate), __name__)
