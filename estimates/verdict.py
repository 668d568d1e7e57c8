"""The verdict at equal budgets: is the speed-up real for this problem? All modelled."""

import math
import os
from dataclasses import asdict, dataclass, field, replace
from itertools import product
from typing import Any

from estimates.crossover import time_crossover_n
from estimates.estimate import described_baseline, setting_notes, stated_assumptions
from estimates.inputs.computers import Computers
from estimates.inputs.hardware import PRESETS, Hardware
from estimates.inputs.workload import LARGEST_N, Typical
from estimates.other_baselines import ideals_baseline
from estimates.search.budget import Budget
from estimates.search.planning import Pricing, checked_pricing
from estimates.search.reach import largest_classical, largest_hybrid
from estimates.text.argument_help import with_shared_help
from estimates.text.verdict_text import answer_of, verdict_page
from problems.display.page import Page, Shown
from problems.support.errors import InputError, require_between
from problems.support.units import SECONDS_A_DAY, SECONDS_A_YEAR
from problems.support.version import installed_version
from solvers.host.seconds import parse_seconds
from solvers.variant import LEAN

DEFAULT_RAM, DEFAULT_TIME, DEFAULT_LEAD = "1PB", "1y", 10
USUAL_RAMS, USUAL_TIMES = (10**12, 10**15, 10**18), (SECONDS_A_DAY, SECONDS_A_YEAR, 100 * SECONDS_A_YEAR)
# These presets have the fastest and the slowest gates.
HARDWARE_RANGE = ("fast-memory", "trapped-ion-1e-3")
# Tables that do more than this share of DPAS's work could never lead it by ten, whatever the searches gain.
_DISGUISED_SHARE = 10


@dataclass(frozen=True, repr=False)
class Verdict(Shown):
    """What each side finishes with the same memory and the same time, as `verdict` models it.

    It prints as `qddpas verdict` does, and a notebook draws it. None means no n, or no such figure.

    Attributes:
        answer: The verdict in a sentence.
        text: All that is printed.
        problem: The problem's name.
        ram: The bytes of each side.
        seconds: The time of each side.
        lead: How many times as fast the hybrid must be to count as ahead.
        classical_n: The most jobs that the classical side orders.
        hybrid_n: The most jobs that the hybrid orders.
        log10_speedup_needed: The base-10 logarithm of the least factor on the quantum part alone that gives
            the lead, at some n and within the time. At 0 or less the hybrid already leads. None means that
            its tables alone are too slow or too large.
        speedup_n: That n.
        crossover_n: The n from which the hybrid leads with unlimited memory and time.
        crossovers: The same by the hardware's name, with the fastest and the slowest preset too.
        classical: The baseline's largest run: its name, operations, memory and time.
        hybrid: The hybrid's largest run: its qubits, gates, QRAM and time, and whether its tables do so much
            of the work that it is a classical method in disguise.
        budgets: Both sides' n for each memory and time that is shown.
        assumptions: Every input, and the notes.
        version: The version of qddpas that modelled it.
    """

    problem: str
    ram: int
    seconds: float
    lead: float
    classical_n: int | None
    hybrid_n: int | None
    log10_speedup_needed: float | None
    speedup_n: int | None
    crossover_n: int | None
    crossovers: dict[str, int | None]
    classical: dict[str, Any] | None
    hybrid: dict[str, Any] | None
    budgets: list[dict[str, Any]]
    assumptions: dict[str, Any]
    answer: str = ""
    text: str = ""
    version: str = field(default_factory=installed_version)

    _in_brief = ("problem", "classical_n", "hybrid_n", "crossover_n")

    def to_dict(self) -> dict[str, Any]:
        """The fields, as `qddpas verdict --json` prints them."""
        return asdict(self)

    def _page(self) -> Page:
        return verdict_page(self)


