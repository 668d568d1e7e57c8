"""What a backend provides: Grover runs, and nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from random import Random
from typing import Any, Protocol

from problems.recurrences import Recurrence, Split, Subproblem
from problems.support.finder import Finder
from solvers.hybrid.plan import Plan, Search
from solvers.hybrid.search import Solution
from solvers.hybrid.tables import SubsetTable
from solvers.run import Run

# The algorithm's own evaluation of a split, by its inner searches and the table.
Evaluate = Callable[[Split], Solution]


class Oracle(ABC):
    """The splits of one subproblem. A threshold marks those whose value lies below it."""

    @abstractmethod
    def run(self, threshold: int, iterations: int, rng: Random) -> Split:
        """One Grover run from the uniform superposition, and the split that is measured."""

    def measure(self, threshold: int, iterations: int, rng: Random, evaluate: Evaluate) -> Solution:
        """One Grover run, and the schedule that it ends with."""
        return evaluate(self.run(threshold, iterations, rng))

    @abstractmethod
    def nothing_marked(self, threshold: int) -> bool:
        """True only if nothing is marked; False is always safe.

        No later round could then change what an inner search holds, so those rounds are paid for but not
        simulated. The record is the same either way, and the top-level search never asks.
        """


class Backend(Protocol):
    def oracle(self, search: Search, subproblem: Subproblem) -> Oracle: ...

    def counts(self) -> dict[str, Any]:
        """Additions to the record's `counts`."""
        ...

    def options(self) -> dict[str, Any]:
        """Additions to the record's `options`: what the simulation stood in for or estimated."""
        ...


BACKENDS: Finder[Callable[[Recurrence, Plan, SubsetTable, Run], Backend]] = Finder("solvers")
