"""The growth per job of every problem, at the largest sizes that were run."""

from collections.abc import Iterator, Sequence

from reports.data.fits import GROWTH_STEP, growth_per_job
from reports.data.runs import usual_hybrid
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from solvers.hybrid.options import VARIANTS

_ABOUT = (
    "The paper claims that one more job multiplies the hybrid's cost by 1.728 in the limit, with three "
    "levels of search. With two levels, its limits are 1.682 for the queries and 1.755 for the table. Each "
    "problem's section plots these factors against n."
)


def _rows(study: Study, variant: str) -> Iterator[tuple[object, ...]]:
    hybrid = usual_hybrid(study.counted, 2, variant)
    total = growth_per_job(hybrid, "log_cost")
    if total.empty:
        return
    n = total.index[-1]
    parts = [growth_per_job(hybrid, column) for column in ("log_queries", "log_table")]
    dpas = growth_per_job(study.dpas_among(study.counted, variant), "log_cost")
    rates = (f"{growth[n]:.2f}" if n in growth else None for growth in (*parts, total, dpas))
    limit = f"{study.model.growth[3]['log_cost'].iloc[-1]:.3f}" if variant == "paper" else None
    yield study.problem, variant, f"{n} to {n + GROWTH_STEP}", *rates, limit


def exponent(studies: Sequence[Study]) -> Section:
    header = (
        "problem",
        "variant",
        "n",
        "queries, simulated",
        "table, by formula",
        "total",
        "DPAS, measured",
        "three levels from n = 900 to 1,000, modelled",
    )
    caption = (
        f"The factor by which one more job multiplies the cost, over the last {GROWTH_STEP} jobs that were "
        "run with two levels. DPAS has the variant's own recurrence. The middle blocks of the tuned and lean "
        "variants grow in whole jobs, so their factors jump."
    )
    rows = [row for variant in VARIANTS for study in studies for row in _rows(study, variant)]
    table = Table("exponent", "Growth per job at the largest sizes", caption, header, rows)
    return Section(
        "exponent", "The exponent", [_ABOUT], tables=[table], folded_as="of every problem and variant"
    )
