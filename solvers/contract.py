"""What every solver takes and gives. A solver is a module with `solve(instance, run) -> Outcome`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Protocol

from problems.support.finder import Finder, Offered

# Doubles hold every whole number below this.
MAX_IN_DOUBLES = 2**53


class Refusal(Exception):
    """A solver gives no schedule, for the reason in the message."""

    status: str

    def __init__(self, message: str = "", instead: tuple[str, ...] = ()) -> None:
        """The record names those of the solvers in `instead` that would take the instance."""
        super().__init__(message)
        self.instead = instead


class TooLarge(Refusal):
    status = "too-large"


class TooWide(TooLarge):
    """The solver would take a model whose magnitude is below `limit`, so rounding may help."""

    def __init__(self, message: str = "", limit: int = MAX_IN_DOUBLES) -> None:
        super().__init__(message, instead=("pruned", "dpas"))
        self.limit = limit


class Unsupported(Refusal):
    status = "unsupported"


class TimeUp(Refusal):
    status = "timeout"


class Spread(Protocol):
    """Other machines, on which a solver may have its pieces done. `check` raises once the run must end."""

    # Each piece gets these threads, and at most this memory if it is set.
    threads: int
    memory_limit: int | None

    @property
    def workers(self) -> int:
        """How many pieces run at once."""

    def least_memory(self, check: Callable[[], None]) -> int:
        """The bytes that a piece can count on."""

    def map(
        self, work: Callable[[Any, int], Any], pieces: Iterable[Any], check: Callable[[], None]
    ) -> Iterator[Any]:
        """Each `work(piece, bytes that it may use)`, as they finish."""


@dataclass
class Outcome:
    """A solver's answer, in the whole units of `instance.model`."""

    status: str
    # The order holds job positions. The evaluator scores it, and a `cost` that differs makes the run an
    # error.
    order: list[int] | None = None
    cost: int | None = None
    counts: dict[str, Any] = field(default_factory=dict)
    # A schedule that is only `feasible` comes with a proved lower bound. Where no model was made, that is in
    # the user's units.
    bound: int | Fraction | None = None
    # The record's options gain what the solver chose where an option said "auto".
    options: dict[str, Any] = field(default_factory=dict)
    message: str | None = None


def proved(order: list[int] | None, cost: int, operations: int, states: int, **counts: Any) -> Outcome:
    """The outcome of an exact classical method; no order means that none is feasible."""
    counts = {"operations": int(operations), "states": int(states), **counts}
    if order is None:
        return Outcome("infeasible", counts=counts)
    return Outcome("optimal", [int(job) for job in order], int(cost), counts)


def serving(finder: Finder[Offered], *names: str) -> Offered:
    """What serves the first of these recurrences, or forms of model, that has a file."""
    if (offered := finder.find(*names)) is None:
        lacking = f"this solver does not serve that problem: {finder.package} has no {names[0]}.py"
        raise Unsupported(finder.limitation or lacking, ("dpas",))
    return offered
