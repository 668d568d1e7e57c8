"""Wall-clock time and memory. Times from different machines or thread counts are never pooled."""

import math
from dataclasses import replace

import pandas as pd

from estimates.estimate import Estimate, estimate_plan
from estimates.inputs.computers import DEFAULT_CORES
from estimates.inputs.hardware import DEFAULT_HARDWARE
from estimates.inputs.workload import LARGEST_N
from reports.data.runs import usual_hybrid
from reports.drawing.plotting import (
    EXHAUSTIVE_REACH,
    Chart,
    Plot,
    colour_of,
    log_of,
    marker_style,
    series_name,
    series_of,
)
from reports.sections import Study
from solvers.hybrid.plan import cheapest_plan

# Resident memory is counted in pages, and the allocator reuses them, so smaller peaks are noise.
LEAST_BYTES = 2**20
_BY_MACHINE = ("label", "machine_tag")


def time_chart(study: Study) -> Chart:
    plot = Plot(study.title("classical solvers' time"), study.size_label, "seconds, measured")
    for label, runs, style in series_of(study.timed[study.timed["solver"] != "hybrid"], _BY_MACHINE):
        plot.points(runs["n"], log_of(runs["seconds"]), label, **style)
    plot.squeeze_beyond(EXHAUSTIVE_REACH)
    caption = (
        f"Measured wall-clock time of the solve alone ({study.setting}). A series stops where any of its "
        "runs hit a limit; the checks list those runs."
    )
    return Chart(f"{study.problem}-time", caption, plot)


def hybrid_time_chart(study: Study, variant: str = "paper") -> Chart:
    look = series_name("hybrid", variant)
    whose = "hybrid" if variant == "paper" else f"{variant} hybrid"
    plot = Plot(study.title(f"the {whose}'s three times"), study.size_label, "seconds")
    hybrid = usual_hybrid(study.timed, variant=variant)
    for tag, runs in hybrid.groupby("machine_tag"):
        built, suffix = runs[runs["table"] == "built"], f" {tag}" if tag else ""
        plot.points(
            built["n"], log_of(built["table_seconds"]), f"table, measured{suffix}", **marker_style(look)
        )
        simulator = {
            "color": "#777777",
            "marker": "x" if len(plot.axes.lines) < 2 else "+",
            "linestyle": "none",
        }
        plot.points(
            runs["n"], log_of(runs["simulation_seconds"]), f"simulator, measured{suffix}", **simulator
        )
    modelled = projected_times(study, hybrid)
    projected = modelled["quantum"].to_dict()
    if projected:
        style = {
            "color": colour_of(look),
            "linestyle": "--",
            "marker": "_" if len(projected) == 1 else None,
        }
        plot.line(list(projected), list(projected.values()), "quantum part, projected", **style)
    unbuilt = sorted(projected.keys() & set(hybrid.loc[hybrid["table"] == "on-demand", "n"]))
    if len(unbuilt) > 1:
        plot.line(
            unbuilt, modelled["table"][unbuilt], "table, projected", color=colour_of(look), linestyle=":"
        )
    for label, runs, style in (
        series_of(study.timed[study.timed["solver"] == "dpas"], _BY_MACHINE) if plot else ()
    ):
        plot.points(runs["n"], log_of(runs["seconds"]), f"{label}, measured", **style)
    caption = (
        "The algorithm's time is the table's plus the quantum part's; the simulator's time is no part of "
        f"it. A table that was not built is projected onto {DEFAULT_CORES} cores. The quantum part is the "
        f"runs' queries, priced on {DEFAULT_HARDWARE} with free QRAM."
    )
    return Chart(f"{study.problem}-{look}-time", caption, plot)


def projected_times(study: Study, hybrid: pd.DataFrame) -> pd.DataFrame:
    """By n, log10 of the model's `quantum` and `table` seconds, scaled to the work that the runs did."""
    times = {}
    for n, runs in hybrid[hybrid["n"].between(2, LARGEST_N)].groupby("n"):
        found = _estimate_of(study, runs.iloc[0])
        times[n] = (
            (found.log10_quantum_seconds or 0) + runs["log_queries"].mean() - math.log10(found.queries),
            found.log10_table_seconds + runs["log_table"].mean() - math.log10(found.table_operations),
        )
    return pd.DataFrame(list(times.values()), list(times), ["quantum", "table"], float)


def _estimate_of(study: Study, first: pd.Series) -> Estimate:
    """The estimate for a run's own plan."""
    model = study.model.variants[first["variant"]]
    workload = model.workload(int(first["n"]))
    sizes, middle = workload.sizes, int(first["middle"]) if first["middle"] > 0 else None
    if first[["times", "costs"]].notna().all():
        sizes = replace(
            sizes, dimensions=replace(sizes.dimensions, times=int(first["times"]), costs=int(first["costs"]))
        )
    options = replace(model.options, levels=3 if first["levels"] == 3 else 2, middle=middle)
    plan = cheapest_plan(sizes.dimensions, options)
    return estimate_plan(workload._replace(sizes=sizes), plan, model.pricing())


def memory_chart(study: Study) -> Chart:
    plot = Plot(study.title("peak memory"), study.size_label, "bytes, measured")
    visible = study.timed.groupby([*_BY_MACHINE, "n"])["peak_bytes"].transform("min") >= LEAST_BYTES
    for label, runs, style in series_of(study.timed[visible], _BY_MACHINE):
        plot.points(runs["n"], log_of(runs["peak_bytes"]), label, **style)
    plot.squeeze_beyond(EXHAUSTIVE_REACH)
    caption = (
        "Measured growth of resident memory during the solve, where it passes 1 MiB. The hybrid's includes "
        "its simulator, which holds a table of 2ⁿ entries."
    )
    return Chart(f"{study.problem}-memory", caption, plot)
