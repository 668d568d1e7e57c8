"""Domain-independent dynamic programming (didppy) as a peer, with `pruned`'s rules and first schedule."""

from collections.abc import Callable
from typing import Any

from problems.instance import Instance
from problems.support.finder import Finder
from solvers.contract import Outcome
from solvers.run import Run

FORMS: Finder[Callable[[Any, Run], Outcome]] = Finder(
    __name__, "didp takes its bounds from the built-in sums of costs, on one machine that never waits"
)


def solve(instance: Instance, run: Run) -> Outcome:
    return run.load(FORMS, instance.model.form)(instance.model, run)
