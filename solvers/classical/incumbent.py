"""The best schedule and the best bound that a search has so far."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from problems.models import Model
from solvers.contract import Outcome, TimeUp, TooLarge, proved
from solvers.run import Run


@dataclass
class Incumbent:
    """Without an order, `cost` is above any schedule's; a `bound` that reaches it proves infeasibility."""

    model: Model
    order: list[int] | None = None
    bound: int = 0
    operations: int = 0
    states: int = 0
    # This is asked, with the best cost, only once a search has stopped without a proof.
    last_bound: Callable[[int], int] = lambda upper: 0

    def __post_init__(self) -> None:
        self.cost = self.model.cost_bound + 1

    @property
    def is_proved(self) -> bool:
        return self.bound >= self.cost

    def offer(self, jobs: Iterable[int]) -> None:
        order = [int(job) for job in jobs]
        cost = self.model.cost(order)
        if cost < self.cost:
            self.order, self.cost = order, cost

    def carried_to(self, model: Model, jobs: Sequence[int]) -> "Incumbent":
        """The same findings for a model with the same costs, in which our job i is `jobs[i]`."""
        best = replace(self, model=model, order=None)
        if self.order:
            best.offer(jobs[job] for job in self.order)
        return best

    def raise_bound(self, bound: int) -> None:
        self.bound = max(self.bound, min(int(bound), self.cost))

    def outcome(self, run: Run) -> Outcome:
        """The answer of a search that ended with a proof, at the time limit, or for lack of memory."""
        if not self.is_proved:
            self.raise_bound(self.last_bound(self.cost))
        if self.is_proved:
            return proved(self.order, self.cost, self.operations, self.states)
        reason = f"not proved {run.limit_in_words}"
        if self.order is None:
            raise (TimeUp if run.is_time_up else TooLarge)(f"no schedule found, and infeasibility {reason}")
        counts = {"operations": int(self.operations), "states": int(self.states)}
        return Outcome("feasible", self.order, self.cost, counts, self.bound, message=reason)
