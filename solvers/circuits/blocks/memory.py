"""Reading a classical table at an address in superposition, under four models of memory."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from problems.support.errors import require_choice
from solvers.circuits.blocks.block import BARRIER, Gate, Primitive, Register, bits_for, ones
from solvers.circuits.blocks.cost import GateCounts, serial
from solvers.circuits.blocks.logic import controlled_swaps
from solvers.contract import Unsupported


@dataclass(frozen=True)
class Read(Primitive):
    """Ports: an address, and a zero register whose first `bits` qubits take the word.

    The address is a number below `length`, and above it the coordinates of `shape`, the last one lowest. Each
    has qubits of its own, so there are gaps. An address in a gap gives some word of no meaning, and still
    leaves the scratch at zero.
    """

    length: int
    bits: int
    # This gives the words in the order of their addresses. It is called only when the gates are written.
    contents: Callable[[], Sequence[int]]
    shape: tuple[int, ...] = ()
    step = "table read"

    @cached_property
    def _axes(self) -> list[int]:
        return [values for values in (self.length, *reversed(self.shape)) if values > 1] or [1]

    @cached_property
    def words(self) -> int:
        return math.prod(self._axes)

    @cached_property
    def address_bits(self) -> int:
        return sum(map(bits_for, self._axes))

    @property
    def cells(self) -> int:
        """The words, and the gaps between them."""
        return self._axes[-1] << self.address_bits - bits_for(self._axes[-1])

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.address_bits, self.bits)

    @property
    def qram_bits(self) -> int:
        """The memory that the model assumes beside the circuit's qubits."""
        return 0

    def write(self, *registers: Register) -> Iterable[Gate]:
        raise Unsupported(f"{self.name} memory is a cost model only; circuits are built with qrom or qroam")

    def _by_address(self) -> dict[int, int]:
        addresses = [0]
        for values in reversed(self._axes):
            addresses = [high << bits_for(values) | low for high in addresses for low in range(values)]
        return dict(zip(addresses, self.contents(), strict=True))


def _unary_iteration(
    words: Mapping[int, int], address: Register, word: Register, scratch: Register
) -> list[Gate]:
    """Walk the tree of the addresses that have words, with one AND at each fork below the first."""
    gates: list[Gate] = []
    addresses = list(words)

    def fork(begin: int, end: int) -> tuple[int, int]:
        """The highest bit at which these addresses differ, and the first of them that has it set."""
        place = (addresses[begin] ^ addresses[end - 1]).bit_length() - 1
        return place, bisect_left(addresses, addresses[end - 1] >> place << place, begin, end)

    def visit(active: int, begin: int, end: int) -> None:
        if end - begin == 1:
            gates.extend([("cx", active, qubit) for qubit in ones(word, words[addresses[begin]])])
            return
        place, middle = fork(begin, end)
        bit, branch = address[place], scratch[place]
        gates.extend((("x", bit), ("and", active, bit, branch), ("x", bit)))
        visit(branch, begin, middle)
        gates.append(("cx", active, branch))
        visit(branch, middle, end)
        gates.append(("unand", active, bit, branch))

    if not address:
        return [("x", qubit) for qubit in ones(word, words[0])]
    top, middle = fork(0, len(addresses))
    for begin, end in ((0, middle), (middle, len(addresses))):
        gates.append(("x", address[top]))
        visit(address[top], begin, end)
    return gates


class Qrom(Read):
    """Unary iteration (Babbush et al. 2018). It skips the gaps."""

    @property
    def scratch(self) -> int:
        return max(0, self.address_bits - 1)

    @property
    def gate_counts(self) -> GateCounts:
        forks = max(0, self.words - 2)
        return serial(forks, forks)._replace(reads=1)

    def write(self, *registers: Register) -> list[Gate]:
        return _unary_iteration(self._by_address(), *registers)


class Qroam(Read):
    """Reads a row of words, then swaps the wanted one to the front (Berry et al. 2019).

    The rest of the row stays in the second port until the read is undone.
    """

    @cached_property
    def row_bits(self) -> int:
        """lg of the words in a row: the choice with the fewest Toffolis, which lies near √(words / bits)."""
        near = bits_for(self.words // self.bits + 1) // 2
        choices = range(max(0, near - 2), min(near + 1 + len(self._axes), self.address_bits) + 1)
        return min(choices, key=lambda row_bits: self._gate_counts(row_bits).toffolis)

    def _gate_counts(self, row_bits: int) -> GateCounts:
        rows, left = 1, row_bits
        for values in self._axes:
            rows, left = rows * -(-values >> left), max(0, left - bits_for(values))
        forks = max(0, rows - 2)
        return serial(forks, forks, self.bits * ((1 << row_bits) - 1))

    @property
    def ports(self) -> tuple[int, ...]:
        return (self.address_bits, self.bits << self.row_bits)

    @property
    def scratch(self) -> int:
        return max(0, self.address_bits - self.row_bits - 1)

    @property
    def gate_counts(self) -> GateCounts:
        return self._gate_counts(self.row_bits)._replace(reads=1)

    def write(self, *registers: Register) -> Iterator[Gate]:
        address, row, scratch = registers
        rows: dict[int, int] = defaultdict(int)
        for at, word in self._by_address().items():
            rows[at >> self.row_bits] |= word << at % (1 << self.row_bits) * self.bits
        yield from _unary_iteration(rows, address[self.row_bits :], row, scratch)
        for place in reversed(range(self.row_bits)):
            half = self.bits << place
            yield BARRIER
            yield from controlled_swaps(address[place], row[:half], row[half : 2 * half])


class Ideal(Read):
    """The paper's QRAM: no gates, and a depth of lg N."""

    @property
    def gate_counts(self) -> GateCounts:
        return GateCounts(depth=self.address_bits, reads=1)

    @property
    def qram_bits(self) -> int:
        return self.cells * self.bits


class BucketBrigade(Read):
    """Di Matteo, Gheorghiu and Mosca 2020, with one routing of the address shared by a word's cells."""

    @property
    def scratch(self) -> int:
        return 8 * self.cells * self.bits

    @property
    def gate_counts(self) -> GateCounts:
        routing = 2 * max(0, self.cells - 2)
        depth = max(1, 2 * self.address_bits - 1)
        return GateCounts(plain_toffolis=routing + self.cells * self.bits, depth=depth, reads=1)


MEMORIES: dict[str, type[Read]] = {
    "ideal": Ideal,
    "bucket-brigade": BucketBrigade,
    "qrom": Qrom,
    "qroam": Qroam,
}


def memory_named(name: object) -> type[Read]:
    return MEMORIES[require_choice("memory", name, MEMORIES)]
