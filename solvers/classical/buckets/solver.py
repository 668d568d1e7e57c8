"""The `buckets` solver: find the best cut of all jobs, and then order its two sides in the same way."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from problems.instance import Instance
from problems.models import members
from problems.recurrences import Recurrence, recurrence_of
from solvers.classical.bisection import least_objective
from solvers.classical.buckets.memory import fitting_scheme, offer
from solvers.classical.buckets.pieces import Cut, Piece, Solved, Stretch, early_choices, solve_piece
from solvers.classical.buckets.scheme import Scheme, fastest, serves
from solvers.contract import Outcome, TooLarge, Unsupported, proved
from solvers.kernels.job_matrix import require_mask
from solvers.kernels.passes import passes_for
from solvers.run import Run

# While the order is recovered, a stretch of up to this many jobs is not worth sending to a cluster.
_LOCAL_JOBS = 20


def _solve_apart(threads: int, limit: int | None, piece: Piece, free: int) -> tuple[Solved, int]:
    """On a cluster's worker, which has `free` bytes. Returns the peak of memory too."""
    with Run(threads=threads, memory_limit=min(free, limit or free)) as run:
        word_bytes = passes_for(piece.recurrence, run).word_bytes
        fitting_scheme(len(piece.stretch.jobs), len(piece.early), word_bytes, run.memory_limit)
        solved = solve_piece(piece, run)
    return solved, run.peak_bytes


class _Search:
    def __init__(self, recurrence: Recurrence, scheme: Scheme, run: Run) -> None:
        self._recurrence, self._scheme, self._run = recurrence, scheme, run
        self._everything = Stretch(tuple(range(scheme.n)))
        self.passes = recurrence.dpas_passes(recurrence.dimensions)
        self.operations = self.recovery_operations = self.words = self.peak_bytes_apart = self._done = 0

    def best_order(self, infinite: int) -> tuple[list[int] | None, int]:
        if not self._recurrence.scans_objective:
            cut = self._best_cut(0)
            return self._order(self._everything, cut, 0) if cut.worth < infinite else None, cut.worth
        optimum, found = (
            least_objective(self.passes, self._fitting_cut) if self.passes > 1 else self._one_way(infinite)
        )
        return self._order(self._everything, found, optimum) if found else None, optimum

    def _fitting_cut(self, objective: int) -> Cut | None:
        cut = self._best_cut(objective)
        return cut if cut.worth <= 0 else None

    def _one_way(self, infinite: int) -> tuple[int, Cut | None]:
        """A backward pass would need a scan, so only the best piece gets one, at the optimum."""
        best = self._best_cut(self._recurrence.dimensions.costs - 1, is_one_way=True)
        if best.worth >= infinite:
            return 0, None
        optimum = self._recurrence.objective_at(best.worth)
        piece = Piece(self._recurrence, optimum, self._everything, (*members(best.first),))
        return optimum, self._recovered([piece], self._scheme.n)

    def _best_cut(self, objective: int, is_one_way: bool = False) -> Cut:
        cut, operations = self._least(
            self._pieces(objective, self._everything, self._scheme, is_one_way), True
        )
        self.operations += operations
        return cut

    def _recovered(self, pieces: Iterable[Piece], n: int) -> Cut:
        cut, operations = self._least(pieces, n > _LOCAL_JOBS)
        self.recovery_operations += operations
        return cut

    def _pieces(
        self, objective: int, stretch: Stretch, scheme: Scheme, is_one_way: bool = False
    ) -> Iterator[Piece]:
        choices = early_choices(stretch, scheme.pinned)
        return (Piece(self._recurrence, objective, stretch, early, is_one_way) for early in choices)

    def _least(self, pieces: Iterable[Piece], may_spread: bool) -> tuple[Cut, int]:
        """The best cut of these pieces, and their operations."""
        best, operations = None, 0
        for solved in self._apart(pieces) if self._run.cluster and may_spread else self._here(pieces):
            best, operations = min(best or solved.cut, solved.cut), operations + solved.operations
            self.words = max(self.words, solved.words)
        assert best is not None
        return best, operations

    def _here(self, pieces: Iterable[Piece]) -> Iterator[Solved]:
        return (solve_piece(piece, self._run, self._advance) for piece in pieces)

    def _apart(self, pieces: Iterable[Piece]) -> Iterator[Solved]:
        cluster = self._run.cluster
        assert cluster
        work = partial(_solve_apart, cluster.threads, cluster.memory_limit)
        for solved, peak_bytes in cluster.map(work, pieces, self._run.check):
            self.peak_bytes_apart = max(self.peak_bytes_apart, peak_bytes)
            self._advance(solved.operations)
            yield solved

    def _advance(self, operations: int) -> None:
        self._done += operations
        self._run.progress(min(1.0, self._done / (self.passes * self._scheme.operations)))

    def _order(self, stretch: Stretch, cut: Cut, objective: int) -> list[int]:
        """Each side of the cut is a smaller problem of the same kind, and takes no more words."""
        order: list[int] = []
        for part in stretch.parts(cut):
            if (n := len(part.jobs)) < 2:
                order += part.jobs
                continue
            scheme = fastest(n, lambda one: one.words <= self._scheme.words)
            assert scheme, "fewer jobs with as many pinned take fewer words"
            order += self._order(part, self._recovered(self._pieces(objective, part, scheme), n), objective)
        return order


def _served_recurrence(instance: Instance) -> Recurrence:
    recurrence = recurrence_of(instance, is_lean=True)
    if not serves(recurrence.dimensions):
        raise Unsupported(
            f"buckets keeps one number for each set of {instance.definition.items}, and this instance of "
            f"{instance.problem} needs a row of them",
            ("dpas",),
        )
    require_mask(instance.n)
    return recurrence


def offer_for(instance: Instance, run: Run) -> str | None:
    """Words for a refusal of `dpas`, if this solver would take the instance within the run's memory."""
    try:
        recurrence = _served_recurrence(instance)
    except (Unsupported, TooLarge):
        return None
    return offer(recurrence.dimensions, passes_for(recurrence, run).word_bytes, run.memory_limit, run.threads)


def solve(instance: Instance, run: Run) -> Outcome:
    recurrence, cluster = _served_recurrence(instance), run.cluster
    passes = passes_for(recurrence, run)
    limit, workers = (cluster.least_memory(run.check), cluster.workers) if cluster else (run.memory_limit, 1)
    scheme = fitting_scheme(instance.n, run.options.get("pinned"), passes.word_bytes, limit, workers)
    search = _Search(recurrence, scheme, run)
    order, cost = search.best_order(passes.infinite)
    run.peak_bytes = max(run.peak_bytes, search.peak_bytes_apart)
    counts = {
        "pieces": scheme.pieces,
        "passes": search.passes,
        "recovery_operations": search.recovery_operations,
    }
    options = {"pinned": scheme.pinned, "recurrence": recurrence.dimensions.recurrence}
    outcome = proved(order, cost, search.operations, search.words, **counts)
    return replace(outcome, options=options | ({"workers": workers} if cluster else {}))
