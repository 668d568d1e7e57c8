"""didppy models of a single machine. The state is the set of jobs left, and the time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import didppy
import numpy as np

from problems.models import SingleMachine, members
from solvers.classical.precedence_rules import derive_rules, pair_costs
from solvers.classical.pruned.single_machine.timeline import only_penalties
from solvers.run import Run

# didppy's integers have 32 bits, and wrap in silence. Larger models use doubles, which are exact to 2^53.
_MAX_INTEGER = 2**30
_SET_ASIDE = "late "


@dataclass(frozen=True)
class Formulation:
    program: Any
    # The program's costs have this type.
    number: Callable[[int], Any]
    backward: bool

    def order(self, names: list[str]) -> list[int]:
        taken = [int(name) for name in names if not name.startswith(_SET_ASIDE)]
        late = [int(name.removeprefix(_SET_ASIDE)) for name in names if name.startswith(_SET_ASIDE)]
        return (taken[::-1] if self.backward else taken) + late


def formulate(model: SingleMachine, run: Run) -> Formulation:
    builder = _Builder(model, run)
    backward = not any(model.release) and not only_penalties(model)
    if backward:
        builder.walk_backward()
    else:
        builder.walk_forward()
    return Formulation(builder.program, builder.number, backward)


class _Builder:
    def __init__(self, model: SingleMachine, run: Run) -> None:
        self.model, self.jobs, self.run = model, model.filled, run
        self.rules = derive_rules(model, run.stop)
        self.is_wide = model.magnitude >= _MAX_INTEGER
        self.number: Any = float if self.is_wide else int
        self.program: Any = didppy.Model(float_cost=self.is_wide)
        self.kind = self.program.add_object_type(number=model.n)
        self.left = self.program.add_set_var(object_type=self.kind, target=list(range(model.n)))
        self.program.add_base_case([self.left.is_empty()])

    def walk_backward(self) -> None:
        """Choose the last of the jobs left. One that costs nothing there is forced (Elmaghraby)."""
        jobs = self.jobs
        add_variable = self.program.add_float_var if self.is_wide else self.program.add_int_var
        end = add_variable(target=self.number(self.model.horizon))
        for job, p in enumerate(jobs.p):
            ready = self._ready(job, self.rules.successors[job], end)
            effects = [(end, end - self.number(p))]
            if jobs.due[job] > 0:
                self._add(
                    job, self.number(0), [end <= self.number(jobs.due[job]), *ready], effects, forced=True
                )
            self._add(job, self._cost(job, end), ready, effects)
        self._add_smith_bound(self.number(0))

    def walk_forward(self) -> None:
        """Choose the first of the jobs left, but never wait for one while another fits in the gap."""
        jobs, number = self.jobs, self.number
        program = self.program
        add_variable = program.add_float_resource_var if self.is_wide else program.add_int_resource_var
        time = add_variable(target=number(0), less_is_better=True)
        for job, p in enumerate(jobs.p):
            release = jobs.release[job]
            end = didppy.max(time, number(release)) + number(p)
            ready = self._ready(job, self.rules.predecessors[job], end)
            if only_penalties(self.model):
                late = [end > number(jobs.due[job]), *ready]
                self._add(job, number(jobs.penalty[job]), late, [], forced=True, prefix=_SET_ASIDE)
            for other, length in enumerate(jobs.p):
                latest_start = release - max(1, length)
                if jobs.release[other] <= latest_start and not jobs.predecessors[other]:
                    ready.append((time > number(latest_start)) | ~self.left.contains(other))
            self._add(job, self._cost(job, end), ready, [(time, end)])
        self._add_smith_bound(time)
        if any(jobs.weight):
            ends = (
                didppy.max(time, number(r)) + number(p) for r, p in zip(jobs.release, jobs.p, strict=True)
            )
            alone = (
                self.left.contains(job).if_then_else(self._cost(job, end), number(0))
                for job, end in enumerate(ends)
            )
            program.add_dual_bound(_balanced_sum(list(alone)))

    def _ready(self, job: int, predecessors: int, end: Any) -> list[Any]:
        self.run.check()
        conditions = [self.left.contains(job)]
        if predecessors:
            waited_for = self.program.create_set_const(
                object_type=self.kind, value=list(members(predecessors))
            )
            conditions.append(self.left.isdisjoint(waited_for))
        if self.model.deadline:
            conditions.append(end <= self.number(self.jobs.deadline[job]))
        return conditions

    def _cost(self, job: int, end: Any) -> Any:
        jobs, number = self.jobs, self.number
        late = end - number(jobs.due[job])
        cost = number(jobs.weight[job]) * didppy.max(late, number(0))
        if jobs.penalty[job]:
            cost += (late > number(0)).if_then_else(number(jobs.penalty[job]), number(0))
        return cost

    def _add(
        self,
        job: int,
        cost: Any,
        conditions: list[Any],
        effects: list[Any],
        forced: bool = False,
        prefix: str = "",
    ) -> None:
        rest = (didppy.FloatExpr if self.is_wide else didppy.IntExpr).state_cost()
        effects = [(self.left, self.left.remove(job)), *effects]
        transition = didppy.Transition(f"{prefix}{job}", cost + rest, conditions, effects)
        self.program.add_transition(transition, forced=forced)

    def _add_smith_bound(self, start: Any) -> None:
        """The least weighted lateness of the jobs left: each pair pays for the cheaper of its two orders."""
        self.program.add_dual_bound(self.number(0))
        jobs, left = self.jobs, self.left
        if not any(jobs.weight):
            return
        table = self.program.add_float_table if self.is_wide else self.program.add_int_table
        pairs = (
            np.tril(pair_costs(self.model, self.rules, np.array(jobs.weight))).astype(self.number).tolist()
        )
        weights = table([self.number(weight) for weight in jobs.weight])
        self.program.add_dual_bound(table(pairs)[left, left] + start * weights[left])


def _balanced_sum(terms: list[Any]) -> Any:
    """A shallow expression: didppy walks it by recursion."""
    half = len(terms) // 2
    return _balanced_sum(terms[:half]) + _balanced_sum(terms[half:]) if half else terms[0]
