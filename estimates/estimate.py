"""One estimate: queries, logical counts, the physical machine, and the time beside DPAS's. All modelled."""

import math
import os
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from estimates.baselines import Classical
from estimates.footprint import dpas_peak_bits, table_peak_bits, word_bits
from estimates.inputs.computers import Computers
from estimates.inputs.hardware import Hardware
from estimates.inputs.workload import Typical, Workload, workload_of
from estimates.other_baselines import ideals_baseline, lean_baseline
from estimates.quantum.logical import LogicalCounts
from estimates.quantum.physical import log10_read_error
from estimates.search.planning import Pricing, checked_pricing
from estimates.text.answer_page import MEANINGFUL_LEAD, SMALL_LEAD_NOTE
from estimates.text.argument_help import with_shared_help
from estimates.text.estimate_text import comparison_of, estimates_page
from problems.display.page import Page, Shown
from problems.instance import Instance
from problems.recurrences import Dimensions
from problems.support.errors import InputError
from problems.support.units import human_count, human_decimal_bytes
from problems.support.version import installed_version
from solvers.circuits.costing import has_circuit
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan
from solvers.variant import fallback_notes

RAM_NOTE = (
    "Both sides get the same memory, so a byte of QRAM counts as no dearer than a byte of RAM. That favours "
    "the hybrid enormously."
)
SHARED_RAM_NOTE = (
    "Each QPU needs a QRAM of its own, and all of them count against the memory, so fewer QPUs may reach "
    "further."
)


class NothingFits(InputError):
    """One side has no method within the memory."""


@dataclass(frozen=True, repr=False)
class Estimate(Shown):
    """What one run of the hybrid would need, on its fastest plan, as `estimate` models it.

    It prints as `qddpas estimate` does, and a notebook draws it. Counts are integers of any size. A name
    that begins with `log10_` holds a base-10 logarithm, since the value may be too large for a float. With
    several quantum computers, the logical qubits and the QRAM are those of each, and other counts are sums.
    DPAS is dynamic programming across the subsets, and a QRAM is a quantum memory.

    Attributes:
        comparison: The answer in a sentence.
        verdict: The same, with what is known of better baselines.
        details: Every figure and note, to print or to draw.
        problem: The problem's name.
        instance: The instance's name, or None for typical numbers.
        n: The number of jobs.
        variant: "paper", "tuned", "lean" or "floor".
        memory: How the table is read.
        plan: The sizes of the searches and of the table.
        queries: The mean number of calls of the innermost oracle.
        queries_at_most: The most that a run may make.
        queries_ideal: The paper's count, in which every constant of the searches is 1.
        table_entries: The entries of the classical table that the searches read.
        table_operations: The classical operations that build it.
        table_peak_bits: The most memory in use while it is built.
        qram_bits: The QRAM that "ideal" memory assumes, with the side tables; otherwise 0.
        qram_reads: The reads of the table and the side tables, undoing included.
        log10_qram_error: The largest chance of failure that one read of a QRAM may have.
        log10_qram_read_seconds: The mean time of one such read.
        log10_qram_waiting_seconds: The part of the run that waits for them.
        logical_qubits: The width of the circuit.
        toffoli: Its Toffoli gates, where an AND is undone by a measurement.
        toffoli_unitary: The same without measurements.
        rotations: Its rotations.
        t_count: The T gates of Toffolis and rotations together.
        depth: Its depth.
        breakdown: The Toffolis, rotations and depth of each step.
        qdk: The logical counts, as the estimator of Microsoft's qdk reads them.
        code_distance: That of the surface code.
        distillation_levels: The stages that purify a magic state.
        factories: The factories that make those states.
        physical_qubits: The whole machine, without its QRAM.
        log10_table_seconds: The time to build the table.
        log10_quantum_seconds: The time of the searches, or None if there is none.
        log10_runtime_seconds: The hybrid's time, which is their sum.
        log10_classical_seconds: The baseline's time.
        classical: The baseline's name, operations and memory. It is DPAS, unless `ram` leaves only another.
        classical_operations: The baseline's operations.
        classical_bits: The memory of all of DPAS's rows.
        dpas_peak_bits: That of its two widest layers, which is the one to compare with the hybrid's.
        better_rival: Lean DPAS, with its `log10_seconds` and `log10_gain`, where that is faster than the
            baseline; otherwise None.
        rival: With precedence, the expected work of the solver "ideals" on one core; otherwise None.
        assumptions: Every input, and the notes.
        version: The version of qddpas that modelled it.
    """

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
    better_rival: dict[str, Any] | None = None
    classical: dict[str, Any] | None = None
    dpas_peak_bits: int = 0
    table_peak_bits: int = 0
    version: str = field(default_factory=installed_version)
    instance: str | None = field(default=None, compare=False)

    _in_brief = ("problem", "n", "variant", "memory")

    def to_dict(self) -> dict[str, Any]:
        """The fields, as `qddpas estimate --json` prints them. Only an instance's have `instance`."""
        return {key: value for key, value in asdict(self).items() if (key, value) != ("instance", None)}

    def _page(self) -> Page:
        return estimates_page([self])

    @property
    def details(self) -> Page:
        return estimates_page([self], details=True)

    @property
    def verdict(self) -> str:
        return " ".join([self.comparison, *(one["remark"] for one in (self.better_rival, self.rival) if one)])

    @property
    def comparison(self) -> str:
        return comparison_of(self)


