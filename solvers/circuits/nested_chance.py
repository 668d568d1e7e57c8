"""The exact chance that a nested run measures each split, where its inner searches may err."""

import itertools
import math
from collections import Counter
from functools import cache

import numpy as np

from problems.models import INFINITE, members
from problems.recurrences import Split, Subproblem
from solvers.circuits.requested import RequestedCircuit
from solvers.circuits.side_tables import subsets_by_rank
from solvers.hybrid.plan import Search
from solvers.hybrid.simulator.counted_oracles import hit_probability


def every_split(requested: RequestedCircuit, search: Search, jobs: int) -> list[Split]:
    shape = requested.recurrence.dimensions.boundary_shape_in(search.size, search.first)
    boundaries = itertools.product(*map(range, shape))
    firsts = subsets_by_rank(list(members(jobs)), search.first)
    return list(itertools.starmap(Split, itertools.product(firsts, boundaries)))


def measuring_chances(requested: RequestedCircuit) -> dict[Split, float]:
    """For two levels. A split that is marked only with some chance turns within a plane of its own."""
    recurrence, top, whole = requested.recurrence, requested.search, requested.subproblem

    @cache
    def found(search: Search | None, part: Subproblem) -> dict[int, float]:
        """The chance of each value that a part's search ends with."""
        if search is None:
            return {requested.read(part): 1.0}
        values = [
            recurrence.combine(part, one, requested.read) for one in every_split(requested, search, part.jobs)
        ]
        counts = Counter(0 if search.kind == "existence" and value < INFINITE else value for value in values)
        held = {value: count / len(values) for value, count in counts.items()}
        held = held if search.rounds.first_draws else {INFINITE: 1.0}
        for iterations in requested.inner[search]:
            for best, chance in list(held.items()):
                better = {value: count for value, count in counts.items() if value < best}
                hit = chance * hit_probability(below := sum(better.values()), len(values), iterations)
                held[best] -= hit
                held |= {value: held.get(value, 0) + hit * count / below for value, count in better.items()}
        return held

    def marking(split: Split, answers: tuple[int, ...] = ()) -> float:
        """What the second part is asked may depend on the first one's answer."""
        asked: list[Subproblem] = []

        def answer(part: Subproblem) -> int:
            asked.append(part)
            return (*answers, INFINITE, INFINITE)[len(asked) - 1]

        value = recurrence.combine(whole, split, answer)
        if len(asked) <= len(answers):
            return float(value < requested.threshold)
        outcomes = found(top.parts[len(answers)], asked[len(answers)]).items()
        return sum(chance * marking(split, (*answers, value)) for value, chance in outcomes)

    splits = every_split(requested, top, whole.jobs)
    marked = np.array(list(map(marking, splits))).clip(0, 1)
    keep, turn = 1 - 2 * marked, 2 * np.sqrt(marked * (1 - marked))
    clean, leaked = np.full(len(splits), 1 / math.sqrt(len(splits))), np.zeros(len(splits))
    for _ in range(requested.request.iterations):
        clean, leaked = keep * clean + turn * leaked, turn * clean - keep * leaked
        clean -= 2 * clean.mean()
    return dict(zip(splits, (clean**2 + leaked**2).tolist(), strict=True))
