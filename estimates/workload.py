"""What is estimated: an instance's sizes, or typical ones, with the solver's options."""

import math
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from generators.registry import DEFAULT_MACHINES, DEFAULT_P_MAX, DEFAULT_W_MAX
from problems.errors import InputError, require_integer
from problems.instance import Instance
from problems.limits import MAX_MACHINES, MAX_VALUE
from problems.recurrences import RECURRENCES, Dimensions, recurrence_of
from problems.registry import problem_named
from solvers.circuits.sizes import Sizes
from solvers.hybrid.approximation import require_flow_shop, rounded_recurrence, rounding_unit
from solvers.hybrid.options import checked_hybrid_options
from solvers.hybrid.plan import Plan, make_plan, plan_with_table

LARGEST_N = 1000
# Typical instances: the last release date as a share of Σp, and the share of pairs with an arc.
RELEASE_SHARE, ARC_DENSITY = 0.5, 0.1


@dataclass(frozen=True)
class Strategy:
    """The solver's options that shape a plan."""

    levels: int | str = "auto"
    failure: float = 0.01
    budget: str = "calibrated"
    scan: str = "bisect"
    epsilon: float | None = None

    @classmethod
    def checked(cls, **options: Any) -> "Strategy":
        checked = checked_hybrid_options(options)
        return cls(**{field.name: checked[field.name] for field in fields(cls) if field.name in checked})

    def plan(self, dimensions: Dimensions) -> Plan:
        """The plan that the solver would take."""
        return make_plan(dimensions, self.levels, self.failure, self.budget, self.scan)

    def plan_with_table(self, dimensions: Dimensions, k: int) -> Plan:
        return plan_with_table(dimensions, k, self.failure, self.budget, self.scan)


@dataclass(frozen=True)
class Typical:
    """Instances whose every time and weight is the mean of its range."""

    problem: str
    p_max: int = DEFAULT_P_MAX
    w_max: int = DEFAULT_W_MAX
    machines: int = DEFAULT_MACHINES

    @classmethod
    def checked(cls, problem: str, p_max: Any = None, w_max: Any = None, machines: Any = None) -> "Typical":
        definition = problem_named(problem)
        if not definition.has_machines and machines not in (None, 1):
            raise InputError(f"{definition.name} has one machine; --machines is for flow shops")
        return cls(
            definition.name,
            require_integer("p-max", DEFAULT_P_MAX if p_max is None else p_max, 1, MAX_VALUE),
            require_integer("w-max", DEFAULT_W_MAX if w_max is None else w_max, 1, MAX_VALUE),
            require_integer("machines", DEFAULT_MACHINES if machines is None else machines, 1, MAX_MACHINES),
        )

    def sizes(self, n: int, epsilon: float | None = None) -> Sizes:
        n = require_integer("n", n, 1, LARGEST_N)
        if epsilon is None:
            return _typical_sizes(self, n)
        require_flow_shop(problem_named(self.problem).has_machines)
        unit = max(Fraction(1), rounding_unit(self.p_max, n, self.machines, epsilon))
        return _typical_sizes(replace(self, p_max=math.ceil(Fraction(self.p_max) / unit)), n)


@lru_cache(maxsize=4096)
def _typical_sizes(typical: Typical, n: int) -> Sizes:
    definition = problem_named(typical.problem)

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
    dimensions = RECURRENCES[definition.recurrence](definition.model(columns)).dimensions
    arcs = round(ARC_DENSITY * math.comb(n, 2)) if definition.has_precedence else 0
    return Sizes(dimensions, sum(times), sum(weights), arcs)


def sizes_of(instance: Instance, epsilon: float | None = None) -> Sizes:
    require_integer("n", instance.n, 1, LARGEST_N)
    recurrence = recurrence_of(instance)
    return Sizes.of(recurrence if epsilon is None else rounded_recurrence(recurrence, epsilon))
