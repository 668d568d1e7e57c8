"""Estimates in words, with a column for each variant. `found` is always an Estimate."""

from collections.abc import Mapping, Sequence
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
from problems.display.blocks import TextTable, side_by_side
from problems.display.page import Page
from problems.support.units import human_count, human_factor, human_log_seconds, human_share, scientific

_MAIN_FIGURES = (
    *("variant", "queries", "logical qubits", "T gates", "physical qubits", "QRAM bits", "hybrid time"),
    *("baseline", "  its time", "the hybrid is"),
)


def _speed(found: Any) -> str:
    lead = found.log10_classical_seconds - found.log10_runtime_seconds
    return f"{human_factor(abs(lead))} times {'faster' if lead > 0 else 'slower'}"


def comparison_of(found: Any) -> str:
    against = found.classical["name"] if found.classical else "DPAS"
    return (
        f"At n = {found.n} the {hybrid_named(found.variant)} is {_speed(found)} than {against}: "
        f"{_time(found.log10_runtime_seconds)} on {human_count(found.physical_qubits)} "
        f"physical qubits against {_time(found.log10_classical_seconds)}{given_qram(found.qram_bits)}."
    )


def estimates_page(
    variants: Sequence[Any],
    details: bool = False,
    misfits: Sequence[str] = (),
    log10_curves: Mapping[str, float] | None = None,
) -> Page:
    """It opens with the fastest real variant. `misfits` say why others are missing."""
    best = min(real_among(variants), key=lambda one: one.log10_runtime_seconds)
    columns = [_every_figure(one) for one in variants]
    if not details:
        columns = [{name: column[name] for name in _MAIN_FIGURES} for column in columns]
    assumed = best.assumptions
    subject = f"{name_shown(best.problem, details)}, n = {best.n}"
    if best.instance:
        subject = f"{name_shown(best.instance, details)} ({subject})"
    setting = [
        ("modelled", f"{subject}, failure {assumed['failure']:g}, {assumed['budget']} budget"),
        *machine_rows(best, details),
    ]
    notes = [
        *(f"{misfit[0].upper()}{misfit[1:]}." for misfit in misfits),
        *notes_of(variants if details else [best]),
    ]
    opening = [comparison_of(best), *caveats(best)]
    page = answer_page(opening, side_by_side(columns), setting, notes, details)
    curves = [(name, scientific(value)) for name, value in (log10_curves or {}).items()]
    return Page([*page.blocks, TextTable(curves, ("reference curve", "operations"))]) if curves else page


def _time(log10: float | None) -> str:
    return "" if log10 is None else human_log_seconds(log10)


def _every_figure(found: Any) -> dict[str, str]:
    count, plan, qram, error = human_count, found.plan, found.qram_bits, found.log10_qram_error
    classical = found.classical or {}
    toffolis = {step: cost["toffoli"] for step, cost in found.breakdown.items()}
    steps = [f"{step} {own / found.toffoli:.0%}" for step, own in toffolis.items() if own]
    return {
        "variant": found.variant,
        "plan": f"middle {plan['middle']}" if plan.get("middle") else f"{plan['levels']} levels",
        "largest set in a table": str(plan["k"]),
        "queries": count(found.queries),
        "  with no overhead": count(found.queries_ideal),
        "table entries": count(found.table_entries),
        "table operations": count(found.table_operations),
        "  peak bits while built": count(found.table_peak_bits),
        "QRAM bits": count(qram) if qram else "",
        "  beside DPAS's peak": f"{human_share(qram, found.dpas_peak_bits)} it" if qram else "",
        "table reads": count(found.qram_reads),
        "  time of a read": _time(found.log10_qram_read_seconds),
        "  most error of a read": "" if error is None else scientific(error),
        "logical qubits": count(found.logical_qubits),
        "Toffolis": count(found.toffoli),
        **dict(zip(("  largest part", "  next largest"), [*steps, "", ""], strict=False)),
        "rotations": count(found.rotations),
        "T gates": count(found.t_count),
        "code distance": str(found.code_distance),
        "factories": count(found.factories),
        "physical qubits": count(found.physical_qubits),
        "hybrid time": _time(found.log10_runtime_seconds),
        "  table": _time(found.log10_table_seconds),
        "  quantum part": _time(found.log10_quantum_seconds),
        "  of that, in reads": _time(found.log10_qram_waiting_seconds),
        "baseline": classical["name"],
        "  its time": _time(found.log10_classical_seconds),
        "  its operations": count(found.classical_operations),
        "  its peak bits": count(classical["peak_bits"]),
        "the hybrid is": _speed(found),
    }
