"""Q-DDPAS: the paper's Algorithms 1 to 5, written once over a recurrence, a plan and a backend."""

from functools import partial
from random import Random

from problems.models import INFINITE
from problems.recurrences import Place, Recurrence, Split, Subproblem
from solvers.hybrid.backend import Backend
from solvers.hybrid.plan import Plan, Search
from solvers.hybrid.search import NOTHING, Solution, find
from solvers.hybrid.tables import SubsetTable
from solvers.run import Run


class Hybrid:
    """The quantum part of one run, and the count of what a real machine would have paid for it."""

    def __init__(
        self, recurrence: Recurrence, plan: Plan, table: SubsetTable, backend: Backend, run: Run
    ) -> None:
        self.recurrence, self.plan, self.table, self.backend, self.run = recurrence, plan, table, backend, run
        self.searches = self.outer_queries = self.outer_queries_to_optimum = self.queries = 0
        self._rng = Random(run.seed)
        self._rounds_rng = Random(self._rng.getrandbits(64))
        self._rounds = self._queries_to_best = 0
        # The searches claim that their best schedule costs this much.
        self.cost = INFINITE

    def best_order(self) -> list[int] | None:
        """The best schedule found, or None."""
        if not self.plan.dimensions.scans_objective:
            solution = self._search_top(0)
            only, self.outer_queries_to_optimum = self._order(solution), self._queries_to_best
            self.cost = INFINITE if only is None else self.recurrence.claimed_cost(solution.value, only)
            return only
        # The scan seeks the least objective for which a schedule exists, as in equations (6) and (9).
        best = None
        low, high = 0, self.plan.dimensions.costs
        bisecting = self.plan.options.scan == "bisect"
        while low < high:
            objective = (low + high) // 2 if bisecting else low
            order = self._order(self._search_top(objective))
            cost = INFINITE if order is None else self.recurrence.model.cost(order)
            if cost < self.cost:
                best, self.cost, self.outer_queries_to_optimum = order, cost, self._queries_to_best
            if bisecting and order is not None:
                high = min(cost, objective)
            else:
                low = objective + 1
        return best

    def _search_top(self, objective: int) -> Solution:
        """The one search that measures as it goes, so the one whose rounds are counted as they happen."""
        whole, top = self.recurrence.whole(objective), self.plan.top
        if top is None:
            return self._read(whole, "middle")
        self.table.aim(objective)
        oracle = self.backend.oracle(top, whole)
        least, evaluate = INFINITE, partial(self._evaluate, top, whole, self._rng)

        def run_round(threshold: int, iterations: int) -> Solution:
            nonlocal least
            found = oracle.measure(threshold, iterations, self._rng, evaluate)
            self._pay(top, iterations + 1)
            if found.value < least:
                least, self._queries_to_best = found.value, self.outer_queries
            return found

        self.searches += 1
        return find(top.rounds, run_round, self._rng)

    def _pay(self, top: Search, calls: int) -> None:
        """An inner search in superposition cannot stop early, so each call pays for all inner rounds."""
        self.outer_queries += calls
        self.queries += calls * top.draw_queries_per_call(self._rounds_rng)
        self._rounds += 1
        self.run.progress(min(1.0, self._rounds / (self.plan.steps * (top.rounds.count + 1))))
        self.run.check()

    def _evaluate(self, search: Search, subproblem: Subproblem, rng: Random, split: Split) -> Solution:
        """The value of a measured split, from the searches below it and in the end from the table."""
        parts = zip(search.parts, search.places, strict=True)
        pieces: list[Subproblem] = []

        def solve(part: Subproblem) -> int:
            inner, place = next(parts)
            solution = self._search(inner, part, rng) if inner else self._read(part, place)
            pieces.extend(solution.pieces)
            return solution.value

        return Solution(self.recurrence.combine(subproblem, split, solve), tuple(pieces))

    def _read(self, subproblem: Subproblem, place: Place) -> Solution:
        return Solution(self.table.readers[place](subproblem), (subproblem,))

    def _search(self, search: Search, subproblem: Subproblem, parent_rng: Random) -> Solution:
        self.run.check()
        # Each search has a stream of its own, so that the rounds it leaves out change no other's draws.
        seed = parent_rng.getrandbits(64)
        oracle = self.backend.oracle(search, subproblem)
        if oracle.nothing_marked(INFINITE):
            return NOTHING
        rng = Random(seed)
        run_round = partial(
            oracle.measure, rng=rng, evaluate=partial(self._evaluate, search, subproblem, rng)
        )
        return find(search.rounds, run_round, rng, oracle.nothing_marked)

    def _order(self, solution: Solution) -> list[int] | None:
        if solution.value >= INFINITE:
            return None
        return [job for piece in solution.pieces for job in self.table.order(piece)]
