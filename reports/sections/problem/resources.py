"""Modelled qubits, T gates and crossovers."""

import math

from estimates.inputs.computers import DEFAULT_CORES
from estimates.inputs.hardware import DEFAULT_HARDWARE, PRESETS
from estimates.other_baselines import ideals_baseline
from problems.support.units import human_count, human_log_seconds, human_share, scientific
from reports.data.models import HEADLINE_LEAD, ProblemModel
from reports.drawing.plotting import DASHES, Chart, Plot, colour_of
from reports.drawing.table_formats import Table
from reports.sections import Study
from solvers.circuits.costing import MEMORIES
from solvers.hybrid.options import VARIANTS

_SIZES = (8, 12, 16, 24, 32, 48, 64, 96, 128)
# These are grey, since colours stand for solvers.
_SHADES = ("#000000", "#444444", "#777777", "#222222")


def resource_charts(study: Study) -> list[Chart]:
    qubits = Plot(study.title("logical qubits"), study.size_label, "logical qubits, modelled")
    gates = Plot(study.title("T gates"), study.size_label, "T gates, modelled")
    for index, memory in enumerate(MEMORIES):
        estimates = [study.model.estimate(n, memory) for n in _SIZES]
        style = {"color": _SHADES[index % len(_SHADES)], "linestyle": DASHES[index % len(DASHES)]}
        qubits.line(_SIZES, [math.log10(one.logical_qubits) for one in estimates], memory, **style)
        gates.line(_SIZES, [math.log10(one.t_count) for one in estimates], memory, **style)
        if estimates[0].qram_bits:
            bits = [math.log10(one.qram_bits) for one in estimates]
            qubits.line(_SIZES, bits, f"{memory}: bits of its QRAM", color="#aaaaaa", linewidth=3, zorder=1.9)
    for name in VARIANTS[1:]:
        estimates, label = [study.model.variants[name].estimate(n) for n in _SIZES], f"{name}, ideal"
        qubits.line(
            _SIZES, [math.log10(one.logical_qubits) for one in estimates], label, color=colour_of(name)
        )
        gates.line(_SIZES, [math.log10(one.t_count) for one in estimates], label, color=colour_of(name))
    dpas = [study.model.log_costs(n)["dpas"] for n in _SIZES]
    gates.line(_SIZES, dpas, "DPAS operations", color=colour_of("dpas"))
    plans = (
        "Modelled from the circuit blocks, each memory model on its own fastest plan; a kink is a change "
        "of plan. Grey lines are the paper's variant."
    )
    return [
        Chart(
            f"{study.problem}-qubits",
            f"{plans} Ideal memory needs its QRAM beside its qubits, which are nearly those of QROM.",
            qubits,
        ),
        Chart(
            f"{study.problem}-t-count",
            plans,
            gates,
        ),
    ]


def _crossover_row(model: ProblemModel, memory: str, hardware: str) -> tuple[object, ...]:
    there, operations = model.time_crossover(memory, hardware), model.operations_crossover(memory) or "never"
    setting = model.variant, memory, hardware, operations
    if there is None:
        return *setting, "never", *(None,) * 6
    qram = (
        (human_count(there.qram_bits), f"{human_share(there.qram_bits, there.dpas_peak_bits)} them")
        if there.qram_bits
        else (None, None)
    )
    run = human_log_seconds(there.log10_runtime_seconds), human_count(there.physical_qubits)
    against_lean = (model.crossover_against_lean(memory, hardware) or "never") if there.better_rival else None
    read_error = there.log10_qram_error and scientific(there.log10_qram_error)
    return *setting, there.n, against_lean, *run, *qram, read_error


def crossover_table(study: Study) -> Table:
    variants = study.model.variants
    rows = [_crossover_row(model, "ideal", DEFAULT_HARDWARE) for model in variants.values()]
    rows += [_crossover_row(variants["lean"], "ideal", name) for name in PRESETS if name != DEFAULT_HARDWARE]
    rows += [
        _crossover_row(variants[variant], memory, DEFAULT_HARDWARE)
        for memory in MEMORIES
        if memory != "ideal"
        for variant in VARIANTS
    ]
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
    header = (
        "variant",
        "memory",
        "hardware",
        "ahead in operations",
        "ahead in time",
        "and of lean DPAS, if faster",
        "running time",
        "physical qubits",
        "QRAM bits",
        "beside DPAS's two widest layers",
        "the most that one read may fail",
    )
    return Table(f"{study.problem}-crossover", "Crossover", caption, header, rows)
