"""Cost against n, the exponent against n, and fitted bases."""

import math
from functools import lru_cache

import numpy as np
import pandas as pd

from estimates.published_bounds import REFERENCE_BASES
from problems.recurrences import Dimensions, recurrence_named
from problems.support.units import human_count
from reports.data.fits import GROWTH_STEP, Fit, growth_per_job
from reports.data.late_growth import at_limit, fit_cell, late_fit
from reports.data.runs import usual_hybrid
from reports.drawing import cells
from reports.drawing.plotting import Chart, colour_of, series_name, series_of
from reports.drawing.table_formats import Table
from reports.sections import Study
from solvers.hybrid.options import VARIANTS

MEASURES = {"log_cost": "total", "log_queries": "queries", "log_table": "table"}
_MODEL_TO = 64
# Below this, three levels cost far more than two, and their growth says nothing.
_THIRD_LEVEL_FROM = 64
_LOWEST_GROWTH, _HIGHEST_GROWTH = 1.3, 3.2
_WORDS = {2: "two", 3: "three"}
# The total often lies on one of its parts, so it is drawn wide and hollow, and the parts thin and on top.
_PART_LOOKS = {"log_queries": ("#009E73", "^", "--"), "log_table": ("#000000", "x", ":")}
_THREE_LEVELS = "#7B3294"


def cost_chart(study: Study) -> Chart:
    plot = study.plot("cost against n", "operations")
    runs = study.counted[study.counted["log_cost"].notna() & study.counted["epsilon"].isna()]

    def extend(
        measured: pd.DataFrame, variant: str, column: str, name: str, colour: str, dashes: str
    ) -> None:
        """The model's line, from where these runs end."""
        sizes = [n for n in range(4, _MODEL_TO + 1, 4) if not (measured["n"] > n).any()]
        costs = [study.model.variants[variant].log_costs(n)[column] for n in sizes]
        plot.line(sizes, costs, f"{name}, modelled", color=colour, linestyle=dashes)

    for label, group, style in series_of(runs):
        plot.points(group["n"], group["log_cost"], label, **style)
        plot.band(late_fit(group, "log_cost"), style["color"])
    for variant in VARIANTS:
        name = series_name("hybrid", variant)
        extend(runs[runs["variant"] == variant], variant, "log_cost", name, colour_of(name), "--")
    extend(study.dpas_among(runs), "paper", "dpas", "dpas", colour_of("dpas"), "-")
    if study.model.has_lean_recurrence:
        extend(study.dpas_among(runs, "lean"), "lean", "dpas", "lean dpas", colour_of("dpas"), ":")
    plot.squeeze_beyond(_MODEL_TO)
    caption = (
        f"Instances: {study.setting}. Markers are runs: geometric means, with bars from the least to the "
        "greatest. The hybrid's operations are its table's plus its simulated queries. Each classical "
        "solver counts its own kind, so compare their slopes. Lines are modelled, for typical random "
        "instances. A band is the 95% interval of the fit."
    )
    if recurrence_named(study.definition.recurrence).scans_objective:
        caption += " The model charges every bisection step in full, so it lies above the runs."
    return Chart(f"{study.problem}-cost", caption, plot)