def checked_workload(
    subject: Instance | str,
    n: int | None,
    options: PlanOptions,
    p_max: int | None,
    w_max: int | None,
    machines: int | None,
) -> Workload:
    if not isinstance(subject, Instance):
        if n is None:
            raise InputError("give the number of jobs with -n, or an instance")
        return Typical.checked(subject, p_max, w_max, machines).workload(n, options)
    if n not in (None, subject.n) or (p_max, w_max, machines) != (None, None, None):
        raise InputError(
            "an instance has its own numbers; -n, --p-max, --w-max and --machines are for typical ones"
        )
    return workload_of(subject, options)


@with_shared_help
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
    ram: int | str | None = None,
    **options: Any,
) -> Estimate:
    """Model the queries, qubits, gates and time of the hybrid, beside the time of its classical baseline.

    The baseline is dynamic programming across the subsets (DPAS), and the hybrid takes its fastest plan.

    Args:
        {subject}
        {computers}
        {ram}
        {numbers}
        **options: The keywords below.

    Keyword Args:
        {variant}
        {any_plan}
        {papers_plan}

    Raises:
        InputError: An argument is not valid, or a side has no method that fits in `ram`.
    """
    computers = Computers.checked(memory, hardware, cores, operation_seconds, qpus, ram)
    pricing = checked_pricing(computers, **options)
    found = fastest_estimate(checked_workload(problem, n, pricing.options, p_max, w_max, machines), pricing)
    return replace(found, instance=problem.name) if isinstance(problem, Instance) else found


