"""A user's own problem: any cost of a job and its end, on one machine."""

import logging
import multiprocessing
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from problems.one_machine import one_machine
from problems.plugins.costs import ExactCost
from problems.plugins.functions import Decorated, UserFunction, require_name
from problems.plugins.loading import claim
from problems.problem import STANDARD_FIELDS, Problem, Waiting
from problems.registry import PROBLEMS, problem_named
from problems.support.errors import InputError, quoted, require_choice, require_known_keys
from problems.validation import checked_own, checked_value

_RESERVED = ("id", "machine", "predecessors", "successors")
_TOTALS: dict[str, Any] = {"sum": sum, "max": max}


def custom_problem(plugin: UserFunction, title: str, fields: tuple[str, ...], **options: Any) -> Problem:
    """`options` are those of `one_machine`."""
    return one_machine(plugin.defines, title, fields, ExactCost(plugin), plugin=plugin, **options)


def define_problem(
    name: str,
    fields: str | Sequence[str] | None = None,
    like: str | None = None,
    precedence: bool | None = None,
    *,
    waits: bool | float | Fraction = False,
    step: float | Fraction | None = None,
    defaults: Mapping[str, Any] | None = None,
    total: str | None = None,
) -> Callable[[Decorated], Decorated]:
    """A decorator that makes `cost(job, end)` a problem on one machine, for solves, estimates and verdicts.

    The function gets a job's fields and the time at which it ends, in your own units. It returns an exact
    number, or None if the job may not end then. So write `Fraction(end, 3)`, and not `end / 3`::

        @qddpas.define_problem("squared", like="wt")
        def squared(job, end):
            return job["w"] * max(0, end - job["d"]) ** 2

    Args:
        name: The problem's name. Defining it again replaces it.
        fields: A job's columns. "p", the processing time, is needed. "r" means release dates, with which no
            cost may fall with time unless the machine waits. Any other is passed on to your cost.
        like: A problem that lends its families, and its fields if none are given. It lends no constraint.
        precedence: True admits arcs between jobs.
        waits: With True the machine may stand idle by choice, and no cost may fall after the latest "d".
            Without a "d", give that time in place of True.
        step: With waiting, starts are multiples of this. The default is the common unit of "p", "r" and "d".
        defaults: Values for the fields that a job leaves out, such as `{"e": 1}`.
        total: The objective is the "sum" of the costs by default, or their "max", with which none may fall.
    """
    require_name("define_problem", name)

    def define(cost: Decorated) -> Decorated:
        plugin = UserFunction.defined("problem", name, cost, depth=1)
        try:
            model = None if like is None else _checked_model(like)
            lent = model if fields is None else None
            checked = _checked_fields(lent.fields if lent else fields)
            weights = (one for one in (model.weights if model else ()) if one != "w" and one in checked)
            problem = custom_problem(
                plugin,
                plugin.summary,
                checked,
                has_precedence=bool(precedence),
                like=model.name if model else None,
                weights=("w", *weights),
                total=_TOTALS[require_choice("total", "sum" if total is None else total, _TOTALS)],
                waiting=_checked_waiting(waits, step, checked),
                defaults={**(lent.defaults if lent else {}), **_checked_defaults(defaults, checked)},
            )
        except InputError as error:
            raise plugin.fault(str(error)) from None
        claim(PROBLEMS, problem)
        # A worker runs the definition again, and the command has warned already.
        if model and multiprocessing.current_process().name == "MainProcess":
            for warning in _not_lent(model, cost, fields, precedence, total):
                logging.getLogger("qddpas").warning("%s: %s", plugin, warning)
        return cost

    return define


def _not_lent(
    model: Problem, cost: Any, fields: Any, precedence: bool | None, total: str | None
) -> Iterator[str]:
    """`like` lends instances and no constraint, which is easily missed."""
    if model.has_precedence and precedence is None:
        yield (
            f"like={model.name!r} does not lend its arcs, so the jobs may go in any order; add "
            "precedence=True to keep them, or precedence=False to drop them"
        )
    if model.total is max and total is None:
        yield (
            f"like={model.name!r} does not lend its objective, so the costs are summed; add total='max' for "
            "the largest, or total='sum' to keep the sum"
        )
    is_read = "deadline" in getattr(getattr(cost, "__code__", None), "co_consts", ())
    if "deadline" in model.fields and (fields is None or ("deadline" in fields and not is_read)):
        yield (
            f"like={model.name!r} lends the column deadline, which only your cost can enforce, by returning "
            "None where end > job['deadline']. If it does, list the columns under fields"
        )


def _checked_model(like: str) -> Problem:
    problem = problem_named(like)
    if problem.has_machines or "p" not in problem.fields:
        raise InputError(f"like must name a problem on one machine, which {problem.name} is not")
    return problem


def _checked_waiting(waits: Any, step: Any, fields: tuple[str, ...]) -> Waiting | None:
    if waits is False or waits is None:
        if step is not None:
            raise InputError("step is for a machine that may wait; add waits=True, or leave it out")
        return None
    if waits is True and "d" not in fields:
        raise InputError(
            "waits=True needs the field 'd', since no cost may fall after the latest due date; without one, "
            "give that time in place of True"
        )
    if step is not None and not (step := checked_value("step", step)):
        raise InputError("step must be more than 0")
    return Waiting(None if waits is True else checked_value("waits", waits, may_be_negative=True), step)


def _checked_defaults(given: Any, fields: tuple[str, ...]) -> dict[str, Any]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"defaults must map fields to values, as in {{'e': 1}}, unlike {quoted(given)}")
    require_known_keys(given or {}, fields, "field in defaults")
    if "p" in (given or {}):
        raise InputError("p can have no default, since readers find a table by that column")
    try:
        return {
            field: (checked_value if field in STANDARD_FIELDS else checked_own)(field, value)
            for field, value in (given or {}).items()
        }
    except InputError as error:
        raise InputError(f"in defaults, {error}") from None


def _checked_fields(given: Any) -> tuple[str, ...]:
    fields = given.replace(",", " ").split() if isinstance(given, str) else given
    if not isinstance(fields, list | tuple) or "p" not in fields:
        raise InputError(f"fields must list a job's columns, with 'p' among them, unlike {quoted(given)}")
    for field in fields:
        if not isinstance(field, str) or not field.isidentifier():
            raise InputError(f"a field's name has letters, digits and underscores, unlike {quoted(field)}")
        # Readers ignore a header's case.
        folded = field.casefold()
        if folded in _RESERVED or (folded != field and folded in STANDARD_FIELDS):
            raise InputError(f"the field {field!r} would be taken for qddpas's own {folded!r}; rename it")
    if len({field.casefold() for field in fields}) < len(fields):
        raise InputError(f"fields names a column twice: {quoted(given)}")
    return tuple(fields)
