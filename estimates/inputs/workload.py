"""What is estimated: an instance's sizes, or typical ones."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from estimates.inputs.typical_costs import typical_cost_bound
from generators.registry import DEFAULT_MACHINES, DEFAULT_P_MAX, DEFAULT_W_MAX
from problems.instance import Instance
from problems.models import Model
from problems.models.cost_table import CostTable
from problems.models.largest_cost import LargestCost
from problems.problem import Columns, Problem, Waiting
from problems.recurrences import Recurrence, recurrence_for
from problems.registry import problem_named
from problems.scaling.grid import grid_of
from problems.support.errors import InputError, require_integer
from problems.support.limits import MAX_MACHINES, MAX_VALUE
from solvers.circuits.sizes import Sizes
from solvers.hybrid.options import PlanOptions

LARGEST_N = 1000
# A typical instance has its last release date, and with waiting its last due date, at this share of Σp. It
# has arcs on this share of its pairs.
RELEASE_SHARE, ARC_DENSITY = 0.5, 0.1


class Workload(NamedTuple):
    """One instance, under the variant's own recurrence and under the lean one, which may be the same."""

    problem: Problem
    sizes: Sizes
    lean: Sizes


@dataclass(frozen=True)
class Typical:
    """Instances whose every time and weight is the mean of its range."""

    definition: Problem
    p_max: int = DEFAULT_P_MAX
    w_max: int = DEFAULT_W_MAX
    machines: int = DEFAULT_MACHINES
    # A user's cost may change between two calls, so each call has its own entries in the caches.
    occasion: object = field(default=None, kw_only=True)

    @classmethod
    def checked(
        cls, problem: str | Problem, p_max: Any = None, w_max: Any = None, machines: Any = None
    ) -> "Typical":
        definition = problem_named(problem)
        if not definition.has_machines and machines not in (None, 1):
            raise InputError(f"{definition.name} has one machine; --machines is for flow shops")
        return cls(
            definition,
            require_integer("p-max", DEFAULT_P_MAX if p_max is None else p_max, 1, MAX_VALUE),
            require_integer("w-max", DEFAULT_W_MAX if w_max is None else w_max, 1, MAX_VALUE),
            require_integer("machines", DEFAULT_MACHINES if machines is None else machines, 1, MAX_MACHINES),
            occasion=object() if definition.plugin else None,
        )

    @property
    def problem(self) -> str:
        return self.definition.name

    def to_dict(self) -> dict[str, Any]:
        return {"problem": self.problem, "p_max": self.p_max, "w_max": self.w_max, "machines": self.machines}

    def model(self, columns: Columns) -> Model:
        """A model with the ranges of time and cost that these typical jobs have."""
        problem = self.definition
        if not problem.table_form:
            return problem.typical_model(columns)
        # Typical times stand for any whole numbers, so they have no larger unit in common.
        waiting = problem.waiting and replace(problem.waiting, step=problem.waiting.step or 1)
        dates = {"d": columns["r"][0], "r": columns["r"][0] * ("r" in problem.fields)}
        grid = grid_of([{"p": time, **dates} for time in columns["p"]], waiting or Waiting(0, 1))
        untabulated = CostTable(
            grid.times,
            release=grid.releases * ("r" in problem.fields),
            deadline=(grid.horizon,) * len(grid.times),
            table_max_costs=(self._cost_bound(columns, int(grid.horizon * grid.step)),),
            waits=bool(waiting),
        )
        return untabulated if problem.total is sum else LargestCost(untabulated)

    def _cost_bound(self, columns: Columns, horizon: int) -> int:
        return typical_cost_bound(self.definition, columns, horizon)

    def sizes(self, n: int, epsilon: float | None = None, is_lean: bool = False) -> Sizes:
        n = require_integer("n", n, 1, LARGEST_N)
        recurrence = recurrence_for(
            self.definition, self.machines if self.definition.has_machines else 1, is_lean
        )
        if epsilon is None:
            return _typical_sizes(self, n, recurrence)
        unit = max(Fraction(1), recurrence.rounding_unit(self.p_max, n, self.machines, epsilon))
        return _typical_sizes(replace(self, p_max=math.ceil(Fraction(self.p_max) / unit)), n, recurrence)

    def workload(self, n: int, options: PlanOptions) -> Workload:
        return Workload(
            self.definition, *(self.sizes(n, options.epsilon, lean) for lean in (options.is_lean, True))
        )


@lru_cache(maxsize=4096)
def _typical_sizes(typical: Typical, n: int, recurrence: type[Recurrence]) -> Sizes:
    definition = typical.definition

    def means(top: int) -> tuple[int, ...]:
        return tuple((top + 1 + job % 2) // 2 for job in range(n))

    times, weights = means(typical.p_max), means(typical.w_max)
    columns = {
        "p": tuple((time,) * typical.machines for time in times) if definition.has_machines else times,
        "w": weights,
        "r": (round(RELEASE_SHARE * sum(times)),) * n,
        "d": (0,) * n,
        "deadline": (sum(times),) * n,
        "predecessors": (0,) * n,
    }
    dimensions = recurrence.typical(typical.model(columns)).dimensions
    arcs = round(ARC_DENSITY * math.comb(n, 2)) if definition.has_precedence else 0
    return Sizes(dimensions, sum(times), sum(weights), arcs)


def workload_of(instance: Instance, options: PlanOptions) -> Workload:
    require_integer("n", instance.n, 1, LARGEST_N)

    problem, model = instance.definition, instance.model

    def sizes(is_lean: bool) -> Sizes:
        recurrence = recurrence_for(problem, model.machines, is_lean)(model)
        return Sizes.of(recurrence if options.epsilon is None else recurrence.rounded(options.epsilon))

    return Workload(problem, sizes(options.is_lean), sizes(True))
