"""What the size of the numbers, the family and epsilon do to the cost, at a fixed n."""

import numpy as np
import pandas as pd

from estimates.published_bounds import TABLE_1
from reports.data.fits import Fit, fit_logs
from reports.data.late_growth import at_limit
from reports.data.runs import has_weights, uncensored, usual_hybrid
from reports.drawing.plotting import Chart, Plot, colour_of, marker_style, series_of
from reports.drawing.table_formats import Table
from reports.sections import Study
from reports.sections.audit.checks import with_optima


def _widest(runs: pd.DataFrame, fixed: list[str], varied: str, least: int) -> pd.DataFrame:
    """The group, alike in `fixed`, with the most values of `varied`, and then the largest n."""
    groups = [group for _, group in runs.groupby(fixed, dropna=False) if group[varied].nunique() >= least]
    return max(groups, key=lambda group: (group[varied].nunique(), group["n"].max()), default=runs[:0])


def numbers_sweep(study: Study) -> pd.DataFrame:
    runs = uncensored(study.runs)
    runs = runs[(runs["family"] == "random") & runs["log_cost"].notna() & runs["epsilon"].isna()]
    sweep = _widest(runs, ["n", "machines"] + ["w_max"] * has_weights(study.problem), "p_max", 3)
    sweep = sweep[sweep.groupby("label")["p_max"].transform("nunique") >= 3]
    return sweep.assign(log_mean_time=np.log10((sweep["p_max"] + 1) / 2))


def fitted_degree(runs: pd.DataFrame) -> Fit | None:
    return fit_logs(10 ** runs["log_mean_time"], runs["log_cost"], "polynomial")


def numbers_chart(study: Study) -> Chart:
    sweep = numbers_sweep(study)
    title = study.title(f"cost against the numbers, n = {sweep['n'].max()}")
    plot = Plot(title, "mean processing time", "operations", "xy")
    for label, runs, style in series_of(sweep):
        degree, tried = fitted_degree(runs), study.runs[study.runs["family"] == "random"]
        stopped = at_limit(tried[(tried["label"] == label) & (tried["n"] == runs["n"].iloc[0])])
        label += f": degree {degree}" + f", {stopped} at a limit" * (stopped > 0)
        plot.points(runs["log_mean_time"], runs["log_cost"], label, **style)
        plot.band(degree, style["color"], np.log10)
    hybrid = usual_hybrid(sweep)
    if not hybrid.empty and study.problem in TABLE_1:
        claim = TABLE_1[study.problem][0].time_degree
        means = hybrid.groupby("log_mean_time")["log_cost"].mean()
        claimed = means.iloc[0] + claim * (means.index - means.index[0])
        plot.line(means.index, claimed, f"the paper's bound: degree {claim}", color="#555555", linestyle="--")
    caption = (
        "Runs on random instances whose times are scaled, with the fitted degree in Σp and its 95% "
        "interval. The paper's line starts at the hybrid's first point. It is an upper bound, for a scan "
        "that rebuilds the table at every value."
    )
    return Chart(f"{study.problem}-numbers", caption, plot)


def epsilon_charts(study: Study) -> list[Chart]:
    runs = with_optima(study.runs)
    runs = _widest(runs[runs["epsilon"].notna() & runs["complete"]], ["n", "setting"], "epsilon", 1)
    if runs.empty:
        return []
    where, x = f"n = {runs['n'].iloc[0]}, {runs['setting'].iloc[0]}", np.log10(runs["epsilon"])
    cost = Plot(study.title("cost against ε"), "ε", "operations", "xy")
    cost.points(x, runs["log_cost"], "hybrid, total", **marker_style("hybrid"))
    cost.points(x, runs["log_queries"], "hybrid, queries", **marker_style("hybrid", 1))
    degree = fit_logs(1 / runs["epsilon"], runs["log_cost"], "polynomial")
    cost.band(degree, colour_of("hybrid"), lambda inverse: -np.log10(inverse))
    error = Plot(study.title("real error against ε"), "ε", "makespan above the optimum, %", "x")
    known = runs[runs["optimum"].astype(float).between(0, np.inf, "neither")]
    excess = 100 * (known["objective"] / known["optimum"] - 1).astype(float)
    error.points(x[known.index], excess, "hybrid, mean and range", **marker_style("hybrid"))
    if error:
        top, span = max(1.0, 2 * excess.max()), np.linspace(x.min() - 0.5, x.max(), 60)
        error.line(span, 100 * 10**span, "the promise, 100·ε", color="#555555", linestyle="--")
        error.axes.set_ylim(-top / 20, top)
    simulated = f"Simulated runs of the approximation scheme ({where})."
    if degree:
        simulated += f" The fitted degree in 1/ε is {degree}; the paper states 3, and its proof gives 4."
    scored, name = f"Schedules scored on the original times, against proved optima ({where}).", study.problem
    return [Chart(f"{name}-epsilon-cost", simulated, cost), Chart(f"{name}-epsilon-error", scored, error)]


def families_table(study: Study) -> Table:
    runs, rows = uncensored(study.runs), []
    for label, of_solver, _ in series_of(runs[runs["log_cost"].notna()]):
        shared = _widest(of_solver, ["n", "numbers"], "family", 2)
        usual = shared[shared["family"] == "random"]
        for family, group in shared[shared["family"] != "random"].groupby("family") if len(usual) else ():
            cost = 10 ** (group["log_cost"].mean() - usual["log_cost"].mean())
            found = [one["outer_queries_to_optimum"].mean() for one in (group, usual)]
            row = {"solver": label, "n": group["n"].iloc[0], "family": family, "runs": len(group)}
            queries = float(found[0] / found[1]) if found[1] else None
            row["operations, over random"] = float(cost)
            rows.append(row | {"outer queries to the optimum, over random": queries})
    caption = (
        "Each family's mean over that of random instances with the same n. Hard aims at pruning, wide at "
        "tables and fronts, and needle at how soon a search holds the optimum."
    )
    return Table(
        f"{study.problem}-families", "Worst-case families against random", caption, rows, folded=True
    )