def exponent_chart(study: Study, levels: int, of_variant: str = "paper") -> Chart:
    is_paper = of_variant == "paper"
    title = f"the exponent, {_WORDS[levels]} levels" if is_paper else f"the exponent, {of_variant}"
    plot = study.plot(title, "growth of cost per job", powers="")
    axes, model = plot.axes, study.model.variants[of_variant].growth[levels]
    hybrid, look = usual_hybrid(study.counted, levels, of_variant), series_name("hybrid", of_variant)
    # Neighbouring labels lean apart, so that 1.755 and 1.728 do not touch.
    for base, lean in zip(REFERENCE_BASES.values(), (0, 5, 0, -3), strict=True):
        plot.rule(base, f"{base:g}", (3, lean), va="center")
    looks = {"log_cost": (colour_of(look), "o", "-"), **_PART_LOOKS, "dpas": (colour_of("dpas"), "s", "-")}
    names, shown, dpas = {**MEASURES, "dpas": "DPAS"}, [], study.dpas_among(study.counted, of_variant)
    for column, (colour, marker, _) in looks.items():
        growth = growth_per_job(dpas, "log_cost") if column == "dpas" else growth_per_job(hybrid, column)
        if not growth.empty:
            size = {"markersize": 8, "fillstyle": "none"} if column == "log_cost" else {"markersize": 4}
            plot.markers(growth.index, growth, f"{names[column]}, runs", colour, marker, zorder=3, **size)
            shown += list(growth)
    for column, (colour, _, dashes) in looks.items():
        weight = {"linewidth": 3.2, "alpha": 0.55} if column == "log_cost" else {"linewidth": 1.1}
        plot.line(
            model.index, model[column], f"{names[column]}, modelled", color=colour, linestyle=dashes, **weight
        )
    if is_paper and levels == 2:
        deeper = study.model.growth[3]["log_cost"].loc[_THIRD_LEVEL_FROM:]
        plot.line(deeper.index, deeper, "3 levels, modelled", color=_THREE_LEVELS, linestyle="-.")
    top = min(_HIGHEST_GROWTH, max([model.max(axis=None), *shown]) + 0.06)
    bottom = max(_LOWEST_GROWTH, min([model.min(axis=None), *shown]) - 0.06)
    axes.set(xscale="log", xlim=(3.6, 1000), ylim=(bottom, top))
    plot.mark_sizes([4, 8, 16, 32, 64, 128, 256, 1000])
    axes.grid(False)
    outside = sum(not _LOWEST_GROWTH <= value <= _HIGHEST_GROWTH for value in shown)
    caption = (
        f"The factor by which one more job multiplies the cost, taken from n to n + {GROWTH_STEP}; past n = "
        "64 it is averaged over longer spans, the last from 900 to 1,000. Markers are runs, lines are "
        "modelled. Total is the hybrid's queries plus its table. Grey lines are the paper's bases: 2 for "
        "DPAS, 1.755 for the two-level table, 1.728 for three levels, 1.682 for two-level queries."
    )
    if levels == 3:
        n = int(hybrid["n"].max()) if len(hybrid) else 24
        ratio = study.model.plan(n, 3).operations / study.model.plan(n, 2).operations
        caption += (
            f" At small n this total is nearly all queries, so its nearness to a line is chance: at n = {n}, "
            f"three levels are modelled to cost {human_count(ratio)} times as much as two."
        ) * (ratio > 2)
    caption += f" Markers off the scale: {outside}." if outside else ""
    if not is_paper:
        caption += (
            " The middle blocks grow in whole jobs, so the parts' growth jumps while the total's is smoother."
        )
    return Chart(f"{study.problem}-exponent-{levels if is_paper else of_variant}", caption, plot)


@lru_cache(maxsize=4096)
def _log_factors(recurrence: str, times: float, costs: float, machines: float) -> tuple[float, ...]:
    """The logarithms of a record's starts, row and boundary states; NaN where the record gives no ranges."""
    if not all(size >= 1 for size in (times, costs, machines)):
        return (math.nan,) * 3
    sizes = Dimensions(recurrence, 1, int(times), int(costs), int(machines))
    return tuple(map(math.log10, (sizes.starts, sizes.row, sizes.boundaries)))


def without_known_factor(runs: pd.DataFrame, recurrence: str) -> pd.DataFrame:
    """The costs of DPAS or of the hybrid, divided by their polynomial and pseudo-polynomial factors."""
    n = np.log10(runs["n"])
    ranges = runs[["times", "costs", "machines"]].itertuples(index=False, name=None)
    starts, row, boundaries = np.array([_log_factors(recurrence, *one) for one in ranges]).reshape(-1, 3).T
    if (runs["solver"] == "dpas").all():
        return runs.assign(log_cost=runs["log_cost"] - row - n)
    # Stirling's formula leaves 1/√n in each binomial.
    table = runs["log_table"] - starts - row - n / 2
    searches = np.log10(runs["searches"].clip(lower=1))
    queries = runs["log_queries"] - runs["levels"] * (boundaries / 2 - n / 4) - searches
    return runs.assign(log_table=table, log_queries=queries, log_cost=np.log10(10**table + 10**queries))


def bases(runs: pd.DataFrame, study: Study, column: str) -> tuple[Fit | None, Fit | None]:
    """The fit of one solver's runs as they are, and without the known factor if there is one."""
    raw = late_fit(runs, column)
    if raw is None or runs["epsilon"].notna().any():
        return raw, None
    if runs["solver"].iloc[0] != "dpas" and runs["variant"].iloc[0] != "paper":
        return raw, None
    printed = study.definition.recurrence
    if not recurrence_named(printed).is_printed or runs["recurrence"].iloc[0] not in ("", printed):
        return raw, None
    return raw, late_fit(without_known_factor(runs, printed), column)


def fits_table(study: Study) -> Table:
    rows = []
    for setting, of_setting in study.runs.groupby("setting"):
        for label, runs, _ in series_of(of_setting):
            is_hybrid = runs["solver"].iloc[0] == "hybrid"
            for column, name in MEASURES.items() if is_hybrid else [("log_cost", "operations")]:
                raw, divided = bases(runs, study, column)
                if raw:
                    names = {
                        "instances": setting,
                        "solver": label,
                        "count": name,
                        "n": cells.span(*raw.sizes),
                    }
                    fits = {"base": fit_cell(raw), "base without the known factor": fit_cell(divided)}
                    rows.append(names | fits | {"runs at a limit": at_limit(runs)})
    caption = (
        "The base to cite, with its parts. Without the known factor it comes nearer to the paper's limit, "
        "but it is then no cost that anyone pays."
    )
    return Table(f"{study.problem}-fits", "Fitted bases", caption, rows, folded=True)
