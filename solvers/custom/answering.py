"""Runs a user's solver, and turns what it returns into an outcome that the evaluator can score."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any

from problems.evaluator import positions_of, score
from problems.instance import Instance
from problems.plugins.functions import UserFunction
from problems.support.errors import listed, quoted
from solvers.contract import Outcome
from solvers.custom.watched import within_limits
from solvers.custom.witness import some_feasible_order
from solvers.run import Run


def solve(plugin: UserFunction, is_exact: bool, instance: Instance, run: Run) -> Outcome:
    with run.paused():
        function = plugin.load()

    def call() -> Any:
        try:
            answer = function(instance, run.seed)
            # A generator does its work as it is read, and may never end.
            is_sequence = isinstance(answer, Iterable) and not isinstance(answer, str | bytes | Mapping | Set)
            return list(islice(answer, 2 * instance.n + 1)) if is_sequence else answer
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:
            return plugin.raised(error, f"on {quoted(instance.name or instance.problem)}")

    answer = within_limits(call, run)
    with run.paused():
        if isinstance(answer, Exception):
            return Outcome("error", message=str(answer))
        if answer is None and is_exact:
            if order := some_feasible_order(instance):
                found = quoted([instance.ids[job] for job in order])
                cause = f"it returned None, which claims that no order is feasible, but {found} is"
                return Outcome("error", message=str(plugin.fault(f"{cause}; does it lack a return?")))
            return Outcome("infeasible", message=f"as {plugin} claims, by returning None")
        if fault := _fault(answer, instance):
            return Outcome("error", message=str(plugin.fault(fault)))
        return Outcome("optimal" if is_exact else "feasible", positions_of(instance, answer))


def _fault(answer: Any, instance: Instance) -> str | None:
    if not isinstance(answer, list):
        return f"it returned {quoted(answer)}; a solver returns the jobs' ids in their order, as a list"
    given, ids = Counter(map(str, answer)), set(instance.ids)
    faults = {
        "has the unknown ids": [name for name in given if name not in ids],
        "repeats": [name for name, count in given.items() if count > 1],
        "leaves out": [name for name in instance.ids if name not in given],
    }
    if found := [f"{what} {listed(names, 4)}" for what, names in faults.items() if names]:
        return f"its sequence is no permutation of the jobs' ids: it {', and '.join(found)}"
    if score(instance, positions_of(instance, answer)) is None:
        return f"its sequence {quoted(answer)} breaks a constraint of {instance.problem}"
    return None
