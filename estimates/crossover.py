"""From what n the hybrid stays ahead of DPAS. All modelled."""

import math
import os
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from functools import cache, lru_cache
from itertools import islice
from typing import Any

from estimates.estimate import (
    Estimate,
    described_baseline,
    fastest_estimate,
    setting_notes,
    stated_assumptions,
)
from estimates.inputs.computers import Computers
from estimates.inputs.hardware import Hardware
from estimates.inputs.workload import LARGEST_N, Typical
from estimates.other_baselines import ideals_baseline, lean_baseline
from estimates.search.planning import OUT_OF_REACH, Pricing, checked_pricing
from estimates.search.reach import largest_fitting, largest_within, slowest_winning_toffoli
from estimates.text.answer_page import MEANINGFUL_LEAD, SMALL_LEAD_NOTE
from estimates.text.argument_help import with_shared_help
from estimates.text.crossover_text import answer_of, crossovers_page
from problems.display.page import Page, Shown
from problems.support.errors import require_between
from problems.support.units import SECONDS_A_DAY, SECONDS_A_YEAR
from problems.support.version import installed_version
from solvers.circuits.costing import Sizes
from solvers.hybrid.plan import Plan, variant_of

# Costs rise unevenly with n, so a lead counts once it holds for this many sizes in a row, and at the largest.
_STEADY_SIZES = 12
_PLANS_SEEN, _PLANS_TRIED = 64, 3
# These are the fields that come from the estimate at the crossover.
_CARRIED = (
    *("physical_qubits", "qram_bits", "qram_reads", "log10_qram_error"),
    *("classical", "classical_bits", "dpas_peak_bits", "table_peak_bits"),
)
_ANY_BASELINE = "the best classical method that fits"
_PERIODS = {"day": SECONDS_A_DAY, "year": SECONDS_A_YEAR}


@dataclass(frozen=True, repr=False)
class Crossover(Shown):
    """The number of jobs from which the hybrid stays ahead, as `crossover` models it.

    It prints as `qddpas crossover` does, and a notebook draws it. A lead counts once it holds for the next
    12 sizes and at n = 1,000, and None means "not by then". The figures of a run are those at `time_n`.
    DPAS is dynamic programming across the subsets, and a QRAM is a quantum memory.

    Attributes:
        answer: The answer in a sentence.
        details: Every figure and note, to print or to draw.
        problem: The problem's name.
        variant: "paper", "tuned", "lean" or "floor".
        memory: How the hybrid's table is read.
        lead: How many times as fast the hybrid must be to count as ahead.
        rival_name: What it is ahead of.
        time_n: The n from which it is ahead in time.
        operations_n: The n from which it is ahead in operations, on one quantum computer. Each Toffoli of a
            table read counts as one.
        log10_seconds: The base-10 logarithm of the run's time.
        physical_qubits: Its machine, without the QRAM.
        qram_bits: Its QRAM.
        qram_reads: Its reads of the table.
        log10_qram_error: The logarithm of the largest chance of failure that one read may have.
        table_peak_bits: The most memory in use while its table is built.
        classical: The baseline's name, operations, memory and time there.
        classical_bits: The memory of all of DPAS's rows.
        dpas_peak_bits: That of its two widest layers, which is the one to compare with the hybrid's.
        better_rival: Lean DPAS, with the crossover against it as `time_n`, where that is faster than the
            baseline; otherwise None.
        rival: With precedence, the expected work of the solver "ideals" on one core; otherwise None.
        largest_fitting_n: The largest n for which the hybrid has a plan within `ram`.
        largest_n: For a "day" and a "year", the largest n that the "hybrid" finishes, and under "dpas" the
            baseline's.
        toffoli_needed: For the same periods, the slowest Toffoli gate with which the hybrid leads in that
            time, and at which n. Rotations and the time of reads are counted in.
        assumptions: Every input, and the notes.
        version: The version of qddpas that modelled it.
    """

    problem: str
    memory: str
    operations_n: int | None
    time_n: int | None
    log10_seconds: float | None
    physical_qubits: int | None
    qram_bits: int | None
    toffoli_needed: dict[str, dict[str, Any] | None]
    assumptions: dict[str, Any]
    variant: str = "paper"
    lead: float = 1
    largest_n: dict[str, dict[str, int | None]] = field(default_factory=dict)
    classical_bits: int | None = None
    qram_reads: int | None = None
    log10_qram_error: float | None = None
    rival: dict[str, Any] | None = None
    better_rival: dict[str, Any] | None = None
    classical: dict[str, Any] | None = None
    dpas_peak_bits: int | None = None
    table_peak_bits: int | None = None
    largest_fitting_n: int | None = LARGEST_N
    rival_name: str = "DPAS"
    version: str = field(default_factory=installed_version)

    _in_brief = ("problem", "variant", "memory", "lead", "time_n")

    def to_dict(self) -> dict[str, Any]:
        """The fields, as `qddpas crossover --json` prints them."""
        return asdict(self)

    def _page(self) -> Page:
        return crossovers_page([self])

    @property
    def details(self) -> Page:
        return crossovers_page([self], details=True)

    @property
    def answer(self) -> str:
        return answer_of(self)


