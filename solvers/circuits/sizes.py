"""What an oracle must know of an instance: its sizes to be counted, and its jobs too to be built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from problems.models import Model, members
from problems.recurrences import Dimensions, Recurrence, Subproblem

_NO_JOBS = Subproblem(0, ())


@dataclass(frozen=True)
class JobConstants:
    """The constants that are wired into the gates. `times` are those on the first machine."""

    times: tuple[int, ...] = ()
    weights: tuple[int, ...] = ()
    arcs: tuple[tuple[int, int], ...] = ()
    last_times: tuple[int, ...] = ()
    # This is the instance at the objective that is tried, for the tables that depend on it.
    whole: Subproblem = _NO_JOBS

    def aimed_at(self, whole: Subproblem) -> "JobConstants":
        return replace(self, whole=whole)

    @classmethod
    def of(cls, model: Model, chosen: Sequence[int] | None = None) -> "JobConstants":
        """All of a model's jobs, or the chosen ones numbered afresh from 0."""
        chosen = range(model.n) if chosen is None else chosen
        zeros = (0,) * model.n
        times = model.first_machine_times
        weights = model.weight or zeros
        predecessors = model.predecessors or zeros
        places = {job: place for place, job in enumerate(chosen)}
        arcs = tuple(
            (places[before], places[after])
            for after in chosen
            for before in members(predecessors[after])
            if before in places
        )
        return cls(
            tuple(times[job] for job in chosen),
            tuple(weights[job] for job in chosen),
            arcs,
            tuple(model.rows[job][-1] for job in chosen) if model.machines_in_series else (),
        )


@dataclass(frozen=True)
class Sizes:
    """Σp and Σw matter only to an additive recurrence with one start time, for its join term."""

    dimensions: Dimensions
    total_time: int = 0
    total_weight: int = 0
    arcs: int = 0

    @classmethod
    def of(cls, recurrence: Recurrence, jobs: JobConstants | None = None) -> "Sizes":
        """The sizes of an instance, or of some of its jobs with the instance's ranges of time and cost."""
        dimensions = recurrence.dimensions
        if jobs:
            dimensions = replace(dimensions, n=len(jobs.times) + recurrence.anchors)
        jobs = jobs or JobConstants.of(recurrence.model)
        return cls(dimensions, sum(jobs.times), sum(jobs.weights), len(jobs.arcs))


def largest_fitting(recurrence: Recurrence, excess: Callable[[Recurrence], str | None]) -> str:
    """The remedy for a refusal: how many of the first jobs would have no excess."""

    def first_jobs(count: int) -> Recurrence:
        return type(recurrence)(recurrence.model.first_jobs(count))

    fitting = 1
    while fitting + 1 < recurrence.dimensions.n and not excess(first_jobs(fitting + 1)):
        fitting += 1
    if fitting == 1:
        return "no search would fit with numbers this large, so use smaller ones (--p-max 3 --w-max 2)"
    return f"n = {fitting} would fit with numbers of this size"
