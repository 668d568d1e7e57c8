"""Seeded draws that are the same on every machine and in every release."""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

_Item = TypeVar("_Item")

# A family returns the "jobs" of the JSON form, and its "precedence" if it has any.
Content = dict[str, Any]


@dataclass
class Draws:
    """A generator's arguments and its stream. Python promises a stable stream for `random()` alone."""

    n: int
    seed: int
    p_max: int
    w_max: int
    machines: int
    parameters: Mapping[str, float]
    _stream: random.Random = field(init=False)

    def __post_init__(self) -> None:
        self._stream = random.Random(self.seed)

    def chance(self, probability: float) -> bool:
        return self._stream.random() < probability

    def integer(self, low: float, high: float) -> int:
        """Uniform on the whole numbers from ⌈low⌉ to ⌊high⌋, or ⌈low⌉ if there are none."""
        least = math.ceil(low)
        return least + int(self._stream.random() * max(1, math.floor(high) - least + 1))

    def shuffled(self, items: list[_Item]) -> list[_Item]:
        return sorted(items, key=lambda item: self._stream.random())

    def rising(self, count: int, top: int) -> list[int]:
        """Distinct numbers up to `top`, or to `count` if that is more: one from each of `count` bands."""
        top = max(top, count)
        return [self.integer(band * top // count + 1, (band + 1) * top // count) for band in range(count)]

    def weighted_jobs(self) -> list[dict[str, Any]]:
        return [{"p": self.integer(1, self.p_max), "w": self.integer(1, self.w_max)} for _ in range(self.n)]

    def relabelled(self, jobs: list[dict[str, Any]], arcs: list[tuple[int, int]] | None = None) -> Content:
        """Shuffle the jobs, so that their order in the file gives nothing away and breaks an arc."""
        order = self.shuffled(list(range(len(jobs))))
        if arcs is None:
            return {"jobs": [jobs[job] for job in order]}
        places = {job: place for place, job in enumerate(order, 1)}
        if arcs and all(places[before] < places[after] for before, after in arcs):
            order.reverse()
            places = {job: place for place, job in enumerate(order, 1)}
        precedence = [[places[before], places[after]] for before, after in arcs]
        return {"jobs": [jobs[job] for job in order], "precedence": precedence}
