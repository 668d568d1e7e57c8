"""What the search does next. It goes by counts of work and never by the clock, so a seed fixes its record."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from problems.models import INFINITE, SingleMachine
from solvers.classical.incumbent import Incumbent
from solvers.classical.precedence_rules import derive_rules, given_rules
from solvers.classical.pruned.single_machine import full_table
from solvers.classical.pruned.single_machine.beam import Beam
from solvers.classical.pruned.single_machine.heuristics.dispatching import dispatched
from solvers.classical.pruned.single_machine.heuristics.local_search import LocalSearch
from solvers.classical.pruned.single_machine.relaxations.guides import OnSlots, Relaxation
from solvers.classical.pruned.single_machine.timeline import FORWARD, timeline_of
from solvers.classical.quick_bounds import quick_bound
from solvers.contract import TimeUp, TooLarge
from solvers.host.compiled import Array
from solvers.run import Run

_FIRST_WIDTH, _WIDENING = 128, 4
# Before the next beam, the bound may take this many operations for each label of the last, in so many rounds.
_OPERATIONS_A_LABEL, _MOST_ROUNDS = 100, 12
_JOBS_A_KICK = 4
# A restricted beam is this many times narrower than the next beam, up to a width at which proofs matter more.
_RESTRICTION, _WIDEST_RESTRICTED = 16, 2048


class Search:
    """It starts with a first schedule in `best`."""

    def __init__(self, model: SingleMachine, run: Run) -> None:
        self._model, self._run = model, run
        self._line = line = timeline_of(model, given_rules(model))
        self._local = LocalSearch(model, run.seed, run.stop)
        self.best = Incumbent(model, states=1, operations=model.n, last_bound=partial(quick_bound, model))
        by_rank = np.arange(model.n) * (1.0 if line.mirror == FORWARD else -1.0)
        self._try_turns(np.zeros(0) if line.never_falls else by_rank)
        # Lawler's rule: filling from the end gets stuck only if no schedule exists.
        is_stuck = not self.best.order and line.mirror != FORWARD and line.never_falls
        self.best.raise_bound(INFINITE if is_stuck else _each_job_alone(model))

    def prove(self) -> None:
        """Go on to a proof, or to a limit."""
        with suppress(TimeUp, TooLarge):
            if not self.best.is_proved:
                self._widen()
            if not self.best.is_proved and full_table.is_due(self._model, self.best, self._run):
                full_table.finish(self._model, self.best, self._run)

    def _widen(self) -> None:
        """The first beam that turns no label away is a proof."""
        model, best, run = self._model, self.best, self._run
        rules = derive_rules(model, run.stop)
        run.check()
        self._line = line = timeline_of(model, rules)
        relaxation: Relaxation = OnSlots(model, line, rules, best, run)
        width, allowance = _FIRST_WIDTH, 0
        while not best.is_proved:
            self._tighten(relaxation, allowance)
            if best.is_proved:
                return
            if stronger := relaxation.stronger(best, allowance):
                relaxation = stronger
                continue
            states, cost = best.states, best.cost
            if not Beam(model, line, rules, relaxation.guide(), best, run).sweep(width):
                return
            if best.order and best.cost < cost:
                self._take(self._local.improved(best.order))
            width, allowance = width * _WIDENING, (best.states - states) * _OPERATIONS_A_LABEL
            narrow = min(max(_FIRST_WIDTH, width // _RESTRICTION), _WIDEST_RESTRICTED)
            for guide in relaxation.restricted_guides():
                if not best.is_proved:
                    Beam(model, line, rules, guide, best, run).sweep(narrow)

    def _tighten(self, relaxation: Relaxation, allowance: int) -> None:
        """Rounds of steps, for as long as they gain enough or cost less than the allowance."""
        best, until, rounds = self.best, self.best.operations + allowance, 0
        # A late job stands too far from where it would be on time for a kick to move it there.
        kicks = 0 if self._line.drops_late else self._model.n // _JOBS_A_KICK
        while True:
            gap, rounds = best.cost - best.bound, rounds + 1
            kick = partial(self._local.improved, best.order or (), kicks)
            tasks: list[Callable[[], Any]] = [partial(relaxation.tune, best), kick]
            (bound, operations), kicked = self._run.map(lambda task: task(), tasks)
            best.operations += operations
            self._take(kicked)
            best.raise_bound(bound)
            if best.is_proved:
                return
            if (turns := relaxation.prune(best)) is not None:
                self._try_turns(turns)
            is_gaining = best.cost - best.bound < gap * (1 - relaxation.least_gain)
            if best.is_proved or not (is_gaining or (best.operations < until and rounds < _MOST_ROUNDS)):
                return

    def _try_turns(self, turns: Array) -> None:
        walk: Iterable[int] = dispatched(self._line, turns)[:: 1 if self._line.mirror == FORWARD else -1]
        self._take(self._local.improved(walk))

    def _take(self, found: Incumbent) -> None:
        self.best.operations += found.operations
        if found.cost < self.best.cost:
            self.best.order, self.best.cost = found.order, found.cost


def _each_job_alone(model: SingleMachine) -> int:
    if model.costs:
        return sum(int(np.asarray(row).min()) for row in model.costs)
    return sum(model.job_cost(job, model.filled.release[job] + p) for job, p in enumerate(model.p))
