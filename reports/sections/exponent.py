"""The growth per job of every problem, at the largest sizes that were run."""

from collections.abc import Iterator, Sequence

from reports.data.fits import GROWTH_STEP, growth_per_job
from reports.data.runs import usual_hybrid
from reports.drawing import cells
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from solvers.hybrid.options import VARIANTS

_ABOUT = (
    "The paper claims that one more job multiplies the hybrid's cost by 1.728 in the limit, with three "
    "levels of search. With two levels, its limits are 1.682 for the queries and 1.755 for the table. Each "
    "problem's section plots these factors against n."
)


def _rows(study: Study, variant: str) -> Iterator[dict[str, object]]:
    hybrid = usual_hybrid(study.counted, 2, variant)
    total = growth_per_job(hybrid, "log_cost")
    if total.empty:
        return
    n = total.index[-1]
    growths = {
        "queries, simulated": growth_per_job(hybrid, "log_queries"),
        "table, by formula": growth_per_job(hybrid, "log_table"),
        "total": total,
        "DPAS, measured": growth_per_job(study.dpas_among(study.counted, variant), "log_cost"),
    }
    limit = study.model.growth[3]["log_cost"].iloc[-1] if variant == "paper" else None
    yield {
        "problem": study.problem,
        "variant": variant,
        "n": cells.span(n, n + GROWTH_STEP),
        **{name: cells.rounded(growth.get(n), 2) for name, growth in growths.items()},
        "three levels from n = 900 to 1,000, modelled": cells.rounded(limit, 3),
    }


def exponent(studies: Sequence[Study]) -> Section:
    caption = (
        f"The factor by which one more job multiplies the cost, over the last {GROWTH_STEP} jobs that were "
        "run with two levels. DPAS has the variant's own recurrence. The middle blocks of the tuned and lean "
        "variants grow in whole jobs, so their factors jump. These are steps between two sizes, and no "
        "fits; cite the fitted bases."
    )
    rows = [row for variant in VARIANTS for study in studies for row in _rows(study, variant)]
    table = Table("exponent", "Growth per job at the largest sizes", caption, rows)
    return Section(
        "exponent", "The exponent", [_ABOUT], tables=[table], folded_as="of every problem and variant"
    )
