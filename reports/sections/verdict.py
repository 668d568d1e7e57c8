"""The verdict at equal budgets: how many jobs each side orders with the same memory and time."""

from collections.abc import Sequence

from matplotlib.ticker import MaxNLocator

from estimates.inputs.computers import DEFAULT_CORES
from estimates.search.budget import Budget
from estimates.search.reach import largest_classical, largest_hybrid
from estimates.verdict import HARDWARE_RANGE, USUAL_RAMS, USUAL_TIMES
from problems.support.units import human_decimal_bytes
from reports.data.models import HEADLINE_LEAD
from reports.drawing import cells
from reports.drawing.cells import Cell
from reports.drawing.plotting import Chart, Plot, colour_of
from reports.drawing.table_formats import Table
from reports.sections import Section, Study

_PERIODS = dict(zip(("a day", "a year", "a century"), USUAL_TIMES, strict=True))
_DASHES = {"a year": "-", "a century": "--"}
# These are powers of ten, from 1 GB to 1 EB.
_RAMS = range(9, 19)
_ABOUT = (
    " A byte of quantum memory counts as no dearer than a byte of RAM, which favours the hybrid enormously. "
    "Neither side prunes, and pruning often solves far larger instances."
)
_NEEDED = f"speed-up needed to lead by {HEADLINE_LEAD}"


def _sides(study: Study) -> str:
    return (
        f"The lean hybrid runs on {study.model.hardware.name}, with a quantum memory that is free to read. "
        "Its baseline is the fastest of lean DPAS, buckets, inclusion–exclusion and brute force that fits, "
        f"on {DEFAULT_CORES} cores."
    )


def _largest(study: Study, ram: int, seconds: float) -> tuple[int | None, int | None]:
    """The classical side's n, and the hybrid's."""
    typical, pricing = study.model.typical, study.model.variants["lean"].pricing(ram=ram)
    return largest_classical(typical, pricing, seconds), largest_hybrid(typical, pricing, seconds)


def reach_chart(study: Study) -> Chart:
    plot = Plot(
        study.title("the largest n at equal budgets"), "memory of each side", f"most {study.size_label}", ""
    )
    for period, dashes in _DASHES.items():
        sides = zip(*(_largest(study, 10**power, _PERIODS[period]) for power in _RAMS), strict=True)
        for (label, look), sizes in zip((("classical", "dpas"), ("lean hybrid", "lean")), sides, strict=True):
            plot.line(_RAMS, sizes, f"{label}, in {period}", color=colour_of(look), linestyle=dashes)
    plot.axes.set_xticks(_RAMS[::3], [human_decimal_bytes(10**power) for power in _RAMS[::3]])
    plot.axes.yaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    return Chart(f"{study.problem}-verdict", f"Modelled. {_sides(study)}", plot)


def _budgets_table(study: Study) -> Table:
    rows = []
    for ram in USUAL_RAMS:
        pricing = study.model.variants["lean"].pricing(ram=ram)
        reach = [_largest(study, ram, seconds) for seconds in USUAL_TIMES]
        budget = Budget(study.model.typical, pricing, USUAL_TIMES[-1])
        needed = budget.least_speedup(HEADLINE_LEAD, reach[-1][0] or 0)
        pairs = (
            Cell(f"{one or 'none'}, {other or 'none'}", classical=one, hybrid=other) for one, other in reach
        )
        rows.append(
            {
                "memory of each side": Cell(human_decimal_bytes(ram), bytes=ram),
                **dict(zip(_PERIODS, pairs, strict=True)),
                f"{_NEEDED} within a century": cells.factor(needed[0] if needed else None),
            }
        )
    caption = "Modelled. Each pair is the largest n of the classical side, and then of the hybrid."
    return Table("verdict-budgets", study.title("other budgets"), caption, rows, folded=True)


def _problem_row(study: Study) -> dict[str, object]:
    found = study.model.verdict
    fastest, slowest = (found.crossovers[name] for name in HARDWARE_RANGE)
    return {
        "problem": study.problem,
        "largest n, classical": found.classical_n,
        "largest n, hybrid": found.hybrid_n,
        "rival": found.classical and found.classical["name"] + "*" * (not found.classical["is_built"]),
        "physical qubits": found.hybrid and cells.count(found.hybrid["physical_qubits"]),
        "classical in disguise": found.hybrid
        and ("yes" if found.hybrid["is_classical_in_disguise"] else "no"),
        _NEEDED: cells.factor(found.log10_speedup_needed),
        "crossover, from the fastest hardware to the slowest": Cell(
            f"{fastest or 'never'} to {slowest or 'never'}", low=fastest, high=slowest
        ),
    }


def verdict(lead: Study, studies: Sequence[Study]) -> Section:
    caption = (
        "Modelled, for the numbers of each problem's runs. A star marks a baseline that is priced by its "
        "formula, since our solver does not run that problem. A hybrid is classical in disguise where its "
        "tables do more than a tenth of DPAS's work. The speed-up is that of the quantum part alone, and "
        "the crossover has unlimited memory and time."
    )
    title = f"With {human_decimal_bytes(lead.model.verdict.ram)} and a year"
    table = Table("verdict", title, caption, [_problem_row(study) for study in studies])
    return Section("verdict", "The verdict", [_sides(lead) + _ABOUT], tables=[table, _budgets_table(lead)])
