"""One estimate: queries, logical counts, the physical machine, and the time beside DPAS's. All modelled."""

import math
import os
from dataclasses import asdict, dataclass
from typing import Any

from estimates.hardware import Hardware
from estimates.logical import LogicalCounts
from estimates.machine import MachineOptions
from estimates.physical import log10_read_error
from estimates.planning import Pricing, checked_pricing
from estimates.rivals import rival
from estimates.workload import Typical, sizes_of
from problems.errors import InputError
from problems.instance import Instance
from problems.problem import Problem
from problems.registry import problem_named
from problems.units import human_count, human_log_seconds, scientific
from solvers.circuits.costing import Sizes, has_circuit
from solvers.circuits.rules import rule_for
from solvers.hybrid.plan import Plan

# With a middle of one job, the tuned hybrid is classical meet-in-the-middle, which gains this much unaided.
MEANINGFUL_LEAD = 2
SMALL_LEAD_NOTE = (
    f"A lead below {MEANINGFUL_LEAD} means nothing for tuned plans: their tables give "
    "that to a classical scan too."
)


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
    variant: str = "paper"
    qram_reads: int = 0
    log10_qram_error: float | None = None
    log10_qram_read_seconds: float | None = None
    log10_qram_waiting_seconds: float | None = None
    classical_bits: int = 0
    rival: dict[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @property
    def verdict(self) -> str:
        return self.comparison + (f" {self.rival['remark']}" if self.rival else "")

    @property
    def comparison(self) -> str:
        lead = self.log10_classical_seconds - self.log10_runtime_seconds
        factor = f"{10 ** abs(lead):.3g}" if abs(lead) < 2.999 else scientific(abs(lead))
        speed = f"{factor} times {'faster' if lead > 0 else 'slower'}"
        bits = human_count(self.qram_bits)
        qram = f", given a QRAM of {bits} bits that costs no gates" if self.qram_bits else ""
        hybrid = {"paper": "hybrid", "floor": "floor"}.get(self.variant, f"{self.variant} hybrid")
        return (
            f"At n = {self.n} the {hybrid} is {speed} than DPAS: "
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
    qpus: int | None = None,
    **options: Any,
) -> Estimate:
    """Estimate an Instance, or a problem at n jobs with typical numbers, on the plan with the least time.

    `options` are the hybrid's: levels, failure, budget, scan, epsilon, variant and middle.
    The variant may also be "floor".
    """
    definition = problem.definition if isinstance(problem, Instance) else problem_named(problem)
    machine = MachineOptions.checked(definition, memory, hardware, cores, operation_seconds, qpus)
    pricing = checked_pricing(machine, **options)
    sizes = checked_sizes(problem, n, pricing.options.epsilon, p_max, w_max, machines)
    return fastest_estimate(definition, sizes, pricing)


def fastest_estimate(problem: Problem, sizes: Sizes, pricing: Pricing) -> Estimate:
    return estimate_plan(problem, sizes, pricing.best_plan(sizes, pricing.log10_seconds), pricing)


def estimate_plan(problem: Problem, sizes: Sizes, plan: Plan, pricing: Pricing) -> Estimate:
    cost, built, machine = pricing.cost_in_all(plan, sizes), pricing.physical(plan, sizes), pricing.machine
    counts, dimensions, qram_bits = LogicalCounts.of(cost), sizes.dimensions, pricing.qram_bits(plan, sizes)
    seconds, dpas = (
        pricing.log10_seconds(plan, sizes),
        machine.log10_classical_seconds(dimensions.dpas_operations),
    )
    waiting = read = None
    if built.log10_seconds is not None and built.waiting_share:
        waiting = built.log10_seconds + math.log10(built.waiting_share)
        read = waiting + math.log10(pricing.machines(plan)) - math.log10(counts.qram_reads)
    is_tuned = plan.options.variant != "paper"
    notes = _notes(plan, pricing) + [SMALL_LEAD_NOTE] * (
        is_tuned and 0 < dpas - seconds < math.log10(MEANINGFUL_LEAD)
    )
    return Estimate(
        problem=problem.name,
        n=dimensions.n,
        memory=machine.memory,
        plan=plan.to_dict() | ({"variant": pricing.variant} if is_tuned else {}),
        queries=pricing.in_all(plan, pricing.queries(plan)),
        queries_at_most=pricing.in_all(plan, pricing.most_queries(plan)),
        queries_ideal=plan.ideal_queries,
        table_entries=plan.table_entries,
        table_operations=plan.table_operations,
        classical_operations=dimensions.dpas_operations,
        logical_qubits=counts.qubits,
        qram_bits=qram_bits,
        toffoli=counts.toffolis,
        toffoli_unitary=cost.total.unitary_toffolis,
        rotations=counts.rotations,
        t_count=counts.t_count(machine.hardware.error_budget),
        depth=cost.total.depth,
        breakdown={
            step: {"toffoli": counts.toffolis, "rotations": counts.rotations, "depth": counts.depth}
            for step, counts in sorted(cost.steps.items(), key=lambda item: -item[1].toffolis)
        },
        code_distance=built.code_distance,
        distillation_levels=built.distillation_levels,
        factories=built.factories,
        physical_qubits=built.qubits,
        log10_table_seconds=machine.log10_table_seconds(plan),
        log10_quantum_seconds=built.log10_seconds,
        log10_runtime_seconds=seconds,
        log10_classical_seconds=dpas,
        qdk=counts.to_qdk(),
        assumptions={**stated_assumptions(pricing), "dimensions": asdict(dimensions), "notes": notes},
        variant=pricing.variant,
        qram_reads=cost.total.reads,
        log10_qram_error=log10_read_error(machine.hardware, cost.total.reads, bool(qram_bits)),
        log10_qram_read_seconds=read,
        log10_qram_waiting_seconds=waiting,
        classical_bits=dimensions.dpas_states * rule_for(sizes).table("first").word_bits,
        rival=rival(problem, sizes),
    )


def stated_assumptions(pricing: Pricing) -> dict[str, Any]:
    return {
        "kind": "modelled",
        **pricing.options.to_dict(),
        "variant": pricing.variant,
        "hardware": asdict(pricing.machine.hardware),
        "qpus": pricing.machine.qpus,
        "cores": pricing.machine.cores,
        "operation_seconds": pricing.machine.operation_seconds,
        "table_operation_seconds": pricing.machine.seconds_by_place,
    }


def _notes(plan: Plan, pricing: Pricing) -> list[str]:
    notes = []
    if plan.dimensions.scans_objective:
        notes.append(
            f"All {human_count(plan.steps)} steps of the scan pay their whole budget. A real run stops a "
            "search at its first schedule and may skip steps, so it pays less."
        )
    if not has_circuit(plan):
        notes.append("Nested Dürr–Høyer search has no circuit; its oracle calls are priced as if it had.")
    if pricing.machine.qpus > 1:
        notes.append(
            f"The top search is shared by {human_count(pricing.machines(plan))} machines, which gains the "
            "square root of that. Each has the logical qubits and the QRAM; all else is their sum."
        )
    return notes + pricing.notes