def fastest_estimate(workload: Workload, pricing: Pricing) -> Estimate:
    sizes = workload.sizes
    plan = pricing.best_plan(sizes, pricing.log10_seconds)
    if not pricing.fits(plan, sizes):
        needed = human_decimal_bytes(-(-pricing.peak_bits(plan, sizes) // 8))
        raise NothingFits(
            f"no {pricing.variant} plan fits {_in_ram(workload, pricing)}; the smallest needs {needed}"
        )
    return estimate_plan(workload, plan, pricing)


def _in_ram(workload: Workload, pricing: Pricing) -> str:
    return f"in {human_decimal_bytes(pricing.computers.ram or 0)} at n = {workload.sizes.dimensions.n}"


def estimate_plan(workload: Workload, plan: Plan, pricing: Pricing) -> Estimate:
    problem, sizes, _ = workload
    if not (classical := pricing.baseline(workload)):
        raise NothingFits(f"no classical method fits {_in_ram(workload, pricing)}")
    cost = pricing.cost_in_all(plan, sizes)
    built = pricing.physical(plan, sizes)
    computers = pricing.computers
    counts, dimensions, qram_bits = LogicalCounts.of(cost), sizes.dimensions, pricing.qram_bits(plan, sizes)
    seconds, dpas = pricing.log10_seconds(plan, sizes), classical.log10_seconds
    waiting = read = None
    if built.log10_seconds is not None and built.waiting_share:
        waiting = built.log10_seconds + math.log10(built.waiting_share)
        read = waiting + math.log10(pricing.qpus(plan)) - math.log10(counts.qram_reads)
    is_tuned = plan.options.variant != "paper"
    notes = _notes(plan, pricing) + setting_notes(workload, pricing, classical)
    notes += [SMALL_LEAD_NOTE] * (is_tuned and 0 < dpas - seconds < math.log10(MEANINGFUL_LEAD))
    return Estimate(
        problem=problem.name,
        n=dimensions.n,
        memory=computers.memory,
        plan=plan.to_dict() | ({"variant": pricing.variant} if is_tuned else {}),
        queries=pricing.in_all(plan, pricing.queries(plan)),
        queries_at_most=pricing.in_all(plan, pricing.most_queries(plan)),
        queries_ideal=plan.ideal_queries,
        table_entries=plan.table_entries,
        table_operations=plan.table_operations,
        classical_operations=classical.operations,
        logical_qubits=counts.qubits,
        qram_bits=qram_bits,
        toffoli=counts.toffolis,
        toffoli_unitary=cost.total.unitary_toffolis,
        rotations=counts.rotations,
        t_count=counts.t_count(computers.hardware.error_budget),
        depth=cost.total.depth,
        breakdown={
            step: {"toffoli": counts.toffolis, "rotations": counts.rotations, "depth": counts.depth}
            for step, counts in sorted(cost.steps.items(), key=lambda item: -item[1].toffolis)
        },
        code_distance=built.code_distance,
        distillation_levels=built.distillation_levels,
        factories=built.factories,
        physical_qubits=built.qubits,
        log10_table_seconds=computers.log10_table_seconds(plan),
        log10_quantum_seconds=built.log10_seconds,
        log10_runtime_seconds=seconds,
        log10_classical_seconds=dpas,
        qdk=counts.to_qdk(),
        assumptions={
            **stated_assumptions(pricing, dimensions),
            "dimensions": asdict(dimensions),
            "notes": notes,
        },
        variant=pricing.variant,
        qram_reads=cost.total.reads,
        log10_qram_error=log10_read_error(computers.hardware, cost.total.reads, bool(qram_bits)),
        log10_qram_read_seconds=read,
        log10_qram_waiting_seconds=waiting,
        classical_bits=dimensions.dpas_states * word_bits(sizes),
        rival=ideals_baseline(problem, sizes),
        better_rival=lean_baseline(workload, pricing),
        classical=described_baseline(workload, pricing, classical),
        dpas_peak_bits=dpas_peak_bits(sizes),
        table_peak_bits=table_peak_bits(plan, sizes),
    )


def described_baseline(workload: Workload, pricing: Pricing, classical: Classical) -> dict[str, Any]:
    """DPAS is called lean where it runs a recurrence that is not the paper's."""
    sizes = workload.lean if pricing.computers.ram or pricing.is_against_lean else workload.sizes
    is_lean = classical.solver == "dpas" and not sizes.dimensions.kind.is_printed
    return classical._asdict() | {"name": "lean " * is_lean + classical.name}


def setting_notes(workload: Workload, pricing: Pricing, classical: Classical | None) -> list[str]:
    """What estimates, crossovers and verdicts all say of their recurrence and their baseline."""
    notes = fallback_notes(workload.problem, workload.lean.dimensions) if pricing.options.is_lean else []
    if classical and not classical.is_built:
        notes.append(classical.caveat)
    if pricing.computers.ram and pricing.computers.memory == "ideal":
        notes += [SHARED_RAM_NOTE] * (pricing.computers.qpus > 1) + [RAM_NOTE]
    return notes


def stated_assumptions(pricing: Pricing, sizes: Dimensions) -> dict[str, Any]:
    return {
        "kind": "modelled",
        **pricing.options.to_dict(),
        "variant": pricing.variant,
        "hardware": asdict(pricing.computers.hardware),
        "qpus": pricing.computers.qpus,
        "cores": pricing.computers.cores,
        "operation_seconds": pricing.computers.dpas_seconds(sizes),
        "table_operation_seconds": pricing.computers.seconds_by_place(sizes),
        "ram": pricing.computers.ram,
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
    if pricing.computers.qpus > 1:
        notes.append(
            f"The top search is shared by {human_count(pricing.qpus(plan))} machines, which gains the "
            "square root of that. Each has the logical qubits and the QRAM; all else is their sum."
        )
    return notes + pricing.notes
