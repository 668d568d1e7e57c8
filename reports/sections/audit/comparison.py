"""Result folders side by side, on the runs that they share."""

import numpy as np
import pandas as pd

from problems.support.errors import counted
from reports.drawing.plotting import Chart, Plot, series_of, shortened
from reports.drawing.table_formats import Table
from reports.sections import Section

_MOST_POINTS = 400


def _ratio(logs: pd.Series) -> float:
    return float(10 ** logs[np.isfinite(logs)].mean())


def comparison(runs: pd.DataFrame, names: list[str]) -> Section:
    base, rows, charts, paragraphs = runs[runs["run"] == names[0]], [], [], []
    for number, name in enumerate(names[1:], 2):
        other = runs[runs["run"] == name]
        pairs = base.merge(other, on=["id", "problem", "solver", "label"], suffixes=("", "_b"))
        machines = (
            "the same machine"
            if (pairs["machine"] == pairs["machine_b"]).all()
            else "different machines or thread counts"
        )
        paragraphs.append(
            f"{name} shares {len(pairs):,} of its {counted(len(other), 'run')} with {names[0]}, which holds "
            f"{len(base):,}." + (f" Their times are from {machines}." if len(pairs) else "")
        )
        # They are compared as arrays of objects, where None equals None.
        other_objective = pairs["objective"].to_numpy() != pairs["objective_b"].to_numpy()
        pairs["changed"] = other_objective | (pairs["status"] != pairs["status_b"])
        timed = pairs["complete"] & pairs["complete_b"] & (pairs["seconds"] > 0) & (pairs["seconds_b"] > 0)
        pairs["x"], pairs["y"] = (np.log10(pairs[column].where(timed)) for column in ("seconds", "seconds_b"))
        pairs["cost"] = (pairs["log_cost_b"] - pairs["log_cost"]).where(timed)
        for (problem, label), group in pairs.groupby(["problem", "label"]):
            rows.append(
                (
                    name,
                    problem,
                    label,
                    len(group),
                    int(group["changed"].sum()),
                    _ratio(group["y"] - group["x"]),
                    _ratio(group["cost"]),
                )
            )
        plot = Plot(
            "Time of each shared run",
            f"seconds in {shortened(names[0], 30)}",
            f"seconds in {shortened(name, 30)}",
            "xy",
        )
        for label, group, style in series_of(pairs[timed], ("solver", "variant")):
            shown = group[:: -(-len(group) // _MOST_POINTS)]
            plot.line(shown["x"], shown["y"], label, **style, markersize=3.5)
        if plot:
            ends = [pairs["x"].min(), pairs["x"].max()]
            plot.line(ends, ends, "no change", color="#555555", linewidth=0.8)
        caption = (
            f"Measured: {name} against {names[0]}, at most {_MOST_POINTS} runs a solver. The hybrid's time "
            "includes its simulator's."
        )
        charts.append(Chart(f"comparison-{number}", caption, plot))
    header = (
        "folder",
        "problem",
        "solver",
        "shared runs",
        "other status or objective",
        "time ratio",
        "operations ratio",
    )
    caption = f"Geometric means over the runs that finished in both; above 1 is more than in {names[0]}."
    return Section(
        "comparison",
        "Comparison",
        paragraphs,
        charts,
        [Table("comparison", "Changes", caption, header, rows)],
    )
