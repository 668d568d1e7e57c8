"""A sequence as a DataFrame, or as a figure."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from harness.solve.result import Result
from problems.evaluator import evaluate
from problems.files.schedules import schedule_table
from problems.instance import Instance, require_instance
from problems.support.docstrings import with_help
from problems.support.errors import InputError, quoted

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_with_arguments = with_help(
    arguments="""
    Args:
        instance: The jobs.
        sequence: Each job's id once, in the order of work, or the `Result` of solving this instance.

    Raises:
        InputError: A job is missing, unknown or repeated, or the order breaks a constraint.
    """
)


@_with_arguments
def schedule(instance: Instance, sequence: Sequence[str | int] | Result) -> "DataFrame":
    """The schedule for which a sequence stands, as a pandas DataFrame with a row for each job.

    It has the columns of `qddpas solve -o`: "id", "start" and "end", and for a flow shop "M1 start", "M1 end"
    and so on. A tour has "id", "next", "distance" and "total". Where the instance has a unit, the last
    column is "unit". Each job starts as early as it can, or, if the machine may wait, at its best time.

    {arguments}
    """
    from pandas import DataFrame

    require_instance("schedule", instance)
    return DataFrame(schedule_table(instance, _feasible_ids(instance, sequence)))


@_with_arguments
def gantt(instance: Instance, sequence: Sequence[str | int] | Result) -> "Figure":
    """Draw a schedule as a Gantt chart, or a tour as a map, and return the matplotlib figure.

    It is the picture of `qddpas solve --gantt`. A notebook shows it, and `savefig` saves it.

    {arguments}
    """
    from reports.pictures import picture

    require_instance("gantt", instance)
    return picture(instance, _feasible_ids(instance, sequence))


def _feasible_ids(instance: Instance, sequence: Sequence[str | int] | Result) -> list[str]:
    if isinstance(sequence, Result):
        if sequence.digest != instance.digest:
            raise InputError("this result is that of another instance, or of an earlier cost")
        if sequence.sequence is None:
            raise InputError(f"this result has no schedule, since its status is {sequence.status}")
        return sequence.sequence
    if isinstance(sequence, str) or not isinstance(sequence, Iterable):
        raise InputError(f"the sequence must be a list of the jobs' ids, not {quoted(sequence)}")
    ids = list(map(str, sequence))
    if evaluate(instance, ids) is None:
        raise InputError("this order breaks a constraint, so it stands for no schedule")
    return ids
