"""The modelled side of a problem's section, for the numbers and options of its runs."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from estimates.crossover import operations_crossover, time_crossover, time_crossover_n
from estimates.estimate import Estimate, fastest_estimate
from estimates.inputs.computers import DEFAULT_CORES, Computers
from estimates.inputs.hardware import DEFAULT_HARDWARE
from estimates.inputs.workload import Typical, Workload
from estimates.search.planning import Pricing, checked_pricing
from estimates.verdict import DEFAULT_RAM, Verdict, verdict_for
from problems.problem import Problem
from problems.support.units import SECONDS_A_YEAR
from reports.data.runs import usual_hybrid
from reports.data.stored_problems import Extrapolated
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan, cheapest_plan

# A tuned plan's tables give a classical scan a lead of up to 2, so headlines ask for far more.
HEADLINE_LEAD = 10

# Past 64, growth is averaged over longer spans: the best k moves in whole steps, which four jobs can miss.
GROWTH_SIZES = (*range(4, 65, 4), 96, 144, 216, 324, 488, 700, 900, 1000)


@dataclass(frozen=True)
class ProblemModel:
    typical: Typical
    options: PlanOptions
    variant: str = "paper"

    @classmethod
    def beside(cls, problem: Problem, runs: pd.DataFrame) -> "ProblemModel":
        """`runs` are those of one setting."""
        first, hybrid = runs.iloc[0], usual_hybrid(runs)
        keys = ("p_max", "w_max", "machines") if problem.has_machines else ("p_max", "w_max")
        numbers = {key: int(first[key]) for key in keys if pd.notna(first[key])}
        options = {} if hybrid.empty else {key: hybrid.iloc[0][key] for key in ("failure", "budget", "scan")}
        stated = {key: value for key, value in options.items() if pd.notna(value) and value}
        typical = (
            Extrapolated.beside(problem, runs) if problem.plugin else Typical.checked(problem, **numbers)
        )
        return cls(typical, PlanOptions.checked(**stated))

    @cached_property
    def variants(self) -> dict[str, "ProblemModel"]:
        """This model, then the tuned one, the lean one and its floor, which have calibrated searches only."""
        tuned, lean = (replace(self.options, variant=name, budget="calibrated") for name in ("tuned", "lean"))
        others = {"tuned": tuned, "lean": lean, "floor": lean}
        return {
            "paper": self,
            **{name: ProblemModel(self.typical, one, name) for name, one in others.items()},
        }

    def workload(self, n: int) -> Workload:
        return self.typical.workload(n, self.options)

    @property
    def has_lean_recurrence(self) -> bool:
        """Whether the lean variant's differs from the printed one."""
        return self.workload(1).lean != self.typical.sizes(1)

    def pricing(
        self,
        memory: str = "ideal",
        hardware: str = DEFAULT_HARDWARE,
        cores: int = DEFAULT_CORES,
        ram: int | str | None = None,
    ) -> Pricing:
        computers = Computers.checked(memory, hardware, cores, ram=ram)
        return checked_pricing(computers, **{**self.options.to_dict(), "variant": self.variant})

    def plan(self, n: int, levels: int | str = "auto") -> Plan:
        return cheapest_plan(self.workload(n).sizes.dimensions, replace(self.options, levels=levels))

    def estimate(self, n: int, memory: str = "ideal", hardware: str = DEFAULT_HARDWARE) -> Estimate:
        return fastest_estimate(self.workload(n), self.pricing(memory, hardware))

    def log_costs(self, n: int, levels: int | str = "auto") -> dict[str, float]:
        """Named as the runs' columns."""
        plan = self.plan(n, levels)
        counts = {
            "log_queries": plan.queries,
            "log_table": plan.table_operations,
            "log_cost": plan.operations,
        }
        return {
            name: math.log10(max(1, count))
            for name, count in (counts | {"dpas": plan.dimensions.dpas_operations}).items()
        }

    @cached_property
    def growth(self) -> dict[int, pd.DataFrame]:
        """Growth per job for two and three levels. A longer span stands at the mean n of its steps."""
        tables = {}
        for levels in (2, 3) if self.variant == "paper" else (2,):
            # Up to n = 4 there is no third level.
            sizes = pd.Series(GROWTH_SIZES[levels - 2 :])
            costs = pd.DataFrame([self.log_costs(n, levels) for n in sizes])
            tables[levels] = (10 ** costs.diff().div(sizes.diff(), axis=0))[1:].set_axis(
                (sizes.rolling(2).mean() - 2)[1:]
            )
        return tables

    @cached_property
    def verdict(self) -> Verdict:
        """The lean hybrid's, at the default budgets."""
        pricing = self.variants["lean"].pricing(ram=DEFAULT_RAM)
        return verdict_for(self.typical, pricing, SECONDS_A_YEAR, HEADLINE_LEAD)

    def operations_crossover(self, memory: str = "ideal") -> int | None:
        return operations_crossover(self.typical, self.pricing(memory), HEADLINE_LEAD)

    def time_crossover(
        self,
        memory: str = "ideal",
        hardware: str = DEFAULT_HARDWARE,
        lead: float = HEADLINE_LEAD,
        cores: int = DEFAULT_CORES,
    ) -> Estimate | None:
        """The estimate at the n from which the hybrid stays that far ahead."""
        return time_crossover(self.typical, self.pricing(memory, hardware, cores), lead)

    def crossover_against_lean(self, memory: str, hardware: str) -> int | None:
        pricing = replace(self.pricing(memory, hardware), is_against_lean=True)
        return time_crossover_n(self.typical, pricing, HEADLINE_LEAD)
