"""The clock of late jobs as passes.

Forward, a value is the least clock after the set. Backward, it is minus the greatest clock from which the set
ends within the goal.
"""

from typing import Any

from problems.models import members
from problems.recurrences import Subproblem
from problems.recurrences.late_clock import LateClock
from solvers.host.compiled import inlined, narrowest_word
from solvers.kernels.passes import PASSES
from solvers.kernels.passes.base import Pass, Passes, job_rows


@inlined
def _last_job(clock: Any, total: int, terms: tuple[int, ...], infinite: int) -> int:
    word, (release, time, due, penalty, late_from) = type(clock), terms
    end = word(max(clock, release) + time)
    return end if end <= due else word(max(clock, late_from) + penalty)


@inlined
def _first_job(minus_clock: Any, total: int, terms: tuple[int, ...], infinite: int) -> int:
    """Where there is room for the job to be late, that allows a greater clock than any time."""
    word, (release, time, due, penalty, late_from) = type(minus_clock), terms
    if_late, if_punctual = word(minus_clock + penalty), word(max(minus_clock, word(-due)) + time)
    if_punctual = if_punctual if word(if_punctual + release) <= word(0) else infinite
    return if_late if word(if_late + late_from) <= word(0) else if_punctual


@PASSES.add
class LatePasses(Passes):
    def __init__(self, recurrence: LateClock) -> None:
        model, sizes = recurrence.model.filled, recurrence.dimensions
        terms = model.release, model.p, recurrence.due, model.penalty, recurrence.late_from
        self._jobs = job_rows((0,) * model.n, *terms)
        self.word, self.infinite = narrowest_word(2 * (sizes.span + sizes.times))

    def forward(self, subproblem: Subproblem) -> Pass:
        jobs = self._jobs[list(members(subproblem.jobs))]
        return Pass(_last_job, jobs, 0, subproblem.start[0], self.word, self.infinite)

    def backward(self, subproblem: Subproblem) -> Pass:
        return self.forward(subproblem)._replace(step=_first_job, empty=-subproblem.goal[0])
