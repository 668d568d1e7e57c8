"""A flow shop's clock as passes. The total is the room that the set leaves.

Forward, a value is the least lag after the set. Backward, it is minus the greatest lag from which the set
fits.
"""

from typing import Any

import numpy as np

from problems.models import members
from problems.recurrences import Subproblem
from problems.recurrences.shop_clock import ShopClock
from solvers.host.compiled import inlined, narrowest_word
from solvers.kernels.passes import PASSES
from solvers.kernels.passes.base import Pass, Passes, job_rows


@inlined
def _last_job(lag: Any, room: int, terms: tuple[int, ...], infinite: int) -> int:
    word, (first, second, third, _, _) = type(lag), terms
    after = word(max(word(lag - first), word(0)) + second)
    return after if word(after + third) <= room else infinite


@inlined
def _first_job(minus_lag: Any, minus_room: int, terms: tuple[int, ...], infinite: int) -> int:
    word, (first, second, _, _, _) = type(minus_lag), terms
    minus_wait = word(max(minus_lag, word(minus_room + first)) + second)
    return word(minus_wait - first) if minus_wait <= word(0) else infinite


@PASSES.add
class ShopPasses(Passes):
    def __init__(self, recurrence: ShopClock) -> None:
        times = recurrence.first, recurrence.second, recurrence.third
        self._jobs = job_rows(np.subtract(recurrence.third, recurrence.first), *times)
        self.word, self.infinite = narrowest_word(recurrence.model.magnitude)

    def forward(self, subproblem: Subproblem) -> Pass:
        lag, room = subproblem.start
        return Pass(
            _last_job, self._jobs[list(members(subproblem.jobs))], room, lag, self.word, self.infinite
        )

    def backward(self, subproblem: Subproblem) -> Pass:
        forward = self.forward(subproblem)
        room = forward.total((1 << forward.n) - 1)
        return forward._replace(step=_first_job, offset=-room, empty=-room)
