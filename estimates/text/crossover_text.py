"""Crossovers in words, with a column for each variant. `found` is always a Crossover."""

import math
from collections.abc import Sequence
from typing import Any

from estimates.text.answer_page import (
    answer_page,
    caveats,
    given_qram,
    hybrid_named,
    machine_rows,
    name_shown,
    notes_of,
    real_among,
)
from problems.display.blocks import side_by_side
from problems.display.page import Page
from problems.support.units import (
    human_count,
    human_decimal_bytes,
    human_log_seconds,
    human_seconds,
    human_share,
    scientific,
)

_MAIN_FIGURES = (
    *("variant", "ahead in time", "  of", "  a run there", "  physical qubits", "  QRAM bits"),
    *("ahead of lean DPAS", "largest n in a year"),
)


def answer_of(found: Any) -> str:
    hybrid, ahead = hybrid_named(found.variant), f"{_ahead(found)} {found.rival_name}"
    if found.time_n:
        return (
            f"From n = {found.time_n} the {hybrid} is {ahead}: a run there takes "
            f"{human_log_seconds(found.log10_seconds)} on {human_count(found.physical_qubits)} physical "
            f"qubits{given_qram(found.qram_bits)}."
        )
    if not (ram := found.assumptions["ram"]):
        return f"The {hybrid} is never {ahead}, up to n = {found.assumptions['largest_n']:,}."
    size = human_decimal_bytes(ram)
    if not found.largest_fitting_n:
        return f"The {hybrid} is never {ahead}, since none of its plans fits in {size}."
    return f"The {hybrid} is never {ahead} in {size}, up to its own limit of n = {found.largest_fitting_n:,}."


def crossovers_page(variants: Sequence[Any], details: bool = False) -> Page:
    """It opens with the real variant that first leads the best baseline."""
    best = min(real_among(variants), key=lambda one: _against_best_baseline(one) or math.inf)
    columns = [_every_figure(one) for one in variants]
    if not details:
        columns = [{name: column[name] for name in _MAIN_FIGURES} for column in columns]
    has_ram, largest = bool(best.assumptions["ram"]), best.assumptions["largest_n"]
    lasting = f"{_ahead(best)} the baseline, from there up to n = {largest:,}"
    setting = [("modelled", f"{name_shown(best.problem, details)}, with typical numbers")]
    setting += [*machine_rows(best, details), ("ahead", lasting + " or the largest that fits" * has_ram)]
    pruning = (
        "Pruning solves many random instances far beyond the reach of either side."
        if has_ram
        else "DPAS would need nearly 2^n words of memory, and pruning solves many random instances far "
        "beyond its reach."
    )
    notes = [*notes_of(variants if details else [best]), pruning]
    return answer_page([answer_of(best), *caveats(best)], side_by_side(columns), setting, notes, details)


def _ahead(found: Any) -> str:
    return "faster than" if found.lead == 1 else f"{found.lead:g} times as fast as"


def _against_best_baseline(found: Any) -> int | None:
    return found.better_rival["time_n"] if found.better_rival else found.time_n


def _from(n: int | None) -> str:
    return f"from n = {n}" if n else "never"


def _every_figure(found: Any) -> dict[str, str]:
    qram, dpas, error = found.qram_bits, found.dpas_peak_bits, found.log10_qram_error
    cells = {
        "variant": found.variant,
        "a DPAS operation": human_seconds(found.assumptions["operation_seconds"]),
        "largest n that fits": str(found.largest_fitting_n or "none") if found.assumptions["ram"] else "",
        "ahead in operations": _from(found.operations_n),
        "ahead in time": _from(found.time_n),
        "  of": found.rival_name if found.time_n else "",
        "  a run there": "" if found.log10_seconds is None else human_log_seconds(found.log10_seconds),
        "  physical qubits": human_count(found.physical_qubits) if found.physical_qubits else "",
        "  QRAM bits": human_count(qram) if qram else "",
        "  beside DPAS's peak": f"{human_share(qram, dpas)} it" if qram and dpas else "",
        "  most error of a read": "" if error is None else scientific(error),
        "ahead of lean DPAS": _from(_against_best_baseline(found)) if found.better_rival else "",
    }
    for period, needed in found.toffoli_needed.items():
        hybrid, baseline = (found.largest_n[period][side] or "none" for side in ("hybrid", "dpas"))
        name = "baseline" if found.assumptions["ram"] else "DPAS"
        cells[f"largest n in a {period}"] = f"{hybrid} ({name} {baseline})"
        cells[f"Toffoli to win in a {period}"] = (
            f"{human_log_seconds(needed['log10_toffoli_seconds'])} (n = {needed['n']})"
            if needed
            else "none is fast enough"
        )
    return cells
