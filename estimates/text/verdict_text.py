"""A verdict in words, on one screen."""

from collections.abc import Iterator
from typing import Any

from problems.display.blocks import TextTable
from problems.display.page import Page
from problems.support.units import (
    SECONDS_A_DAY,
    SECONDS_A_YEAR,
    human_count,
    human_decimal_bytes,
    human_factor,
    human_seconds,
)

_PERIODS = {SECONDS_A_DAY: "a day", SECONDS_A_YEAR: "a year", 100 * SECONDS_A_YEAR: "a century"}


def _period(seconds: Any) -> str:
    return _PERIODS.get(seconds) or human_seconds(seconds)


def answer_of(found: Any) -> str:
    """`found` is a Verdict."""
    budget = f"{human_decimal_bytes(found.ram)} and {_period(found.seconds)}"
    items = found.assumptions["items"]
    if not (found.classical_n or found.hybrid_n):
        return (
            f"Nothing fits: with {budget}, neither side solves even the smallest instance of {found.problem}."
        )
    needed = found.log10_speedup_needed
    verdict = "Yes" if needed is not None and needed <= 0 else "No"
    lead = f", and is {found.lead:g} times as fast at n = {found.speedup_n}" * (verdict == "Yes")
    if verdict == "No" and (found.hybrid_n or 0) > (found.classical_n or 0):
        verdict, lead = "Barely", f", but is never {found.lead:g} times as fast"
    jobs = f"{found.classical_n or 'no'} {items}"
    if found.classical_n == 1:
        jobs = jobs.replace("ies", "y").removesuffix("s")
    return (
        f"{verdict}: with {budget}, a classical computer solves {found.problem} for "
        f"{jobs}, and the quantum hybrid for {found.hybrid_n or 'none'}{lead}."
    )


def verdict_page(found: Any) -> Page:
    return Page([answer_of(found), _table(found), TextTable(list(_rows(found)))])


def _table(found: Any) -> TextTable:
    cells = {
        (one["ram"], one["seconds"]): f"{one['classical_n'] or 'none'}, {one['hybrid_n'] or 'none'}"
        for one in found.budgets
    }
    rams, times = (list(dict.fromkeys(key[part] for key in cells)) for part in (0, 1))
    return TextTable(
        [[f"with {human_decimal_bytes(ram)}", *(cells[ram, time] for time in times)] for ram in rams],
        ["largest n: classical, hybrid", *map(_period, times)],
    )


def _rows(found: Any) -> Iterator[tuple[str, str]]:
    assumed = found.assumptions
    if found.classical:
        cores = f"{human_count(assumed['cores'])} core{'s' * (assumed['cores'] > 1)}"
        among = "the fastest that fits of lean DPAS, buckets, inclusion-exclusion and brute force"
        yield "baseline", f"At n = {found.classical_n}, {found.classical['name']} on {cores}: {among}."
    if found.hybrid:
        yield "machine", _machine(found.hybrid, found.hybrid_n, assumed["hardware"]["name"])
    yield "speed-up", _speedup(found)
    yield "crossover", _crossover(found)
    reads = "a QRAM that is free to read" if assumed["memory"] == "ideal" else f"{assumed['memory']} memory"
    closed_sets = " With random arcs, ideals is far faster still." * bool(assumed["rival"])
    modelled = f"All is modelled, for the lean hybrid with {reads}, on typical numbers."
    pruning = f"Neither side prunes, and pruning often solves far larger instances.{closed_sets}"
    yield "assumed", " ".join([modelled, pruning, *assumed["notes"]])


def _machine(run: dict[str, Any], n: int, hardware: str) -> str:
    if not run["toffoli"]:
        return f"At n = {n} the hybrid only reads its table, so it needs no quantum computer."
    qram = f", and a QRAM of {human_decimal_bytes(-(-run['qram_bits'] // 8))}" * bool(run["qram_bits"])
    share = 10 ** min(run["log10_table_share"], 100)
    work = f"{share:.0%} of" if share < 1 else "more than all"
    disguise = f" Its tables do {work} DPAS's work, so it is a classical method in disguise."
    return (
        f"At n = {n}, {human_count(run['physical_qubits'])} physical qubits of {hardware}{qram}."
        + disguise * run["is_classical_in_disguise"]
    )


def _speedup(found: Any) -> str:
    needed = found.log10_speedup_needed
    goal = f"to be {found.lead:g} times ahead within {_period(found.seconds)}"
    if needed is None:
        cause = "the tables alone are too slow or too large"
        return f"No speed of the quantum part is enough {goal}, since {cause}."
    factor = human_factor(abs(needed))
    if needed <= 0:
        return (
            f"None is lacking: the quantum part could be {factor} times slower, and still be enough {goal}."
        )
    return f"The quantum part would have to be {factor} times faster {goal}, at n = {found.speedup_n}."


def _crossover(found: Any) -> str:
    ranked = sorted(found.crossovers.items(), key=lambda one: (one[1] is None, one[1]))
    start = f"With unlimited memory and time, it is {found.lead:g} times ahead"
    if ranked[0][1] is None:
        return f"{start} on no hardware, up to n = {found.assumptions['largest_n']:,}."
    each = ", ".join(f"{n or 'never'} on {name}" for name, n in ranked)
    return f"{start} from n = {each}."
