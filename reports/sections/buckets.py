"""The solver `buckets` as measured, against the formulas by which the verdict prices it."""

from collections.abc import Sequence

import pandas as pd

from reports.data.runs import uncensored
from reports.drawing import cells
from reports.drawing.cells import LEAST_BYTES
from reports.drawing.plotting import DASHES, Chart, Plot, colour_of, log_of, marker_style
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from solvers.classical.buckets.scheme import OPERATION_SECONDS, Scheme

_WORD_BYTES, _SIZES_SHOWN = 4, 3
_ALIKE = ["problem", "setting", "machine_tag"]
_ABOUT = (
    "Buckets is DPAS in less memory, by Koivisto and Parviainen's scheme. It is the verdict's baseline where "
    "DPAS does not fit. It pins 2l jobs, and solves each choice of the l that come first as a piece of its "
    "own. So a larger l takes less memory and more time."
)


def _with_formulas(studies: Sequence[Study]) -> pd.DataFrame:
    """The finished runs of qddpas's own `buckets`."""
    own = [study.runs.query("solver == 'buckets' and own_solver == ''") for study in studies]
    if not any(map(len, own)):
        return pd.DataFrame()
    runs = uncensored(pd.concat(own), (*_ALIKE, "label", "n"))
    runs = runs[runs["pinned"].between(0, runs["n"] // 2)]
    schemes = [Scheme(n, int(pinned)) for n, pinned in zip(runs["n"], runs["pinned"], strict=True)]
    operations = runs["passes"] * [float(scheme.operations) for scheme in schemes]
    return runs.assign(
        formula_operations=operations,
        formula_seconds=operations * OPERATION_SECONDS / pd.to_numeric(runs["threads"], errors="coerce"),
        formula_words=[float(scheme.words) for scheme in schemes],
    )


def _charts(runs: pd.DataFrame) -> list[Chart]:
    """For the instances with the most values of l, at their largest sizes."""
    groups = (group for _, group in runs.groupby(_ALIKE))
    runs = max(groups, key=lambda group: (group["pinned"].nunique(), group["n"].max()))
    problem, setting = runs.iloc[0][["problem", "setting"]]
    values = runs.groupby("n")["pinned"].nunique()
    sizes = values.index[values > 1][-_SIZES_SHOWN:] if values.max() > 1 else values.index[-1:]
    time = Plot(f"{problem}: the time of buckets", "pinned, l", "seconds")
    memory = Plot(f"{problem}: the memory of buckets", "pinned, l", "bytes")
    for index, n in enumerate(reversed(sizes)):
        own = runs[runs["n"] == n]
        peaks = own["peak_bytes"].where(own["peak_bytes"] >= LEAST_BYTES)
        for plot, measured, formula in (
            (time, own["seconds"], own["formula_seconds"]),
            (memory, peaks, _WORD_BYTES * own["formula_words"]),
        ):
            look = marker_style("buckets", index)
            plot.points(own["pinned"], log_of(measured), f"n = {n}, measured", **look)
            line = log_of(formula).groupby(own["pinned"]).mean()
            style = {"linestyle": DASHES[index], "marker": "_" if len(line) == 1 else None, "markersize": 14}
            plot.line(line.index, line, f"n = {n}, formula", color=colour_of("buckets"), **style)
    return [
        Chart(
            "buckets-time",
            f"Instances: {setting}. The formula is C(2l, l)·(n − l)·2ⁿ⁻ˡ operations a pass, or half that at "
            f"l = 0, each of {OPERATION_SECONDS * 1e9:g} ns on one of the run's threads. The measured time "
            "also covers the recovery of the order.",
            time,
        ),
        Chart(
            "buckets-memory",
            f"The formula is the frontier and two layers, in words of {_WORD_BYTES} bytes, or 8 if needed. "
            "Markers are the measured growth of resident memory, where it passes 1 MiB.",
            memory,
        ),
    ]


def _table(runs: pd.DataFrame) -> Table:
    counts = {
        "operations, measured": "operations",
        "operations, formula": "formula_operations",
        "words, measured": "states",
        "words, formula": "formula_words",
    }
    columns = [*counts.values(), "seconds", "formula_seconds", "peak_bytes"]
    means = runs.groupby([*_ALIKE, "n", "pinned"])[columns].mean()
    rows = [
        {
            "problem": problem,
            "instances": f"{setting} {tag}".strip(),
            "n": n,
            "pinned": int(pinned),
            **{header: cells.count(mean[column]) for header, column in counts.items()},
            "seconds, measured": float(mean["seconds"]),
            "seconds, formula": float(mean["formula_seconds"]),
            "peak memory, measured": cells.peak(mean["peak_bytes"]),
        }
        for (problem, setting, tag, n, pinned), mean in means.iterrows()
    ]
    caption = "Means of the runs. The operations leave out the recovery of the order."
    return Table("buckets", "Buckets beside its formulas", caption, rows, folded=True)


def buckets(studies: Sequence[Study]) -> list[Section]:
    """No section without its runs."""
    runs = _with_formulas(studies)
    if runs.empty:
        return []
    about = "DPAS in little memory, measured against its formulas"
    return [Section("buckets", "Buckets", [_ABOUT], _charts(runs), [_table(runs)], folded_as=about)]
