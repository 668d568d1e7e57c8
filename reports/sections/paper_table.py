"""The paper's Table 1, beside what was measured."""

from collections.abc import Sequence

from estimates.published_bounds import LEAN_BOUNDS, TABLE_1
from reports.data.fits import Fit
from reports.data.late_growth import at_limit
from reports.data.runs import usual_hybrid
from reports.drawing import cells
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


def _base(fit: Fit | None) -> float | None:
    return round(fit.base, 3) if fit and fit.base else None


def _row(study: Study) -> dict[str, object]:
    hybrid, dpas = usual_hybrid(study.counted), study.dpas_among(study.counted)
    of_hybrid, of_dpas = (bases(runs, study, "log_cost") for runs in (hybrid, dpas))
    degree = fitted_degree(usual_hybrid(numbers_sweep(study)))
    tried = study.runs[study.runs["setting"] == study.setting]
    return {
        "problem": study.problem,
        "paper: hybrid": str(TABLE_1[study.problem][0]),
        "n run": cells.span(hybrid["n"].min(), hybrid["n"].max()) if len(hybrid) else None,
        "hybrid base, runs": _base(of_hybrid[0]),
        "hybrid, without the known factor": _base(of_hybrid[1]),
        "modelled, n = 900 to 1,000": round(float(study.model.growth[3]["log_cost"].iloc[-1]), 3),
        "degree in Σp, runs": degree and round(degree.degree or 0, 2),
        "paper: classical": str(TABLE_1[study.problem][1]),
        "DPAS base, runs": _base(of_dpas[0]),
        "DPAS, without the known factor": _base(of_dpas[1]),
        "ours: lean DPAS": str(LEAN_BOUNDS[study.problem]) if study.problem in LEAN_BOUNDS else None,
        "runs at a limit": at_limit(tried[tried["label"].isin([*hybrid["label"], *dpas["label"]])]),
    }


def claims(studies: Sequence[Study]) -> Section:
    caption = (
        "Bases are those of total operations, and have their intervals among the fitted bases. The modelled "
        "base is that of the best three-level plan, with nothing divided out. The paper's flow shop has "
        "three machines. There our lean DPAS takes 2ⁿ, which improves on the 3ⁿ that Table 1 gives as the "
        "best classical bound. With release dates it lowers the table's factors in Σw and Σp. The lean "
        "recurrences are our own, and not the paper's."
    )
    rows = [_row(study) for study in studies if study.problem in TABLE_1]
    table = Table("table-1", "Table 1 beside the runs", caption, rows)
    about = "its table of bounds, beside the runs"
    return Section("claims", "The paper's claims", _READING, tables=[table], folded_as=about)
