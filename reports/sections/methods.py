"""Queries, logical qubits, T gates and time, side by side for every method."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from estimates.inputs.computers import DEFAULT_CORES
from reports.data.late_growth import at_limit
from reports.data.runs import usual_hybrid
from reports.drawing.cells import power
from reports.drawing.plotting import DASHES, Chart, Plot, log_of, marker_style, series_name, series_of
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from solvers.hybrid.options import VARIANTS

_ABOUT = (
    "Queries are simulated: they count the calls of the innermost oracle. A classical solver's operations "
    "and time are measured. Logical qubits, T gates and the hybrid's time are modelled, for the plan and "
    "the queries of those same runs, with a quantum memory that is free to read."
)


def _whole(log10: float) -> float | None:
    number = power(log10)
    return round(number) if number and number < 2**53 else number


def _rows(study: Study) -> Iterator[dict[str, Any]]:
    others = [f"quantum_seconds on {one.name}" for one in study.model.compared()[1:]]
    for (setting, label, tag, n), runs in study.runs.groupby(["setting", "label", "machine_tag", "n"]):
        first, stopped = runs.iloc[0], at_limit(runs)
        # Where a run hit a limit, those that finished are the quick ones.
        done = runs[:0] if stopped else runs
        modelled = None if stopped else study.resources_of(runs)
        times = modelled.quantum_seconds if modelled else (None,) * (1 + len(others))
        is_hybrid = first["solver"] == "hybrid"
        measured = done.loc[done["table"] == "built", "table_seconds"] if is_hybrid else done["seconds"]
        dpas_variant = "lean" if "variant lean" in label else "paper"
        yield {
            "problem": study.problem,
            "family": first["family"],
            "solver": first["solver"],
            "variant": dpas_variant if first["solver"] == "dpas" else first["variant"] or None,
            "n": n,
            "seconds": power(log_of(measured).mean()),
            "operations": _whole(done["log_cost"].mean()),
            "queries": _whole(done["log_queries"].mean()),
            "logical_qubits": modelled and modelled.logical_qubits,
            "t_count": modelled and _whole(modelled.t_count),
            "quantum_seconds": power(times[0]),
            **dict(zip(others, map(power, times[1:]), strict=True)),
            "modelled_table_seconds": modelled and power(modelled.table_seconds),
            "runs": len(runs),
            "runs_at_a_limit": stopped,
            "method": label,
            "instances": setting,
            "machine": tag or None,
        }


def methods_chart(study: Study) -> Chart:
    x = study.size_label
    work = Plot(
        study.title("queries, simulated; operations, measured"), x, "queries or operations", is_wide=True
    )
    qubits = Plot("Logical qubits, modelled", x, "logical qubits", powers="", joins=work)
    gates = Plot("T-count, modelled", x, "T gates", joins=work)
    time = Plot("Time: classical measured, hybrid modelled", x, "seconds", joins=work)
    hybrids = {name: runs for name in VARIANTS if len(runs := usual_hybrid(study.counted, variant=name))}
    largest = max((runs["n"].max() for runs in hybrids.values()), default=math.inf)
    classical = study.counted[(study.counted["solver"] != "hybrid") & (study.counted["n"] <= largest)]
    for label, runs, style in series_of(classical, ("label", "machine_tag")):
        if runs["n"].nunique() < min(2, classical["n"].nunique()):
            continue
        work.points(runs["n"], runs["log_cost"], "", **style)
        time.points(runs["n"], log_of(runs["seconds"]), f"{label}, measured", **style)
    for name, runs in hybrids.items():
        style = marker_style(series_name("hybrid", name))
        work.points(runs["n"], runs["log_queries"], f"hybrid, {name}, simulated", **style)
        found = study.resources_by_size(runs)
        look = {"color": style["color"], "marker": "_" if len(found) == 1 else None}
        qubits.line(list(found), [one.logical_qubits for one in found.values()], "", **look)
        gates.line(list(found), [one.t_count for one in found.values()], "", **look)
        for place, hardware in enumerate(study.model.compared()):
            parts = pd.DataFrame((one.table_seconds, one.quantum_seconds[place]) for one in found.values())
            label, dashes = f"hybrid, {name}, modelled on {hardware.name}", DASHES[place % len(DASHES)]
            time.line(list(found), np.log10((10**parts).sum(axis=1)), label, linestyle=dashes, **look)
    for panel in (qubits, gates) if not hybrids else ():
        panel.axes.set_axis_off()
        panel.axes.text(0.5, 0.5, "These runs have no hybrid.", ha="center")
    caption = (
        f"Instances: {study.setting}. Markers are geometric means of runs, with bars from the least to the "
        "greatest, and lines are modelled. Each classical solver counts its own kind of operation, and the "
        f"hybrid's queries leave out its table. Its time has both, with the table on {DEFAULT_CORES} cores, "
        "and owes nothing to its simulator. Tuned and lean may have the same qubits."
    )
    return Chart(f"{study.problem}-methods", caption, work)


def methods(lead: Study, studies: Sequence[Study]) -> Section:
    caption = (
        "Geometric means, where no run hit a limit. Seconds are measured; the hybrid's are only those of a "
        "table that it really built. Its operations are the table's plus its simulated queries. Qubits, T "
        f"gates and the other times are modelled, the quantum part's on {lead.model.hardware.name}."
    )
    rows = [row for study in studies for row in _rows(study)]
    table = Table("methods", "Every method at every size", caption, rows, folded=True)
    return Section("methods", "Side by side", [_ABOUT], [methods_chart(lead)], [table])
