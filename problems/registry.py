"""The known problems, by name."""

from problems import flowshop, wc_deadline, wc_prec, wc_release, wt, wu_release
from problems.errors import require_choice
from problems.problem import Problem

PROBLEMS: dict[str, Problem] = {
    module.PROBLEM.name: module.PROBLEM
    for module in (wc_deadline, wt, wc_prec, wu_release, wc_release, flowshop)
}


def problem_named(name: object) -> Problem:
    spelled = name.strip().lower() if isinstance(name, str) else name
    return PROBLEMS[require_choice("problem", spelled, PROBLEMS)]
