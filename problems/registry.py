"""The known problems, by name."""

import re

from problems.builtin import (
    et,
    flowshop,
    lmax_release,
    tsp,
    wc_deadline,
    wc_prec,
    wc_release,
    wt,
    wt_release,
    wu_release,
)
from problems.problem import Problem
from problems.support.errors import InputError, unknown

PROBLEMS: dict[str, Problem] = {
    module.PROBLEM.name: module.PROBLEM
    for module in (wc_deadline, wt, wc_prec, wu_release, wc_release, flowshop)
}
# These are the paper's, and what a suite means by "all".
SCHEDULING_PROBLEMS = tuple(PROBLEMS)
PROBLEMS |= {module.PROBLEM.name: module.PROBLEM for module in (tsp, et, wt_release, lmax_release)}
BUILT_IN = dict(PROBLEMS)


def problem_named(name: object) -> Problem:
    """A definition stands for itself, whatever now has its name."""
    if isinstance(name, Problem):
        return name
    spelled = name.strip().lower() if isinstance(name, str) else name
    if isinstance(spelled, str) and spelled in PROBLEMS:
        return PROBLEMS[spelled]
    error = unknown("problem", name, PROBLEMS, _described_by(str(spelled)))
    hint = ". One of your own needs --plugin FILE" * ("did you mean" not in str(error))
    raise InputError(f"{error}{hint}")


def distinct_name(problem: Problem) -> str:
    """It tells a plug-in from the built-in problem whose name that has taken."""
    return problem.name + " (plug-in)" * bool(problem.plugin and problem.name in BUILT_IN)


def lender_of(problem: Problem) -> Problem | None:
    """The problem that it is like, as that is now defined. No problem is like itself."""
    return (BUILT_IN if problem.like == problem.name else PROBLEMS).get(problem.like or "")


def _described_by(text: str) -> str | None:
    """The one problem whose title or notation holds all these words. Spelling alone would mislead."""
    words = set(re.findall(r"\w+", text[:100]))
    fitting = [
        problem.name
        for problem in PROBLEMS.values()
        if words <= set(re.findall(r"\w+", f"{problem.name} {problem.title} {problem.graham}".lower()))
    ]
    # Later problems vary the first ones, and so repeat their words.
    fitting = [name for name in fitting if not PROBLEMS[name].yields_name] or fitting
    return fitting[0] if len(fitting) == 1 else None
