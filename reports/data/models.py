"""The modelled side of a problem's section, for the numbers and options of its runs."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from estimates.crossover import operations_crossover, time_crossover, time_crossover_n
from estimates.estimate import Estimate, fastest_estimate
from estimates.inputs.computers import DEFAULT_CORES, Computers
from estimates.inputs.hardware import DEFAULT_HARDWARE, PRESETS, Hardware
from estimates.inputs.workload import LARGEST_N, Typical, Workload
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


class RunResources(NamedTuple):
    """What some runs of the hybrid would take, in base-10 logarithms but for the qubits."""

    logical_qubits: int
    t_count: float
    table_seconds: float
    # There is one time for each of the report's machines.
    quantum_seconds: tuple[float, ...]


def _stated(run: Any, *keys: str) -> dict[str, Any]:
    stated = {key: run[key] for key in keys if pd.notna(run[key]) and run[key]}
    return {key: value if isinstance(value, str) else float(value) for key, value in stated.items()}


@dataclass(frozen=True)
class ProblemModel:
    typical: Typical
    options: PlanOptions
    # These are the machines that the reader asked for, if any.
    chosen: tuple[Hardware, ...] = ()
    variant: str = "paper"

    @classmethod
    def beside(cls, problem: Problem, runs: pd.DataFrame, chosen: tuple[Hardware, ...]) -> "ProblemModel":
        """`runs` are those of one setting."""
        first, hybrid = runs.iloc[0], usual_hybrid(runs)
        keys = ("p_max", "w_max", "machines") if problem.has_machines else ("p_max", "w_max")
        numbers = {key: int(first[key]) for key in keys if pd.notna(first[key])}
        stated = {} if hybrid.empty else _stated(hybrid.iloc[0], "failure", "budget", "scan")
        typical = (
            Extrapolated.beside(problem, runs) if problem.plugin else Typical.checked(problem, **numbers)
        )
        return cls(typical, PlanOptions.checked(**stated), chosen)

    def compared(self, presets: Iterable[str] = (DEFAULT_HARDWARE,)) -> tuple[Hardware, ...]:
        """The machines of a figure that has several: the reader's, or else these presets."""
        return self.chosen or tuple(PRESETS[name] for name in presets)

    @property
    def hardware(self) -> Hardware:
        """The machine of a figure that has one."""
        return self.compared()[0]

    @cached_property
    def variants(self) -> dict[str, "ProblemModel"]:
        """This model, then the tuned one, the lean one and its floor, which have calibrated searches only."""
        tuned, lean = (replace(self.options, variant=name, budget="calibrated") for name in ("tuned", "lean"))
        others = {"tuned": tuned, "lean": lean, "floor": lean}
        return {
            "paper": self,
            **{name: replace(self, options=one, variant=name) for name, one in others.items()},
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
        hardware: Hardware | None = None,
        cores: int = DEFAULT_CORES,
        ram: int | str | None = None,
    ) -> Pricing:
        computers = Computers.checked(memory, cores=cores, ram=ram)
        computers = replace(computers, hardware=hardware or self.hardware)
        return checked_pricing(computers, **{**self.options.to_dict(), "variant": self.variant})

    def plan(self, n: int, levels: int | str = "auto") -> Plan:
        return cheapest_plan(self.workload(n).sizes.dimensions, replace(self.options, levels=levels))

    def estimate(self, n: int, memory: str = "ideal", hardware: Hardware | None = None) -> Estimate:
        return fastest_estimate(self.workload(n), self.pricing(memory, hardware))

    def resources_of(self, runs: pd.DataFrame) -> RunResources | None:
        """For finished runs of one plan: its circuit, with the gates and times scaled to their work."""
        first, n = runs.iloc[0], int(runs["n"].iloc[0])
        if not 2 <= n <= LARGEST_N or first[["log_queries", "log_table"]].isna().any():
            return None
        stated = _stated(first, "failure", "budget", "scan", "epsilon")
        options = replace(
            self.variants[first["variant"]].options, **stated, levels=3 if first["levels"] == 3 else 2
        )
        options = replace(options, middle=int(first["middle"]) if first["middle"] > 0 else None)
        sizes = self.typical.workload(n, options).sizes
        if not options.epsilon:
            ranges: Any = {key: int(value) for key, value in _stated(first, "times", "costs").items()}
            sizes = replace(sizes, dimensions=replace(sizes.dimensions, **ranges))
        plan = cheapest_plan(sizes.dimensions, options)
        each = [self.pricing(hardware=one) for one in self.compared()]
        counts = each[0].counts(plan, sizes)
        queries = runs["log_queries"].mean() - math.log10(max(1, plan.queries))
        table = runs["log_table"].mean() - math.log10(plan.table_operations)
        return RunResources(
            counts.qubits,
            queries + math.log10(max(1, counts.t_count(self.hardware.error_budget))),
            table + each[0].computers.log10_table_seconds(plan),
            tuple(queries + (pricing.physical(plan, sizes).log10_seconds or 0) for pricing in each),
        )

    def log_costs(self, n: int, levels: int | str = "auto") -> dict[str, float]:
        """Named as the runs' columns."""
        plan = self.plan(n, levels)
        counts = plan.queries, plan.table_operations, plan.operations, plan.dimensions.dpas_operations
        names = "log_queries", "log_table", "log_cost", "dpas"
        return {name: math.log10(max(1, count)) for name, count in zip(names, counts, strict=True)}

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
        hardware: Hardware | None = None,
        lead: float = HEADLINE_LEAD,
        cores: int = DEFAULT_CORES,
    ) -> Estimate | None:
        """The estimate at the n from which the hybrid stays that far ahead."""
        return time_crossover(self.typical, self.pricing(memory, hardware, cores), lead)

    def crossover_against_lean(self, memory: str, hardware: Hardware) -> int | None:
        pricing = replace(self.pricing(memory, hardware), is_against_lean=True)
        return time_crossover_n(self.typical, pricing, HEADLINE_LEAD)
