"""Whether one machine can keep every job within its window, by Carlier's branch and bound."""

import heapq
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

from problems.models import SingleMachine, members


class Windows(NamedTuple):
    release: list[int]
    deadline: list[int]


class Machine:
    """The jobs' times and arcs. Its methods take windows that `narrowed` has fitted to the arcs."""

    def __init__(self, jobs: SingleMachine) -> None:
        self.p = jobs.p
        before = {job: list(members(mask)) for job, mask in enumerate(jobs.filled.predecessors)}
        in_order = list(TopologicalSorter(before).static_order())
        self._arcs = [(early, late) for late in in_order for early in before[late]]
        # Among jobs of no length, only this keeps an arc.
        self._rank = {job: place for place, job in enumerate(in_order)}

    def narrowed(self, release: Sequence[int], deadline: Sequence[int]) -> Windows:
        windows = Windows(list(release), list(deadline))
        for early, late in self._arcs:
            windows.release[late] = max(windows.release[late], windows.release[early] + self.p[early])
        for early, late in reversed(self._arcs):
            windows.deadline[early] = min(windows.deadline[early], windows.deadline[late] - self.p[late])
        return windows

    def _by_urgency(self, windows: Windows, may_interrupt: bool) -> Iterator[tuple[int, int]]:
        """Each job and its end, where the machine always takes the released job with the nearest deadline."""
        release, deadline = windows
        coming = sorted(range(len(release)), key=release.__getitem__, reverse=True)
        left, time = list(self.p), 0
        ready: list[tuple[int, int, int]] = []
        while coming or ready:
            if not ready:
                time = max(time, release[coming[-1]])
            while coming and release[coming[-1]] <= time:
                job = coming.pop()
                heapq.heappush(ready, (deadline[job], self._rank[job], job))
            job = ready[0][2]
            if may_interrupt and coming and time + left[job] > release[coming[-1]]:
                left[job] -= release[coming[-1]] - time
                time = release[coming[-1]]
            else:
                heapq.heappop(ready)
                time += left[job]
                yield job, time

    def fits_with_interruptions(self, windows: Windows) -> bool:
        """Jackson's rule settles that, and no schedule fits without it."""
        return all(end <= windows.deadline[job] for job, end in self._by_urgency(windows, True))

    def greedy(self, windows: Windows) -> dict[int, int]:
        """Schrage's schedule, as each job's end in the order of work."""
        return dict(self._by_urgency(windows, False))

    def branches(self, windows: Windows, ends: dict[int, int]) -> list[Windows]:
        """Narrower windows, one of which holds any schedule that fits. `ends` is `greedy`, with a late job.

        Some less urgent job held up a run of jobs that ends with the latest one. Unless it goes before or
        after that whole run, the run is late again.
        """
        (release, deadline), order, p = windows, list(ends), self.p
        last = max(range(len(order)), key=lambda at: ends[order[at]] - deadline[order[at]])
        due, first = deadline[order[last]], last
        while first and ends[order[first - 1]] + p[order[first]] == ends[order[first]]:
            if deadline[order[first - 1]] > due:
                break
            first -= 1
        else:
            return []
        critical, run = order[first - 1], order[first : last + 1]
        busy = sum(p[job] for job in run)
        later, sooner = list(release), list(deadline)
        later[critical], sooner[critical] = min(release[job] for job in run) + busy, due - busy
        return [self.narrowed(release, sooner), self.narrowed(later, deadline)]