@with_shared_help
def crossover(
    problem: str,
    memory: str = "ideal",
    hardware: Hardware | str | os.PathLike[str] | None = None,
    *,
    p_max: int | None = None,
    w_max: int | None = None,
    machines: int | None = None,
    cores: int | None = None,
    operation_seconds: float | None = None,
    qpus: int | None = None,
    lead: float = 1,
    ram: int | str | None = None,
    **options: Any,
) -> Crossover:
    """Model the number of jobs from which the hybrid stays ahead of its baseline, for typical numbers.

    The baseline is dynamic programming across the subsets (DPAS). The best that a circuit could do is
    `variant="lean", lead=10`, which is what the command `qddpas crossover` opens with.

    Args:
        problem: The name of a problem, such as "wt", or one that `define_problem` gave.
        lead: How many times as fast the hybrid must be to count as ahead. For "tuned" and "lean", a lead
            below 2 means nothing, since their tables give that to a classical scan too.
        {computers}
        {ram}
        {numbers}
        **options: The keywords below.

    Keyword Args:
        {variant}
        {any_plan}
        {papers_plan}

    Raises:
        InputError: An argument is not valid.
    """
    typical, lead = Typical.checked(problem, p_max, w_max, machines), require_between("lead", lead, 0)
    computers = Computers.checked(memory, hardware, cores, operation_seconds, qpus, ram)
    pricing = checked_pricing(computers, **options)
    pricing.options.require_fit(LARGEST_N)
    there = time_crossover(typical, pricing, lead)
    largest_n = {period: largest_within(typical, pricing, seconds) for period, seconds in _PERIODS.items()}
    # Where it never leads, baselines are described at the most that the classical side does in a year.
    workload = typical.workload(there.n if there else largest_n["year"]["dpas"] or 1, pricing.options)
    notes = [SMALL_LEAD_NOTE] * (pricing.variant != "paper" and lead < MEANINGFUL_LEAD) + pricing.notes
    classical = pricing.baseline(workload)
    notes += setting_notes(workload, pricing, classical)
    # Within a limit of memory the baseline changes with n, so it has a name only at a crossover.
    name = _ANY_BASELINE
    if classical and (there or not computers.ram):
        name = described_baseline(workload, pricing, classical)["name"]
    of_that_run: dict[str, Any] = {key: getattr(there, key, None) for key in _CARRIED}
    return Crossover(
        problem=typical.problem,
        memory=pricing.computers.memory,
        operations_n=operations_crossover(typical, pricing, lead),
        time_n=there.n if there else None,
        log10_seconds=there.log10_runtime_seconds if there else None,
        toffoli_needed={
            period: slowest_winning_toffoli(typical, pricing, seconds, lead)
            for period, seconds in _PERIODS.items()
        },
        assumptions={
            **stated_assumptions(pricing, workload.sizes.dimensions),
            **typical.to_dict(),
            "largest_n": LARGEST_N,
            "notes": notes,
        },
        variant=pricing.variant,
        lead=lead,
        largest_n=largest_n,
        rival=ideals_baseline(typical.definition, workload.sizes),
        better_rival=_against_lean(lean_baseline(workload, pricing), typical, pricing, lead),
        largest_fitting_n=largest_fitting(typical, pricing),
        rival_name=name,
        **of_that_run,
    )