@with_shared_help
def verdict(
    problem: str,
    ram: int | str | None = None,
    within: float | str | None = None,
    *,
    memory: str = "ideal",
    hardware: Hardware | str | os.PathLike[str] | None = None,
    p_max: int | None = None,
    w_max: int | None = None,
    machines: int | None = None,
    cores: int | None = None,
    operation_seconds: float | None = None,
    qpus: int | None = None,
    lead: float = DEFAULT_LEAD,
    **options: Any,
) -> Verdict:
    """Is the speed-up real for this problem? Model how many jobs each side orders at equal budgets.

    The quantum side is the lean hybrid. Its baseline is the fastest that fits of four exact methods: lean
    dynamic programming across the subsets (DPAS), buckets, inclusion-exclusion and brute force. Without
    either budget, the text also covers a day, a year and a century at 1 TB, 1 PB and 1 EB.

    Args:
        problem: The name of a problem, such as "wt", or one that `define_problem` gave.
        ram: The memory of each side, in bytes or as "64TB". The default is "1PB".
        within: The time of each side, in seconds or as "12h" or "30d". The default is "1y".
        lead: How many times as fast the hybrid must be to count as ahead.
        {computers}
        {numbers}
        **options: The keywords below.

    Keyword Args:
        {any_plan}

    Raises:
        InputError: An argument is not valid.
    """
    if str(options.pop("variant", None) or LEAN).lower() != LEAN:
        raise InputError("a verdict is always for the lean variant; crossover with --ram takes the others")
    typical, lead = Typical.checked(problem, p_max, w_max, machines), require_between("lead", lead, 0)
    computers = Computers.checked(
        memory, hardware, cores, operation_seconds, qpus, DEFAULT_RAM if ram is None else ram
    )
    seconds = parse_seconds(DEFAULT_TIME if within is None else within, "within")
    pricing = checked_pricing(computers, variant=LEAN, **options)
    pricing.options.require_fit(LARGEST_N)
    return verdict_for(typical, pricing, seconds, lead, is_usual=ram is None and within is None)


def verdict_for(
    typical: Typical, pricing: Pricing, seconds: float, lead: float, is_usual: bool = False
) -> Verdict:
    """Within the memory of the pricing's machine. With `is_usual` it shows the usual budgets too."""
    computers = pricing.computers
    assert computers.ram
    shown = product(USUAL_RAMS, USUAL_TIMES) if is_usual else [(computers.ram, seconds)]

    classical_n, hybrid_n = (one(typical, pricing, seconds) for one in (largest_classical, largest_hybrid))
    speedup = Budget(typical, pricing, seconds).least_speedup(lead, classical_n or 0)
    workload = typical.workload(classical_n or 1, pricing.options)
    classical = pricing.baseline(workload) if classical_n else None
    crossovers = _crossovers(typical, pricing, lead)
    found = Verdict(
        problem=typical.problem,
        ram=computers.ram,
        seconds=seconds,
        lead=lead,
        classical_n=classical_n,
        hybrid_n=hybrid_n,
        log10_speedup_needed=speedup[0] if speedup else None,
        speedup_n=speedup[1].dimensions.n if speedup else None,
        crossover_n=crossovers[computers.hardware.name],
        crossovers=crossovers,
        classical=described_baseline(workload, pricing, classical) if classical else None,
        hybrid=_described(hybrid_n, typical, pricing) if hybrid_n else None,
        budgets=[_both_sides(typical, pricing, *one) for one in shown],
        assumptions={
            **stated_assumptions(pricing, workload.sizes.dimensions),
            **typical.to_dict(),
            "memory": computers.memory,
            "items": typical.definition.items,
            "recurrence": workload.sizes.dimensions.recurrence,
            "largest_n": LARGEST_N,
            "notes": setting_notes(workload, pricing, classical),
            "rival": ideals_baseline(typical.definition, workload.sizes),
        },
    )
    return replace(found, answer=answer_of(found), text=str(found))


def _with_computers(pricing: Pricing, **changes: Any) -> Pricing:
    return replace(pricing, computers=replace(pricing.computers, **changes))


def _crossovers(typical: Typical, pricing: Pricing, lead: float) -> dict[str, int | None]:
    """The chosen hardware comes last, so that it keeps its name."""
    each = {
        one.name: one for one in (*(PRESETS[name] for name in HARDWARE_RANGE), pricing.computers.hardware)
    }
    return {
        name: time_crossover_n(typical, _with_computers(pricing, hardware=hardware, ram=None), lead)
        for name, hardware in each.items()
    }


def _both_sides(typical: Typical, pricing: Pricing, ram: int, seconds: float) -> dict[str, Any]:
    pricing = _with_computers(pricing, ram=ram)
    classical = largest_classical(typical, pricing, seconds)
    hybrid = largest_hybrid(typical, pricing, seconds)
    return {"ram": ram, "seconds": seconds, "classical_n": classical, "hybrid_n": hybrid}


def _described(n: int, typical: Typical, pricing: Pricing) -> dict[str, Any]:
    sizes = typical.workload(n, pricing.options).sizes
    plan = pricing.best_plan(sizes, pricing.log10_seconds)
    built, counts = pricing.physical(plan, sizes), pricing.counts(plan, sizes)
    return {
        "middle": plan.middle,
        "log10_seconds": pricing.log10_seconds(plan, sizes),
        "logical_qubits": counts.qubits,
        "physical_qubits": built.qubits,
        "toffoli": counts.toffolis,
        "qram_bits": pricing.qram_bits(plan, sizes),
        "log10_table_share": math.log10(plan.table_operations) - math.log10(plan.dimensions.dpas_operations),
        "is_classical_in_disguise": _DISGUISED_SHARE * plan.table_operations
        > plan.dimensions.dpas_operations,
    }
