"""What each step gains, from the paper's variant to the floor, beside the baseline of each."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from estimates.estimate import Estimate
from estimates.inputs.computers import DEFAULT_CORES
from reports.data.models import HEADLINE_LEAD
from reports.data.runs import usual_hybrid
from reports.drawing import cells
from reports.drawing.plotting import Chart, Plot, colour_of, marker_style
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from solvers.hybrid.options import VARIANTS

# This is near the lean crossovers, so the steps carry the hybrid past its baseline.
SHOWN_N = 100
_LOOKS = {
    "paper": marker_style("hybrid"),
    "tuned": marker_style("tuned"),
    "lean": marker_style("lean"),
    "floor": {"color": "#555555", "marker": "v", "fillstyle": "none", "linestyle": "none"},
}
_SHIFTS = np.linspace(-0.33, 0.33, len(_LOOKS))
_ABOUT = (
    "The paper's variant is the algorithm as printed. Tuned is our own cheaper plan for it, lean adds our "
    "own recurrences and a shorter top search, and the floor is a bound that no circuit reaches. The lean "
    "recurrences speed up DPAS too, so each variant meets DPAS on its own recurrence."
)


def _estimates(study: Study) -> list[Estimate]:
    return [study.model.variants[name].estimate(SHOWN_N) for name in _LOOKS]


def steps_chart(studies: Sequence[Study]) -> Chart:
    plot = Plot(f"What each step gains, at n = {SHOWN_N}", "", "seconds, modelled", is_wide=len(studies) > 3)
    estimates, x = [_estimates(study) for study in studies], np.arange(len(studies))[:, None] + _SHIFTS
    hybrid = np.array([[one.log10_runtime_seconds for one in row] for row in estimates])
    baselines = np.array([[one.log10_classical_seconds for one in row] for row in estimates])
    plot.axes.plot(x.T, hybrid.T, color="#999999", linewidth=0.8)
    for step, (name, look) in enumerate(_LOOKS.items()):
        plot.line(x[:, step], hybrid[:, step], name, **look, markersize=6, zorder=3)
    half = (_SHIFTS[1] - _SHIFTS[0]) / 2
    bars = plot.axes.hlines(
        baselines.ravel(), x.ravel() - half, x.ravel() + half, colour_of("dpas"), linewidth=2
    )
    plot.add(bars, "DPAS on that recurrence")
    plot.name_groups([study.problem for study in studies])
    caption = (
        f"Modelled: the hybrid on {studies[0].model.hardware.name} with a quantum memory that is free to "
        f"read, and DPAS on {DEFAULT_CORES} cores. A variant is ahead where its marker lies below its bar."
    )
    return Chart("steps", caption, plot)


def _modelled_rows(study: Study) -> Iterator[dict[str, object]]:
    before = None
    for name, one in zip(_LOOKS, _estimates(study), strict=True):
        seconds, there = one.log10_runtime_seconds, study.model.variants[name].time_crossover()
        yield {
            "problem": study.problem,
            "variant": name,
            "time": cells.duration(seconds),
            "gain": None if before is None else cells.factor(before - seconds),
            "rival": one.classical and one.classical["name"],
            "the rival's time": cells.duration(one.log10_classical_seconds),
            "ahead from n": cells.from_n(there.n if there else None),
        }
        before = seconds


def _simulated_rows(study: Study) -> Iterator[dict[str, object]]:
    for earlier, name in pairwise(VARIANTS):
        runs = usual_hybrid(study.counted, variant=name)
        row: list[object] = []
        for other in (usual_hybrid(study.counted, variant=earlier), study.dpas_among(study.counted, name)):
            before, after = (one.groupby(["n", "digest"])["log_cost"].mean() for one in (other, runs))
            by_size = (before - after).dropna().groupby("n").mean()
            row += [by_size.index[-1], cells.factor(by_size.iloc[-1])] if len(by_size) else [None, None]
        if any(row):
            middles = runs.loc[runs["n"] == (row[0] or row[2]), "middle"].dropna()
            middle = int(middles.mode()[0]) if len(middles) else None
            headers = ("n", "the variant before, over this one", "n for DPAS", "DPAS over this one")
            ratios = dict(zip(headers, row, strict=True))
            yield {"problem": study.problem, "variant": name, "middle": middle, **ratios}


def steps(studies: Sequence[Study]) -> Section:
    modelled = Table(
        "steps",
        f"Each step at n = {SHOWN_N}, modelled",
        f"A gain is the time of the step before, over this one's. Ahead means {HEADLINE_LEAD} times as fast.",
        [row for study in studies for row in _modelled_rows(study)],
        folded=True,
    )
    simulated = Table(
        "steps-simulated",
        "Each step in the runs, simulated",
        "Ratios of operations, as geometric means over the largest instances that both sides ran. DPAS has "
        "the variant's own recurrence.",
        [row for study in studies for row in _simulated_rows(study)],
        folded=True,
    )
    about = "from the paper's variant to the floor of all tuning"
    return Section("steps", "The four steps", [_ABOUT], [steps_chart(studies)], [modelled, simulated], about)
