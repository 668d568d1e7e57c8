"""Time against n, for both sides."""

import math

from estimates.inputs.computers import DEFAULT_CORES
from problems.support.units import SECONDS_A_YEAR
from reports.data.late_growth import worst_family
from reports.drawing.plotting import Chart, Plot, colour_of, log_of, marker_style, series_of
from reports.sections import Study

_VARIANTS = {
    "paper": ("hybrid as printed", colour_of("hybrid"), "--"),
    "tuned": ("hybrid, tuned", colour_of("tuned"), "-."),
    "lean": ("hybrid, lean", colour_of("lean"), "-"),
    "floor": ("floor of tuning", "#555555", ":"),
}
_STEP, _USUAL_LARGEST = 12, 160
_LANDMARKS = {"a year": SECONDS_A_YEAR, "the age of the universe": 1.38e10 * SECONDS_A_YEAR}


def overview_chart(study: Study) -> Chart:
    plot = study.plot("time against n, classical and quantum", "seconds")
    crossing = study.model.time_crossover()
    sizes = range(8, (crossing.n if crossing else _USUAL_LARGEST) + 2 * _STEP, _STEP)
    for variant, (label, colour, dashes) in _VARIANTS.items():
        estimates = [study.model.variants[variant].estimate(n) for n in sizes]
        seconds = [one.log10_runtime_seconds for one in estimates]
        plot.line(sizes, seconds, f"{label}, modelled", color=colour, linestyle=dashes)
    for variant in ("paper", "lean")[: 1 + study.model.has_lean_recurrence]:
        model, is_lean = study.model.variants[variant], variant == "lean"
        dpas = [model.pricing().log10_baseline_seconds(model.workload(n)) for n in sizes]
        style = {"color": colour_of("dpas"), "linestyle": ":" if is_lean else "-"}
        plot.line(sizes, dpas, f"{'lean ' * is_lean}DPAS, modelled", **style)
    for name, landmark in _LANDMARKS.items():
        plot.rule(math.log10(landmark), name, (-2, 2), ha="right", color="#555555")
    plot.axes.set_xlim(left=0)
    caption = (
        f"Lines are modelled: DPAS on {DEFAULT_CORES} cores, and the hybrid on "
        f"{study.model.hardware.name} with a quantum memory that is free to read. "
        "Tuned is our own cheaper plan for it, lean adds our "
        "recurrences and a shorter top search, and the floor is a bound that no circuit reaches."
    )
    return Chart(f"{study.problem}-overview", caption + _add_measured(plot, study), plot)


def _add_measured(plot: Plot, study: Study) -> str:
    """Returns the runs' part of the caption."""
    dpas = study.dpas_among(study.timed)
    series = [
        (f"DPAS {runs['machine_tag'].iloc[0]}".strip(), runs, style)
        for _, runs, style in series_of(dpas, ("machine_tag",))
    ]
    if worst := worst_family(study.pruning):
        series.append((f"pruning on {worst.tagged_family}", worst.runs, marker_style("pruned")))
    series = [one for one in series if (one[1]["seconds"] > 0).any()]
    if not series:
        return ""
    for label, runs, style in series:
        means = log_of(runs["seconds"]).groupby(runs["n"]).mean()
        plot.line(means.index, means, f"{label}, measured", **style, markersize=3)
    said = " Markers are measured, as geometric means."
    if worst:
        said += f" Pruning is shown on {worst.family}, the slowest for it among the families that were run."
    return said
