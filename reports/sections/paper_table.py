"""The paper's Table 1, beside what was measured."""

from collections.abc import Sequence

from estimates.published_bounds import LEAN_BOUNDS, TABLE_1
from reports.data.runs import usual_hybrid
from reports.drawing.table_formats import Table
from reports.sections import Section, Study
from reports.sections.problem.growth import bases
from reports.sections.problem.numbers import fitted_degree, numbers_sweep

_READING = (
    "Small n misleads. The paper's bases are limits: at the sizes that can be run, factors that are "
    "polynomial in n and in the numbers still add much to the growth per job. The inner searches' failure "
    "budget adds more, and the third level has less than one job to move until n = 73.",
    "A fitted base near 1.728 at these sizes is chance. The runs use two levels, whose total mixes a table "
    "that tends to 1.755 with queries that tend to 1.682; read those two in each problem's fits.",
    "Queries and table operations are fixed mostly by the plan, so their agreeing with the model is no "
    "evidence for the paper. What the runs measure is that this budget finds the optimum at the promised "
    "rate, how early it does, and how much of the scan over the objective is needed.",
)


def claims(studies: Sequence[Study]) -> Section:
    rows = []
    for study in studies:
        if study.problem not in TABLE_1:
            continue
        claim, baseline = TABLE_1[study.problem]
        hybrid, dpas = usual_hybrid(study.counted), study.dpas_among(study.counted)
        fitted = [
            base and round(base.value, 3)
            for runs in (hybrid, dpas)
            for base in bases(runs, study, "log_cost")
        ]
        degree = fitted_degree(usual_hybrid(numbers_sweep(study)), study.seed)
        sizes = f"{hybrid['n'].min()} to {hybrid['n'].max()}" if len(hybrid) else None
        limit = round(float(study.model.growth[3]["log_cost"].iloc[-1]), 3)
        rows.append(
            (
                study.problem,
                str(claim),
                sizes,
                *fitted[:2],
                limit,
                degree and round(degree.value, 2),
                str(baseline),
                *fitted[2:],
                str(LEAN_BOUNDS[study.problem]) if study.problem in LEAN_BOUNDS else None,
            )
        )
    header = (
        "problem",
        "paper: hybrid",
        "n run",
        "hybrid base, runs",
        "hybrid, without the known factor",
        "modelled, n = 900 to 1,000",
        "degree in Σp, runs",
        "paper: classical",
        "DPAS base, runs",
        "DPAS, without the known factor",
        "ours: lean DPAS",
    )
    caption = (
        "Bases are fitted to total operations; each problem's section has their intervals. The modelled "
        "base is that of the best three-level plan, with nothing divided out. The paper's flow shop has "
        "three machines. There our lean DPAS takes 2ⁿ, which improves on the 3ⁿ that Table 1 gives as the "
        "best classical bound. With release dates it lowers the table's factors in Σw and Σp. The lean "
        "recurrences are our own, and not the paper's."
    )
    return Section(
        "claims",
        "The paper's claims",
        _READING,
        tables=[Table("table-1", "Table 1 beside the runs", caption, header, rows)],
        folded_as="its table of bounds, beside the runs",
    )
