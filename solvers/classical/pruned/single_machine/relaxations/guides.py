"""The two relaxations, as the search holds them. Each tunes multipliers, prunes itself and guides a beam."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from typing import ClassVar

import numpy as np

from problems.models import SingleMachine
from solvers.classical.incumbent import Incumbent
from solvers.classical.precedence_rules import Rules
from solvers.classical.pruned.single_machine import moves
from solvers.classical.pruned.single_machine.beam import Guide
from solvers.classical.pruned.single_machine.labels import expander
from solvers.classical.pruned.single_machine.relaxations import network, slots
from solvers.classical.pruned.single_machine.relaxations.multipliers import Multipliers
from solvers.classical.pruned.single_machine.timeline import Timeline, as_words
from solvers.host.compiled import Array
from solvers.run import Run

_MOST_ARCS = 2**27
# A network that did not fit is tried again once only this share of its nodes is left.
_SHRUNK = 0.8
_RESTRICTED_BEAMS, _SHAKE = 2, 0.2
_expand_by_slots, _expand_by_arcs = expander(moves.by_slots), expander(moves.by_arcs)


class Relaxation(ABC):
    # A round of so many steps must close this share of the gap, or the search turns to something else.
    least_gain: ClassVar[float]
    _multipliers: Multipliers

    @abstractmethod
    def tune(self, best: Incumbent) -> tuple[int, int]:
        """One round of steps. It leaves `best` as it is, and returns a bound and its operations."""

    @abstractmethod
    def prune(self, best: Incumbent) -> Array | None:
        """Forget what no better schedule can use. It may suggest each job's turn in the walk."""

    @abstractmethod
    def guide(self) -> Guide: ...

    def stronger(self, best: Incumbent, allowance: int) -> "Relaxation | None":
        """The next relaxation, if one fits. `allowance` is the work that the last beam would pay for."""
        return None

    def restricted_guides(self) -> Iterator[Guide]:
        """Other guides, for narrow beams that may find what a wide one missed."""
        return iter(())


class OnSlots(Relaxation):
    least_gain = 0.1

    def __init__(self, model: SingleMachine, line: Timeline, rules: Rules, best: Incumbent, run: Run) -> None:
        self._line, self._run, self._random = line, run, np.random.default_rng(run.seed)
        self._slots, scale, ceiling = slots.slots_of(model, line, rules, best.cost, run.memory_limit // 4)
        self._multipliers = Multipliers(model, best.order, scale, ceiling)
        self._heads, self._starts = np.empty_like(self._slots.tails), 0
        # A network needs every job on the path, at its true length.
        is_exact = self._slots.unit == 1 and min(model.p) > 0 and not line.drops_late
        self._most_starts = run.memory_limit // 4 // network.BYTES_A_NODE - self._slots.last
        self._most_starts *= is_exact and model.n <= network.MAX_JOBS
        # Where every cost is linear, Smith's bound often lets a narrow beam finish, so beams go first.
        self._cost_of_start = 0 if any(model.due) else 10 * model.n

    def tune(self, best: Incumbent) -> tuple[int, int]:
        bound, steps = self._multipliers.tune(slots.ascend, self._slots, best, 25, self._run.stop)
        return bound, steps * int(self._slots.first_tile[-1] + self._slots.last)

    def prune(self, best: Incumbent) -> Array | None:
        best.operations += 4 * int(self._slots.first_tile[-1])
        self._heads.fill(np.inf)
        likeliest, room = np.full((len(self._line.jobs), 2), np.inf), self._multipliers.room(best.cost)
        self._starts = slots.prune(self._slots, self._multipliers.values, room, self._heads, likeliest)
        return None if self._line.drops_late else likeliest[:, 1].copy()

    def guide(self) -> Guide:
        return Guide(_expand_by_slots, self._slots, 0, self._multipliers)

    def restricted_guides(self) -> Iterator[Guide]:
        """With penalties, local search is weak and the best multipliers tie many labels, so shake them."""
        for _ in range(_RESTRICTED_BEAMS * self._line.drops_late):
            shaken, own = copy(self._multipliers), self._slots._replace(tails=self._slots.tails.copy())
            shares = 1 - _SHAKE * self._random.random(len(shaken.values))
            shaken.values = (shaken.values * shares).astype(np.int64)
            slots.sweep(own, shaken.values)
            yield Guide(_expand_by_slots, own, 0, shaken)

    def stronger(self, best: Incumbent, allowance: int) -> Relaxation | None:
        if self._starts >= self._most_starts or self._starts * self._cost_of_start > allowance:
            return None
        self.prune(best)
        bound = (self._multipliers.values, self._heads, self._multipliers.room(best.cost))
        sizes = (self._starts, min(_MOST_ARCS, self._run.memory_limit // 4 // network.BYTES_AN_ARC))
        joined = network.network_of(
            self._line, self._slots, self._multipliers.scale, bound, sizes, self._run.stop
        )
        self._most_starts = int(_SHRUNK * self._starts)
        return joined and OnNetwork(joined, self._multipliers, best, self._run)


class OnNetwork(Relaxation):
    least_gain = 0.15

    def __init__(self, joined: network.Network, multipliers: Multipliers, best: Incumbent, run: Run) -> None:
        self._network, self._multipliers, self._run = joined, multipliers, run
        multipliers.pace = 1.0
        self.prune(best)

    def tune(self, best: Incumbent) -> tuple[int, int]:
        bound, steps = self._multipliers.tune(network.ascend, self._network, best, 15, self._run.stop)
        return bound, steps * len(self._network.targets)

    def prune(self, best: Incumbent) -> None:
        best.operations += 3 * len(self._network.targets)
        self._network = network.pruned(
            self._network, self._multipliers.values, self._multipliers.room(best.cost)
        )

    def guide(self) -> Guide:
        n = self._network.idle
        everything = as_words([2**n - 1] * n)[0]
        out_of_reach = everything & ~network.jobs_ahead(self._network, len(everything))
        routes = moves.Routes(self._network, out_of_reach, self._multipliers.values)
        return Guide(_expand_by_arcs, routes, len(self._network.jobs) - 1, self._multipliers)
