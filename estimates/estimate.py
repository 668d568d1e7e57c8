"""One estimate: queries, logical counts, the physical machine, and the time beside DPAS's. All modelled."""

import os
from dataclasses import asdict, dataclass
from typing import Any

from estimates.hardware import Hardware
from estimates.logical import LogicalCounts, logical_cost
from estimates.machine import MachineOptions
from estimates.physical import physical_counts
from estimates.planning import Pricing
from estimates.workload import Typical, sizes_of
from problems.errors import InputError
from problems.instance import Instance
from problems.registry import problem_named
from problems.units import human_count, human_log_seconds, scientific
from solvers.circuits.costing import Sizes, has_circuit
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan


@dataclass(frozen=True)
class Estimate:
    """docs/resources.md defines every field."""

    problem: str
    n: int
    memory: str
    plan: dict[str, Any]
    queries: int
    queries_at_most: int
    queries_ideal: int
    table_entries: int
    table_operations: int
    classical_operations: int
    logical_qubits: int
    qram_bits: int
    toffoli: int
    toffoli_unitary: int
    rotations: int
    t_count: int
    depth: int
    breakdown: dict[str, dict[str, int]]
    code_distance: int
    distillation_levels: int
    factories: int
    physical_qubits: int
    log10_table_seconds: float
    log10_quantum_seconds: float | None
    log10_runtime_seconds: float
    log10_classical_seconds: float
    qdk: dict[str, int]
    assumptions: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @property
    def verdict(self) -> str:
        lead = self.log10_classical_seconds - self.log10_runtime_seconds
        factor = f"{10 ** abs(lead):.3g}" if abs(lead) < 2.999 else scientific(abs(lead))
        qram = (
            f", given a QRAM of {human_count(self.qram_bits)} bits that costs no gates"
            if self.qram_bits
            else ""
        )
        return (
            f"At n = {self.n} the hybrid is {factor} times {'faster' if lead > 0 else 'slower'} than DPAS: "
            f"{human_log_seconds(self.log10_runtime_seconds)} on {human_count(self.physical_qubits)} "
            f"physical qubits against {human_log_seconds(self.log10_classical_seconds)}{qram}."
        )


def checked_sizes(
    subject: Instance | str,
    n: int | None,
    epsilon: float | None,
    p_max: int | None,
    w_max: int | None,
    machines: int | None,
) -> Sizes:
    if not isinstance(subject, Instance):
        if n is None:
            raise InputError("give the number of jobs with -n, or an instance")
        return Typical.checked(subject, p_max, w_max, machines).sizes(n, epsilon)
    if n not in (None, subject.n) or (p_max, w_max, machines) != (None, None, None):
        raise InputError(
            "an instance has its own numbers; -n, --p-max, --w-max and --machines are for typical ones"
        )
    return sizes_of(subject, epsilon)


def estimate(
    problem: Instance | str,
    n: int | None = None,
    memory: str = "ideal",
    hardware: Hardware | str | os.PathLike[str] | None = None,
    *,
    p_max: int | None = None,
    w_max: int | None = None,
    machines: int | None = None,
    cores: int | None = None,
    operation_seconds: float | None = None,
    **options: Any,
) -> Estimate:
    """Estimate an Instance, or a problem at n jobs with typical numbers, on the plan with the least time.

    `options` are the hybrid's: levels, failure, budget, scan, epsilon, variant and middle.
    """
    name = problem.problem if isinstance(problem, Instance) else problem_named(problem).name
    pricing = Pricing(
        PlanOptions.checked(**options),
        MachineOptions.checked(name, memory, hardware, cores, operation_seconds),
    )
    sizes = checked_sizes(problem, n, pricing.options.epsilon, p_max, w_max, machines)
    return estimate_plan(name, sizes, pricing.best_plan(sizes, pricing.log10_seconds), pricing)


def estimate_plan(problem: str, sizes: Sizes, plan: Plan, pricing: Pricing) -> Estimate:
    cost = logical_cost(plan, sizes, pricing.machine.memory)
    counts, dimensions = LogicalCounts.of(cost), sizes.dimensions
    machine = physical_counts(counts, pricing.machine.hardware)
    return Estimate(
        problem=problem,
        n=dimensions.n,
        memory=pricing.machine.memory,
        plan=plan.to_dict(),
        queries=plan.queries,
        queries_at_most=plan.steps * plan.top.most_queries if plan.top else 0,
        queries_ideal=plan.steps * plan.ideal_queries_per_step,
        table_entries=plan.table_entries,
        table_operations=plan.table_operations,
        classical_operations=dimensions.dpas_operations,
        logical_qubits=counts.qubits,
        qram_bits=cost.qram_bits,
        toffoli=counts.toffolis,
        toffoli_unitary=cost.total.unitary_toffolis,
        rotations=counts.rotations,
        t_count=counts.t_count(pricing.machine.hardware.error_budget),
        depth=cost.total.depth,
        breakdown={
            step: {"toffoli": counts.toffolis, "rotations": counts.rotations, "depth": counts.depth}
            for step, counts in sorted(cost.steps.items(), key=lambda item: -item[1].toffolis)
        },
        code_distance=machine.code_distance,
        distillation_levels=machine.distillation_levels,
        factories=machine.factories,
        physical_qubits=machine.qubits,
        log10_table_seconds=pricing.machine.log10_classical_seconds(plan.table_operations),
        log10_quantum_seconds=machine.log10_seconds,
        log10_runtime_seconds=pricing.log10_seconds(plan, sizes),
        log10_classical_seconds=pricing.machine.log10_classical_seconds(dimensions.dpas_operations),
        qdk=counts.to_qdk(),
        assumptions={**stated_assumptions(pricing), "dimensions": asdict(dimensions), "notes": _notes(plan)},
    )


def stated_assumptions(pricing: Pricing) -> dict[str, Any]:
    return {
        "kind": "modelled",
        **pricing.options.to_dict(),
        "hardware": asdict(pricing.machine.hardware),
        "cores": pricing.machine.cores,
        "operation_seconds": pricing.machine.operation_seconds,
    }


def _notes(plan: Plan) -> list[str]:
    notes = []
    if plan.dimensions.scans_objective:
        notes.append(
            f"All {human_count(plan.steps)} steps of the scan pay their whole budget. A real run stops a "
            "search at its first schedule and may skip steps, so it pays less."
        )
    if not has_circuit(plan):
        notes.append("Nested Dürr–Høyer search has no circuit; its oracle calls are priced as if it had.")
    return notes
