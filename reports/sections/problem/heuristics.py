"""How far users' own solvers end from the proved optimum."""

import math

import pandas as pd

from reports.drawing.plotting import Chart, series_of
from reports.drawing.table_formats import Table
from reports.sections import Study
from reports.sections.audit.checks import with_optima

_ZERO = "Where the optimum is 0 a percentage means nothing, so those runs are left out of it"


def _gaps(study: Study) -> pd.DataFrame:
    """The heuristics' runs, with their `excess` over a known optimum, and that as a `percent` of it."""
    runs = with_optima(study.runs)
    runs = runs[runs["own_solver"] != ""]
    runs = runs[(runs["status"] == "feasible").groupby(runs["label"]).transform("any").astype(bool)]
    pairs = [
        (found - optimum, optimum) if found is not None and optimum not in (None, math.inf) else (math.nan, 0)
        for found, optimum in zip(runs["objective"], runs["optimum"], strict=True)
    ]
    return runs.assign(
        excess=pd.Series([excess for excess, _ in pairs], runs.index, float),
        percent=pd.Series(
            [100 * e / abs(optimum) if optimum else math.nan for e, optimum in pairs], runs.index, float
        ),
    )


def gap_chart(study: Study) -> Chart:
    plot = study.plot("heuristics' gap to the optimum", "above the optimum, %", powers="")
    runs = _gaps(study)
    for label, group, style in series_of(runs[runs["setting"] == study.setting]):
        plot.points(group["n"], group["percent"], label, **style)
    caption = (
        f"Measured against proved optima ({study.setting}): means, with bars from the least to the greatest. "
        f"{_ZERO}; the table has them."
    )
    return Chart(f"{study.problem}-gap", caption, plot)


def gaps_table(study: Study) -> Table:
    rows = []
    for (setting, label, n), runs in _gaps(study).groupby(["setting", "label", "n"]):
        judged = runs[runs["excess"].notna()]
        at_zero = judged.loc[judged["percent"].isna(), "excess"]
        rows.append(
            {
                "instances": setting,
                "solver": label,
                "n": n,
                "runs": len(runs),
                "with a schedule and a proved optimum": len(judged),
                "optimal": int((judged["excess"] <= 0).sum()),
                "mean gap, %": float(judged["percent"].mean()),
                "worst gap, %": float(judged["percent"].max()),
                "runs whose optimum is 0": len(at_zero),
                "their mean objective": float(at_zero.mean()),
            }
        )
    caption = f"Measured. A gap is the objective less the optimum, over the optimum's size. {_ZERO}."
    return Table(f"{study.problem}-gaps", "Heuristics against the optimum", caption, rows)
