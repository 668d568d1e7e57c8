"""One search of one known subproblem, as a circuit that loads only the entries that its splits read."""

import itertools
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from problems.models import members
from problems.recurrences import Recurrence, Solve, Split, Subproblem
from solvers.circuits.blocks.block import unpacked
from solvers.circuits.blocks.memory import Qrom, Read
from solvers.circuits.grover.lookup import Lookup
from solvers.circuits.grover.oracle import SearchLevel
from solvers.circuits.grover.searches import GroverRun
from solvers.circuits.rules import rule_for
from solvers.circuits.side_tables import SideTables, subsets_by_rank
from solvers.circuits.simulation.classical import DirtyQubit, bit_rows, run_classically
from solvers.circuits.sizes import JobConstants, Sizes


def every_index(level: SearchLevel) -> NDArray[np.int64]:
    """The values of the index register that stand for a split, in rising order."""
    indices = np.array(subsets_by_rank(range(level.size), level.first), dtype=np.int64)
    places = itertools.accumulate(level.index_bits)
    for values, place in zip(level.boundary_shape, places, strict=False):
        indices = np.add.outer(np.arange(values) << place, indices).ravel()
    return indices


def flipped_by_oracle(
    level: SearchLevel, subproblem: Subproblem, threshold: int, check: Callable[[], None] = lambda: None
) -> NDArray[np.bool_]:
    """Run the oracle's gates on `every_index` at once. Raises DirtyQubit if it changes anything but signs."""
    indices = every_index(level)
    inputs: list[int | NDArray[np.int64]] = [
        level.encoded_subproblem(subproblem),
        indices,
        0,
        level.encoded(threshold),
    ]
    ports = zip(inputs, level.mark.ports, strict=True)
    rows = np.concatenate([bit_rows(values, bits, len(indices)) for values, bits in ports])
    outputs = run_classically(level.mark, rows, check)
    if not np.array_equal(outputs.bits, rows):
        raise DirtyQubit("the oracle changes its inputs")
    return outputs.flipped


class SlicedSearch:
    """The circuit's jobs are the subproblem's. `reads` give the first part's entries and the second's."""

    def __init__(
        self,
        recurrence: Recurrence,
        subproblem: Subproblem,
        first: int,
        reads: tuple[Solve, Solve],
        memory: type[Read] = Qrom,
    ) -> None:
        self.subproblem = subproblem
        self._chosen = chosen = list(members(subproblem.jobs))
        jobs = JobConstants.of(recurrence.model, chosen)
        rule = rule_for(Sizes.of(recurrence, jobs), jobs)
        early, late = rule.slices(subproblem, dict(zip(chosen, jobs.times, strict=True)).__getitem__)
        self.lookups = (
            Lookup(early, chosen, first, memory, reads[0]),
            Lookup(late, chosen, len(chosen) - first - recurrence.pivots, memory, reads[1]),
        )
        self.level = SearchLevel(rule, len(chosen), first, self.lookups, SideTables(len(chosen), memory))

    @cached_property
    def indices(self) -> NDArray[np.int64]:
        return every_index(self.level)

    def run(self, threshold: int, iterations: int) -> GroverRun:
        return GroverRun(self.level, iterations, self.level.encoded_subproblem(self.subproblem), threshold)

    def split_at(self, index: int) -> Split:
        pattern, *boundary = unpacked(index, self.level.index_bits)
        return Split(sum(1 << self._chosen[place] for place in members(pattern)), tuple(boundary))
