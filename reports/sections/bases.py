"""The fitted base of every solver on every family, and whether pruning's is already below the paper's."""

from collections.abc import Sequence
from itertools import cycle

from estimates.published_bounds import REFERENCE_BASES
from generators.registry import FAMILY_SUMMARIES
from reports.data.late_growth import FITTED_SIZES, LateGrowth, fit_cell
from reports.drawing import cells
from reports.drawing.plotting import EXHAUSTIVE_REACH, Chart, Plot, log_of
from reports.drawing.table_formats import Table
from reports.sections import Section, Study

CLAIM = REFERENCE_BASES["three levels"]
# Here colours stand for families. Users' own take them again, in turn.
_LOOKS = (("#009E73", "o"), ("#E69F00", "s"), ("#56B4E9", "^"), ("#777777", "D"), ("#D55E00", "v"))
_ABOUT = (
    "A base of 2 means that each further job doubles the cost. Pruning is what a practitioner would run: an "
    "exact search that skips schedules which cannot be best. Its cost depends on the instance, so it is "
    "measured on several families of them.",
    "The base to cite for a solver is the one in this section, which is fitted over the largest "
    f"{FITTED_SIZES} sizes at which every run finished. Where a polynomial describes those sizes better, "
    "its degree stands in the base's place. The 95% interval shows the scatter of those few runs, and no "
    "more. A base is no bound on larger sizes, and a limit hides the slowest instances, which makes it "
    "look lower than it is.",
)


def side_of_claim(growth: LateGrowth) -> str:
    """Where the whole interval of its time's base lies: "below", "above", or "unclear"."""
    if not growth.time:
        return "unclear"
    return "below" if growth.time.high < CLAIM else "above" if growth.time.low > CLAIM else "unclear"


def _families(studies: Sequence[Study]) -> list[str]:
    found = {family for study in studies for family in study.pruning}
    return [name for name in FAMILY_SUMMARIES if name in found] + sorted(found - FAMILY_SUMMARIES.keys())


def pruning_chart(studies: Sequence[Study]) -> Chart:
    studies = [study for study in studies if study.pruning]
    plot = Plot("Pruning's measured base, by family", "", "growth of time per job", powers="")
    families = _families(studies)
    for index, family in enumerate(families):
        colour, marker = _LOOKS[index % len(_LOOKS)]
        shift = 0.7 * ((index + 0.5) / len(families) - 0.5)
        growths = {place + shift: study.pruning.get(family) for place, study in enumerate(studies)}
        fits = {x: growth.time for x, growth in growths.items() if growth and growth.time}
        bases = {x: fit for x, fit in fits.items() if not fit.better}
        for x, fit in bases.items():
            plot.axes.vlines(x, fit.low, fit.high, color=colour, linewidth=1.2)
        plot.markers(list(bases), [fit.base for fit in bases.values()], family, colour, marker)
        polynomials = sorted(fits.keys() - bases.keys())
        plot.markers(polynomials, [1] * len(polynomials), "", colour, marker, fillstyle="none")
    if plot:
        claim = plot.axes.axhline(CLAIM, color="#000000", linewidth=0.9, linestyle="--")
        plot.add(claim, f"the paper's {CLAIM}")
        plot.name_groups([study.problem for study in studies])
    caption = (
        "Measured: the fitted base of pruned's time, with its 95% interval. A hollow marker at 1 means that "
        "a polynomial fits better, whose degree is among the fitted bases."
    )
    return Chart("pruning-bases", caption, plot)


def _pruning_table(studies: Sequence[Study]) -> Table:
    rows = [
        {
            "problem": study.problem,
            "family": one.tagged_family,
            "n fitted": cells.span(one.fitted_from, one.largest_n),
            "base of time": fit_cell(one.time),
            f"beside {CLAIM}": side_of_claim(one),
            "slowest at the largest n, seconds": one.slowest_at_largest,
            "first n to hit a limit": one.stopped_at,
            "runs at a limit": one.at_limit,
        }
        for study in studies
        for family in _families(studies)
        if (one := study.pruning.get(family))
    ]
    return Table("pruning-bases", "Pruning on every family", "Measured.", rows, folded=True)


def _every_solver_table(studies: Sequence[Study]) -> Table:
    rows = [
        {
            "problem": study.problem,
            "instances": one.setting,
            "solver": one.label,
            "n fitted": cells.span(one.fitted_from, one.largest_n),
            "base of time": fit_cell(one.time),
            "base of operations": fit_cell(one.operations),
            "first n to hit a limit": one.stopped_at,
            "runs at a limit": one.at_limit,
        }
        for study in studies
        for one in study.growths
    ]
    caption = (
        "Times are measured. The hybrid has none, since its simulator's time is not the algorithm's, and "
        "its operations are simulated. Nothing is divided out, so where a family's numbers grow with n, "
        "that is in the base of every solver whose tables are indexed by time or cost."
    )
    return Table("bases", "The base to cite, for every solver on every family", caption, rows, folded=True)


def _times_chart(study: Study, families: Sequence[str]) -> Chart:
    plot = study.plot("pruning's time, by family", "seconds, measured")
    for family, (colour, marker) in zip(families, cycle(_LOOKS)):
        if growth := study.pruning.get(family):
            runs, style = growth.runs, {"color": colour, "marker": marker, "linestyle": "none"}
            plot.points(runs["n"], log_of(runs["seconds"]), growth.tagged_family, **style)
            plot.band(growth.time, colour)
    plot.squeeze_beyond(EXHAUSTIVE_REACH)
    caption = (
        "Measured: geometric means, with bars from the least to the greatest. A size at which any run hit a "
        "limit is left out. A band is the 95% interval of the fit."
    )
    return Chart(f"{study.problem}-pruning", caption, plot)


def pruning_time_charts(study: Study, studies: Sequence[Study]) -> list[Chart]:
    """A family has the same look for every problem. With one family, the plot of all solvers says it all."""
    return [_times_chart(study, _families(studies))] if len(study.pruning) > 1 else []


def _exceptions(studies: Sequence[Study]) -> list[str]:
    """Where some problems have a family above the claim, those that have none."""
    names = [study.problem for study in studies if "above" not in map(side_of_claim, study.pruning.values())]
    said = f"Of the families that were run, none is clearly above {CLAIM} for {', '.join(names)}."
    return [said] if 0 < len(names) < len(studies) else []


def fitted_bases(lead: Study, studies: Sequence[Study]) -> list[Section]:
    """No section without a fit."""
    if not any(study.growths for study in studies):
        return []
    pruned = [study for study in studies if study.pruning]
    tables = [_pruning_table(pruned), _every_solver_table(studies)]
    paragraphs, about = [*_ABOUT, *_exceptions(pruned)], "every solver's growth, on every family"
    return [Section("bases", "Fitted bases", paragraphs, pruning_time_charts(lead, studies), tables, about)]
