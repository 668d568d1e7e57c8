"""Modelled qubits, T gates and crossovers."""

import math

from estimates.hardware import PRESETS
from estimates.machine import DEFAULT_CORES
from problems.units import human_count, human_log_seconds
from reports.plotting import DASHES, Chart, Plot, colour_of
from reports.sections import Study
from reports.tables import Table
from solvers.circuits.costing import MEMORIES

_SIZES = (8, 12, 16, 24, 32, 48, 64, 96, 128)
# These are grey, since colours stand for solvers.
_SHADES = ("#000000", "#444444", "#777777", "#222222")


def resource_charts(study: Study) -> list[Chart]:
    qubits = Plot(study.title("logical qubits"), "jobs, n", "logical qubits, modelled")
    gates = Plot(study.title("T gates"), "jobs, n", "T gates, modelled")
    for index, memory in enumerate(MEMORIES):
        estimates = [study.model.estimate(n, memory) for n in _SIZES]
        style = {"color": _SHADES[index % len(_SHADES)], "linestyle": DASHES[index % len(DASHES)]}
        qubits.line(_SIZES, [math.log10(one.logical_qubits) for one in estimates], memory, **style)
        gates.line(_SIZES, [math.log10(one.t_count) for one in estimates], memory, **style)
        if estimates[0].qram_bits:
            bits = [math.log10(one.qram_bits) for one in estimates]
            qubits.line(_SIZES, bits, f"{memory}: bits of its QRAM", color="#aaaaaa", linewidth=3, zorder=1.9)
    dpas = [study.model.log_costs(n)["dpas"] for n in _SIZES]
    gates.line(_SIZES, dpas, "DPAS operations", color=colour_of("dpas"))
    plans = (
        "Modelled from the circuit blocks, each memory model on its own fastest plan; a kink is a change "
        "of plan."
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


def crossover_table(study: Study) -> Table:
    rows: list[tuple[object, ...]] = []
    for memory in MEMORIES:
        operations = study.model.operations_crossover(memory) or "never"
        found = {name: study.model.time_crossover(memory, name) for name in PRESETS}
        if not any(found.values()):
            rows.append((memory, "every preset", operations, "never", None, None, None))
            continue
        for name, there in found.items():
            costs: tuple[str | None, ...] = (None, None, None)
            if there:
                bits = human_count(there.qram_bits) if there.qram_bits else None
                costs = (
                    human_log_seconds(there.log10_runtime_seconds),
                    human_count(there.physical_qubits),
                    bits,
                )
            rows.append((memory, name, operations, there.n if there else "never", *costs))
    caption = (
        f"Modelled: the n from which the hybrid stays ahead of DPAS on {DEFAULT_CORES} cores, and what a "
        "run at that n takes. Never means not by n = 1,000. DPAS would need 2ⁿ words of memory there."
    )
    header = (
        "memory",
        "hardware",
        "ahead in operations",
        "ahead in time",
        "running time",
        "physical qubits",
        "QRAM bits",
    )
    return Table(f"{study.problem}-crossover", "Crossover", caption, header, rows)
