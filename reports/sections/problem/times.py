"""Wall-clock time and memory. Times from different machines or thread counts are never pooled."""

import pandas as pd

from estimates.inputs.computers import DEFAULT_CORES
from reports.data.late_growth import late_fit
from reports.data.runs import usual_hybrid
from reports.drawing.cells import LEAST_BYTES
from reports.drawing.plotting import (
    EXHAUSTIVE_REACH,
    Chart,
    colour_of,
    log_of,
    marker_style,
    series_name,
    series_of,
)
from reports.sections import Study

_BY_MACHINE = ("label", "machine_tag")


def time_chart(study: Study) -> Chart:
    plot = study.plot("classical solvers' time", "seconds, measured")
    for label, runs, style in series_of(study.timed[study.timed["solver"] != "hybrid"], _BY_MACHINE):
        plot.points(runs["n"], log_of(runs["seconds"]), label, **style)
        plot.band(late_fit(runs, "seconds"), style["color"])
    plot.squeeze_beyond(EXHAUSTIVE_REACH)
    caption = (
        f"Measured wall-clock time of the solve alone ({study.setting}). A series stops where any of its "
        "runs hit a limit; the checks list those runs. A band is the 95% interval of the fit."
    )
    return Chart(f"{study.problem}-time", caption, plot)


def hybrid_time_chart(study: Study, variant: str = "paper") -> Chart:
    look = series_name("hybrid", variant)
    whose = "hybrid" if variant == "paper" else f"{variant} hybrid"
    plot = study.plot(f"the {whose}'s three times", "seconds")
    hybrid = usual_hybrid(study.timed, variant=variant)
    for tag, runs in hybrid.groupby("machine_tag"):
        built, how = runs[runs["table"] == "built"], f"measured {tag}".strip()
        plot.points(built["n"], log_of(built["table_seconds"]), f"table, {how}", **marker_style(look))
        grey = {"color": "#777777", "marker": "x" if len(plot.axes.lines) < 2 else "+", "linestyle": "none"}
        plot.points(runs["n"], log_of(runs["simulation_seconds"]), f"simulator, {how}", **grey)
    modelled, colour = projected_times(study, hybrid), colour_of(look)
    if len(modelled):
        style = {"color": colour, "linestyle": "--", "marker": "_" if len(modelled) == 1 else None}
        plot.line(modelled.index, modelled["quantum"], "quantum part, projected", **style)
    unbuilt = sorted(set(modelled.index) & set(hybrid.loc[hybrid["table"] == "on-demand", "n"]))
    if len(unbuilt) > 1:
        plot.line(unbuilt, modelled["table"][unbuilt], "table, projected", color=colour, linestyle=":")
    dpas = study.timed[study.timed["solver"] == "dpas"]
    for label, runs, style in series_of(dpas, _BY_MACHINE) if plot else ():
        plot.points(runs["n"], log_of(runs["seconds"]), f"{label}, measured", **style)
    caption = (
        "The algorithm's time is the table's plus the quantum part's; the simulator's time is no part of "
        f"it. A table that was not built is projected onto {DEFAULT_CORES} cores. The quantum part is the "
        f"runs' queries, priced on {study.model.hardware.name} with free QRAM."
    )
    return Chart(f"{study.problem}-{look}-time", caption, plot)


def projected_times(study: Study, hybrid: pd.DataFrame) -> pd.DataFrame:
    """By n, log10 of the model's `quantum` and `table` seconds, scaled to the work that the runs did."""
    found = study.resources_by_size(hybrid)
    times = [(one.quantum_seconds[0], one.table_seconds) for one in found.values()]
    return pd.DataFrame(times, list(found), ["quantum", "table"], float)


def memory_chart(study: Study) -> Chart:
    plot = study.plot("peak memory", "bytes, measured")
    visible = study.timed.groupby([*_BY_MACHINE, "n"])["peak_bytes"].transform("min") >= LEAST_BYTES
    for label, runs, style in series_of(study.timed[visible], _BY_MACHINE):
        plot.points(runs["n"], log_of(runs["peak_bytes"]), label, **style)
    plot.squeeze_beyond(EXHAUSTIVE_REACH)
    caption = (
        "Measured growth of resident memory during the solve, where it passes 1 MiB. The hybrid's includes "
        "its simulator, which holds a table of 2ⁿ entries."
    )
    return Chart(f"{study.problem}-memory", caption, plot)
