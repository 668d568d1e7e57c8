"""Ploton and T'kindt's inclusion-exclusion beside DPAS and the hybrids, on the instances that they share."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from reports.data.runs import uncensored, usual_hybrid
from reports.drawing import cells
from reports.drawing.plotting import Chart, log_of, marker_style, series_name, series_of
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from reports.sections.problem.times import projected_times
from solvers.hybrid.options import VARIANTS

_COUNTING = "inclusion-exclusion"
_ABOUT = (
    "The paper's classical baseline for release dates is Ploton and T'kindt's inclusion–exclusion. Like DPAS "
    "it takes about 2ⁿ steps, but its memory grows only with n and the size of the numbers. Here it runs on "
    "the same instances as DPAS and the hybrid."
)


def _shared_runs(study: Study) -> pd.DataFrame:
    """The runs on the instances of the setting in which inclusion-exclusion finished the most sizes."""
    runs = uncensored(study.runs)
    counting = runs[runs["solver"] == _COUNTING]
    if counting.empty:
        return counting
    setting = counting.groupby("setting")["n"].nunique().idxmax()
    return runs[runs["digest"].isin(counting.loc[counting["setting"] == setting, "digest"])]


def _series(study: Study, runs: pd.DataFrame) -> Iterator[tuple[dict[str, Any], str, pd.DataFrame]]:
    """Each method's style and label, and its runs with `log_seconds`. The hybrid's simulator is left out."""
    classical = runs[runs["solver"].isin((_COUNTING, "dpas"))]
    for label, own, style in series_of(classical, ("label", "machine_tag")):
        yield style, label, own.assign(log_seconds=log_of(own["seconds"]))
    for variant in VARIANTS:
        if len(own := usual_hybrid(runs, variant=variant)):
            total = np.log10((10 ** projected_times(study, own)).sum(axis=1))
            own = own.assign(log_seconds=own["n"].map(total), peak_bytes=np.nan)
            yield marker_style(series_name("hybrid", variant)), f"hybrid, {variant}", own


def _compared(study: Study, runs: pd.DataFrame) -> tuple[list[Chart], list[dict[str, Any]]]:
    time = study.plot("time on the same instances", "seconds")
    memory = study.plot("memory on the same instances", "table entries held")
    rows: list[dict[str, Any]] = []
    for style, label, own in _series(study, runs):
        kind = "modelled" if own["solver"].iloc[0] == "hybrid" else "measured"
        means = own.groupby("n")[["log_seconds", "log_entries", "peak_bytes"]].mean()
        means, name = means.dropna(subset=["log_seconds", "log_entries"]), f"{label}, {kind}"
        if kind == "measured":
            time.points(own["n"], own["log_seconds"], name, **style)
        else:
            time.line(means.index, means["log_seconds"], name, color=style["color"], linestyle="--")
        memory.points(own["n"], own["log_entries"], label, **style)
        rows += [
            {
                "problem": study.problem,
                "n": n,
                "solver": label,
                "time": cells.duration(seconds),
                "kind": kind,
                "table entries": round(10**entries),
                "peak memory": cells.peak(peak, "under 1 MiB"),
            }
            for n, seconds, entries, peak in means.itertuples()
        ]
    where = f"Instances: {runs.loc[runs['solver'] == _COUNTING, 'setting'].iloc[0]}."
    priced = (
        f"{where} The hybrid's time is its runs' queries and table, priced on {study.model.hardware.name} "
        "with a quantum memory that is free to read."
    )
    held = (
        f"{where} Entries are counted, and each takes 4 or 8 bytes. The hybrid's must lie in quantum memory."
    )
    stem = f"{study.problem}-same-instances"
    charts = [Chart(f"{stem}-time", priced, time), Chart(f"{stem}-memory", held, memory)]
    return charts, sorted(rows, key=lambda row: row["n"])


def low_memory(studies: Sequence[Study]) -> list[Section]:
    """No section without runs of inclusion-exclusion."""
    parts = [_compared(study, runs) for study in studies if len(runs := _shared_runs(study))]
    if not parts:
        return []
    table = Table(
        "same-instances",
        "Time and memory on the same instances",
        "Geometric means of time and entries. The peak is the mean measured growth of resident memory, "
        "which is too low where a worker reuses the memory of an earlier run.",
        [row for _, rows in parts for row in rows],
        folded=True,
    )
    charts = [chart for charts, _ in parts for chart in charts]
    about = "time and memory beside DPAS and the hybrid"
    return [Section("same-instances", "Inclusion–exclusion", [_ABOUT], charts, [table], about)]