def _against_lean(
    better: dict[str, Any] | None, typical: Typical, pricing: Pricing, lead: float
) -> dict[str, Any] | None:
    if not better:
        return None
    n = time_crossover_n(typical, replace(pricing, is_against_lean=True), lead)
    ahead = f"ahead only from n = {n}" if n else "never ahead"
    return better | {"time_n": n, "remark": f"{better['remark']} Against it, {pricing.variant} is {ahead}."}


@lru_cache(maxsize=1024)
def time_crossover(typical: Typical, pricing: Pricing, lead: float = 1) -> Estimate | None:
    """The estimate at the n from which the hybrid stays ahead."""
    n = time_crossover_n(typical, pricing, lead)
    return fastest_estimate(typical.workload(n, pricing.options), pricing) if n else None


def time_crossover_n(typical: Typical, pricing: Pricing, lead: float) -> int | None:
    def leads(n: int) -> bool:
        workload = typical.workload(n, pricing.options)
        baseline = pricing.log10_baseline_seconds(workload)
        if baseline >= OUT_OF_REACH or not pricing.options.fits(n):
            return False
        sizes, target = workload.sizes, baseline - math.log10(lead)
        is_likely = _likely_plan_leads(pricing, sizes, target)
        return is_likely or _any_below(pricing, sizes, pricing.log10_seconds, target)

    return lasting_lead(leads, largest_fitting(typical, pricing))


@lru_cache(maxsize=1024)
def operations_crossover(typical: Typical, pricing: Pricing, lead: float = 1) -> int | None:
    def leads(n: int) -> bool:
        workload = typical.workload(n, pricing.options)
        if not (baseline := pricing.baseline(workload)):
            return False
        target = math.log10(baseline.operations) - math.log10(lead)
        return _any_below(pricing, workload.sizes, pricing.log10_operations, target)

    return lasting_lead(leads, largest_fitting(typical, pricing))


def _likely_plan_leads(pricing: Pricing, sizes: Sizes, target: float) -> bool:
    """Counting a circuit is slow. Where any plan leads, an early one with a quick table mostly does."""
    plans = islice(variant_of(pricing.options).plans(sizes.dimensions, pricing.options), _PLANS_SEEN)
    quick = (plan for plan in plans if pricing.computers.log10_table_seconds(plan) < target)
    likely = islice(quick, _PLANS_TRIED)
    return any(pricing.fits(plan, sizes) and pricing.log10_seconds(plan, sizes) < target for plan in likely)


def _any_below(pricing: Pricing, sizes: Sizes, price: Callable[[Plan, Sizes], float], target: float) -> bool:
    return pricing.options.fits(sizes.dimensions.n) and any(
        value < target for value, _ in pricing.candidates(sizes, price)
    )


def lasting_lead(leads: Callable[[int], bool], largest: int | None = LARGEST_N) -> int | None:
    """The least n from which `leads` lasts: bisect to one change, then climb past any relapse."""
    leads = cache(leads)
    if not (largest and leads(largest)):
        return None
    behind, ahead = 0, min(32, largest)
    while not leads(ahead):
        behind, ahead = ahead, min(largest, 2 * ahead)
    while ahead - behind > 1:
        middle = (behind + ahead) // 2
        behind, ahead = (behind, middle) if leads(middle) else (middle, ahead)
    n = ahead
    while n < min(largest, ahead + _STEADY_SIZES):
        n += 1
        ahead = ahead if leads(n) else n + 1
    return ahead
