"""Result folders side by side, on the runs that they share."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from problems.support.errors import counted
from reports.drawing.cells import power
from reports.drawing.plotting import Chart, Plot, log_of, series_of, shortened
from reports.drawing.table_formats import Table
from reports.sections import Section, Study

_MOST_POINTS = 400
_COUNTS = {"log_queries": "queries", "log_qubits": "logical qubits", "log_t_count": "T-count"}
_RATIOS = {"log_seconds": "time", "log_cost": "operations", **_COUNTS}


def _with_logs(runs: pd.DataFrame, studies: Mapping[str, Study]) -> pd.DataFrame:
    """One folder's runs, with the logarithms of their time and of their modelled resources."""
    runs = runs.assign(log_seconds=log_of(runs["seconds"]), log_qubits=np.nan, log_t_count=np.nan)
    hybrid = runs[runs["complete"] & (runs["solver"] == "hybrid") & runs["problem"].isin(studies)]
    for (problem, *_), group in hybrid.groupby(["problem", "setting", "label", "n"]):
        if found := studies[problem].resources_of(group):
            runs.loc[group.index, "log_qubits"] = np.log10(found.logical_qubits or np.nan)
            runs.loc[group.index, "log_t_count"] = found.t_count
    return runs


def _row(pairs: pd.DataFrame) -> dict[str, Any]:
    # They are compared as arrays of objects, where None equals None.
    other_objective = pairs["objective"].to_numpy() != pairs["objective_b"].to_numpy()
    done = pairs[pairs["complete"] & pairs["complete_b"]]
    last = done[done["n"] == done["n"].max()]
    return {
        "shared runs": len(pairs),
        "other status or objective": int((other_objective | (pairs["status"] != pairs["status_b"])).sum()),
        **{f"{name} ratio": power((done[f"{key}_b"] - done[key]).mean()) for key, name in _RATIOS.items()},
        "largest n": max(last["n"], default=None),
        **{f"{name} there": power(last[f"{key}_b"].mean()) for key, name in _COUNTS.items()},
    }


def _chart(pairs: pd.DataFrame, first: str, other: str, number: int) -> Chart:
    labels = (f"seconds in {shortened(name, 30)}" for name in (first, other))
    plot = Plot("Time of each shared run", next(labels), next(labels), "xy")
    timed = pairs[pairs["complete"] & pairs["complete_b"]].dropna(subset=["log_seconds", "log_seconds_b"])
    for label, group, style in series_of(timed, ("solver", "variant")):
        shown = group[:: -(-len(group) // _MOST_POINTS)]
        plot.line(shown["log_seconds"], shown["log_seconds_b"], label, **style, markersize=3.5)
    if plot:
        ends = [timed["log_seconds"].min(), timed["log_seconds"].max()]
        plot.line(ends, ends, "no change", color="#555555", linewidth=0.8)
    caption = (
        f"Measured: {other} against {first}, at most {_MOST_POINTS} runs a solver. The hybrid's time "
        "includes its simulator's."
    )
    return Chart(f"comparison-{number}", caption, plot)


def comparison(runs: pd.DataFrame, names: list[str], studies: Sequence[Study]) -> Section:
    base, rows, charts, paragraphs = runs[runs["run"] == names[0]], [], [], []
    by_problem = {study.problem: study for study in studies}
    for number, name in enumerate(names[1:], 2):
        other = runs[runs["run"] == name]
        first, second = (
            _with_logs(a[a["id"].isin(b["id"])], by_problem) for a, b in ((base, other), (other, base))
        )
        pairs = first.merge(second, on=["id", "problem", "solver", "label"], suffixes=("", "_b"))
        is_same = (pairs["machine"] == pairs["machine_b"]).all()
        machines = "the same machine" if is_same else "different machines or thread counts"
        paragraphs.append(
            f"{name} shares {len(pairs):,} of its {counted(len(other), 'run')} with {names[0]}, which holds "
            f"{len(base):,}." + (f" Their times are from {machines}." if len(pairs) else "")
        )
        for (problem, label), group in pairs.groupby(["problem", "label"]):
            rows.append({"folder": name, "problem": problem, "solver": label} | _row(group))
        charts.append(_chart(pairs, names[0], name, number))
    caption = (
        f"Geometric means over the runs that finished in both; above 1 is more than in {names[0]}. Time is "
        "measured, and queries are simulated. Qubits and T gates are modelled by this version, for each "
        "run's plan and queries. The last columns are this folder's own figures at the largest shared n."
    )
    table = Table("comparison", "Changes", caption, rows)
    return Section("comparison", "Comparison", paragraphs, charts, [table])
