"""Domain-independent dynamic programming (didppy) as a peer, with `pruned`'s rules and first schedule."""

from problems.instance import Instance
from problems.lookup import file_for
from solvers.contract import Outcome, Unsupported
from solvers.run import Run


def solve(instance: Instance, run: Run) -> Outcome:
    with run.paused():
        form = file_for(__name__, instance.model.form)
    if not form:
        raise Unsupported("didp has models for the single-machine problems only; use pruned or cp-sat")
    return form.solve(instance.model, run)
