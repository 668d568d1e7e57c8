"""Modelled qubits, T gates and crossovers."""

import math
from itertools import cycle
from typing import Any

from estimates.estimate import Estimate
from estimates.inputs.computers import DEFAULT_CORES
from estimates.inputs.hardware import PRESETS, Hardware
from estimates.other_baselines import ideals_baseline
from problems.support.units import human_share, scientific
from reports.data.models import HEADLINE_LEAD, ProblemModel
from reports.drawing import cells
from reports.drawing.cells import Cell
from reports.drawing.plotting import DASHES, Chart, colour_of
from reports.drawing.table_formats import Table
from reports.sections import Study
from solvers.circuits.costing import MEMORIES
from solvers.hybrid.options import VARIANTS

_SIZES = (8, 12, 16, 24, 32, 48, 64, 96, 128)
# These are grey, since colours stand for solvers.
_SHADES = ("#000000", "#444444", "#777777", "#222222")


def resource_charts(study: Study) -> list[Chart]:
    qubits = study.plot("logical qubits", "logical qubits, modelled")
    gates = study.plot("T gates", "T gates, modelled")

    def draw(model: ProblemModel, memory: str, label: str, **style: Any) -> list[Estimate]:
        estimates = [model.estimate(n, memory) for n in _SIZES]
        qubits.line(_SIZES, [math.log10(one.logical_qubits) for one in estimates], label, **style)
        gates.line(_SIZES, [math.log10(one.t_count) for one in estimates], label, **style)
        return estimates

    for memory, shade, dashes in zip(MEMORIES, cycle(_SHADES), cycle(DASHES)):
        estimates = draw(study.model, memory, memory, color=shade, linestyle=dashes)
        if estimates[0].qram_bits:
            bits = [math.log10(one.qram_bits) for one in estimates]
            qubits.line(_SIZES, bits, f"{memory}: bits of its QRAM", color="#aaaaaa", linewidth=3, zorder=1.9)
    for name in VARIANTS[1:]:
        draw(study.model.variants[name], "ideal", f"{name}, ideal", color=colour_of(name))
    dpas = [study.model.log_costs(n)["dpas"] for n in _SIZES]
    gates.line(_SIZES, dpas, "DPAS operations", color=colour_of("dpas"))
    plans = (
        "Modelled from the circuit blocks, each memory model on its own fastest plan; a kink is a change "
        "of plan. Grey lines are the paper's variant."
    )
    ideal = f"{plans} Ideal memory needs its QRAM beside its qubits, which are nearly those of QROM."
    return [Chart(f"{study.problem}-qubits", ideal, qubits), Chart(f"{study.problem}-t-count", plans, gates)]


def _crossover_row(model: ProblemModel, memory: str, hardware: Hardware) -> dict[str, Any]:
    there = model.time_crossover(memory, hardware)
    qram = error = share = against_lean = None
    if there and there.qram_bits:
        qram, peak = there.qram_bits, there.dpas_peak_bits
        share = Cell(f"{human_share(qram, peak)} them", share=qram / peak)
    if there and there.log10_qram_error:
        error = Cell(scientific(there.log10_qram_error), chance=cells.power(there.log10_qram_error))
    if there and there.better_rival:
        against_lean = cells.from_n(model.crossover_against_lean(memory, hardware))
    return {
        "variant": model.variant,
        "memory": memory,
        "hardware": hardware.name,
        "ahead in operations": cells.from_n(model.operations_crossover(memory)),
        "ahead in time": cells.from_n(there.n if there else None),
        "and of lean DPAS, if faster": against_lean,
        "running time": there and cells.duration(there.log10_runtime_seconds),
        "physical qubits": there and cells.count(there.physical_qubits),
        "QRAM bits": cells.count(qram),
        "beside DPAS's two widest layers": share,
        "the most that one read may fail": error,
    }


def crossover_table(study: Study) -> Table:
    variants, main = study.model.variants, study.model.hardware
    cases = [(variant, "ideal", main) for variant in variants]
    cases += [("lean", "ideal", one) for one in study.model.compared(PRESETS) if one != main]
    cases += [(variant, memory, main) for memory in MEMORIES if memory != "ideal" for variant in VARIANTS]
    rows = [_crossover_row(variants[variant], memory, hardware) for variant, memory, hardware in cases]
    caption = (
        f"Modelled: the n from which the hybrid stays {HEADLINE_LEAD} times ahead of DPAS on "
        f"{DEFAULT_CORES} cores, and what a run at that n takes. Paper is the algorithm as printed, tuned "
        "is our own tuning of it, lean adds our recurrences, and floor is a bound that no circuit reaches. "
        "Each meets DPAS on its own recurrence. Never means not by n = 1,000."
    )
    if ideals_baseline(study.definition, study.model.typical.sizes(1)):
        caption += (
            " DPAS is the baseline only in the worst case: ideals solves typical instances of these sizes."
        )
    return Table(f"{study.problem}-crossover", "Crossover", caption, rows)
