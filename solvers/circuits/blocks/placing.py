"""Placing a pattern's bits at the members of a set, by a butterfly of swaps (Hilewitz and Lee 2008).

A stage cuts the line of jobs into blocks of 2h. Before it, the bit for the set's kth member lies in that
member's block, at place k mod 2h. The stage moves it to the member's half of the block, at place k mod h.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from solvers.circuits.blocks.block import BARRIER, Gate, Primitive, Register, bits_for
from solvers.circuits.blocks.cost import GateCounts, serial
from solvers.circuits.blocks.logic import controlled_swaps


@dataclass(frozen=True)
class _Butterfly(Primitive):
    """The network for a set of exactly `size` among n jobs."""

    n: int
    size: int
    step = "place subset"

    @property
    def _halves(self) -> list[int]:
        return [1 << stage for stage in reversed(range(bits_for(self.n)))]

    def _middles(self, half: int) -> range:
        """Where each block's upper half begins, for the blocks that have jobs there."""
        return range(half, self.n, 2 * half)

    @cached_property
    def switches(self) -> int:
        return sum(len(self._middles(half)) * min(half, self.size) for half in self._halves)

    def _each_switch(self, half: int) -> Iterator[tuple[int, int]]:
        return ((middle, place) for middle in self._middles(half) for place in range(min(half, self.size)))


class SetSwitches(_Butterfly):
    """Ports: the set, and zeros that become the switches. It runs once for each inner search."""

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.n, self.switches)

    @property
    def scratch(self) -> int:
        return self.size

    @property
    def gate_counts(self) -> GateCounts:
        return serial(plain_toffolis=self.n * (self.size - 1))

    def write(self, *registers: Register) -> Iterator[Gate]:
        # The tally counts the members so far in unary. A switch is set by the parity of every hth bit of it.
        jobs, switches, tally = registers
        unset = iter(switches)
        settings: dict[int, list[Gate]] = defaultdict(list)
        for half in self._halves:
            for (middle, place), switch in zip(self._each_switch(half), unset, strict=False):
                settings[middle] += [("x", switch), *(("cx", bit, switch) for bit in tally[place::half])]
        for job, member in enumerate(jobs):
            yield from settings[job]
            yield from controlled_swaps(member, tally[:0:-1], tally[-2::-1])
            yield from (("cx", member, tally[0]), BARRIER)
        yield from (("x", bit) for bit in tally)


class Deposit(_Butterfly):
    """Ports: the switches, a line that begins with the pattern, and a zero for each switch's AND.

    The line's first n qubits end as the members that the pattern picks. The ANDs stay until it is undone.
    """

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.switches, 1 << bits_for(self.n), self.switches)

    @property
    def gate_counts(self) -> GateCounts:
        return GateCounts(ands=self.switches, depth=len(self._halves))

    def write(self, *registers: Register) -> Iterator[Gate]:
        switches, line, moves, _ = registers
        unused = zip(switches, moves, strict=True)
        for half in self._halves:
            for (middle, place), (switch, moved) in zip(self._each_switch(half), unused, strict=False):
                low, high = line[middle - half + place], line[middle + place]
                yield from (("cx", low, high), ("and", switch, high, moved), ("cx", low, high))
                yield from (("cx", moved, low), ("cx", moved, high))
            # Where the last block has no jobs in its upper half, every bit goes to the lower one.
            last = (self.n - 1) // (2 * half) * 2 * half
            if last + half >= self.n:
                yield from (("cx", line[place + half], line[place]) for place in range(last, last + half))
            yield BARRIER
