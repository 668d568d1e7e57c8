"""A largest cost: a target turns the costs into deadlines, so bisect it, and search the windows at each."""

from collections.abc import Callable

from problems.models.largest_cost import LargestCost
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned import FORMS, Form
from solvers.classical.pruned.largest_cost.carlier import Machine, Windows
from solvers.classical.pruned.largest_cost.edge_finding import earlier_deadlines, later_releases
from solvers.run import Run

# This tells whether a target can be met, and gives None if a limit came first.
_Question = Callable[[int], bool | None]


class _Search:
    def __init__(self, model: LargestCost, run: Run) -> None:
        self._model, self._run, self._machine = model, run, Machine(model.each)
        self.best = Incumbent(model)

    def _windows(self, target: int) -> Windows:
        self.best.operations += self._model.n
        return self._machine.narrowed(self._model.each.filled.release, self._model.deadlines(target))

    def _bisect(self, can_meet: _Question) -> None:
        """The bound is tried first, since it is so often the optimum."""
        best, high = self.best, self.best.cost
        target = best.bound
        while best.bound < high and not self._run.stop[0] and (is_met := can_meet(target)) is not None:
            if not is_met:
                best.raise_bound(target + 1)
            high = min(best.cost, target if is_met else high)
            target = (best.bound + high) // 2

    def begin(self) -> None:
        def fits_with_interruptions(target: int) -> bool:
            return self._machine.fits_with_interruptions(self._windows(target))

        # The loosest deadlines keep forbidden ends at bay, and the tightest tell the jobs' urgency apart.
        for target in (self._model.cost_bound, 0):
            self.best.offer(self._machine.greedy(self._windows(target)))
        self._bisect(fits_with_interruptions)
        self.best.offer(self._machine.greedy(self._windows(self.best.bound)))

    def finish(self) -> None:
        self._bisect(self._can_meet)

    def _can_meet(self, target: int) -> bool | None:
        waiting = [self._windows(target)]
        while waiting:
            if self._run.stop[0]:
                return None
            windows = waiting.pop()
            self.best.states += 1
            self.best.operations += self._model.n
            if self._machine.fits_with_interruptions(windows):
                self.best.offer(ends := self._machine.greedy(windows))
                if self.best.cost <= target:
                    return True
                waiting += self._narrower(windows, ends)
        return False

    def _narrower(self, windows: Windows, ends: dict[int, int]) -> list[Windows]:
        """It branches only when edge finding has nothing more to give."""
        machine = self._machine
        self.best.operations += 2 * self._model.n**2
        release = later_releases(machine.p, *windows, self._run)
        found = machine.narrowed(release, earlier_deadlines(machine.p, release, windows.deadline, self._run))
        return machine.branches(windows, ends) if found == windows else [found]


def first_schedule(model: LargestCost, run: Run) -> Incumbent:
    (started := _Search(model, run)).begin()
    return started.best


def search(model: LargestCost, run: Run) -> Incumbent:
    (whole := _Search(model, run)).begin()
    whole.finish()
    return whole.best


FORMS.add(Form(first_schedule, search), __name__)
