"""Reading a classical table at an address in superposition, under four models of memory."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from problems.errors import require_choice
from solvers.circuits.blocks.block import BARRIER, Gate, Primitive, Register, bits_for, ones
from solvers.circuits.blocks.cost import GateCounts, serial
from solvers.circuits.blocks.logic import controlled_swaps
from solvers.contract import Unsupported


@dataclass(frozen=True)
class Read(Primitive):
    """Ports: an address, and a zero register whose first `bits` qubits take the word.

    An address past the end gives some word of no meaning, and still leaves the scratch at zero.
    """

    words: int
    bits: int
    # It is called only when the gates are written.
    contents: Callable[[], Sequence[int]]
    step = "table read"

    @property
    def ports(self) -> tuple[int, ...]:
        return (bits_for(self.words), self.bits)

    @property
    def qram_bits(self) -> int:
        """The memory that the model assumes beside the circuit's qubits."""
        return 0

    def write(self, *registers: Register) -> Iterator[Gate]:
        raise Unsupported(f"{self.name} memory is a cost model only; circuits are built with qrom or qroam")


def _unary_iteration(
    words: Sequence[int], address: Register, word: Register, scratch: Register
) -> list[Gate]:
    """Walk the tree of addresses, with one AND at each fork below the first."""
    gates: list[Gate] = []

    def visit(active: int, place: int, first: int) -> None:
        while place >= 0 and first + (1 << place) >= len(words):
            place -= 1
        if place < 0:
            gates.extend(("cx", active, qubit) for qubit in ones(word, words[first]))
            return
        bit, branch = address[place], scratch[place]
        gates.extend((("x", bit), ("and", active, bit, branch), ("x", bit)))
        visit(branch, place - 1, first)
        gates.append(("cx", active, branch))
        visit(branch, place - 1, first + (1 << place))
        gates.append(("unand", active, bit, branch))

    if not address:
        return [("x", qubit) for qubit in ones(word, words[0])]
    top = len(address) - 1
    for first in (0, 1 << top):
        gates.append(("x", address[top]))
        visit(address[top], top - 1, first)
    return gates


class Qrom(Read):
    """Unary iteration (Babbush et al. 2018)."""

    @property
    def scratch(self) -> int:
        return max(0, bits_for(self.words) - 1)

    @property
    def gate_counts(self) -> GateCounts:
        forks = max(0, self.words - 2)
        return serial(forks, forks)._replace(reads=1)

    def write(self, *registers: Register) -> Iterator[Gate]:
        return iter(_unary_iteration(self.contents(), *registers))


class Qroam(Read):
    """Reads a row of words, then swaps the wanted one to the front (Berry et al. 2019).

    The rest of the row stays in the second port until the read is undone.
    """

    @cached_property
    def row_bits(self) -> int:
        """lg of the words in a row: the choice with the fewest Toffolis, which lies near √(words / bits)."""
        near = bits_for(self.words // self.bits + 1) // 2
        choices = range(max(0, near - 2), min(near + 2, bits_for(self.words)) + 1)
        return min(choices, key=lambda row_bits: self._gate_counts(row_bits).toffolis)

    def _gate_counts(self, row_bits: int) -> GateCounts:
        forks = max(0, -(-self.words >> row_bits) - 2)
        return serial(forks, forks, self.bits * ((1 << row_bits) - 1))

    @property
    def ports(self) -> tuple[int, ...]:
        return (bits_for(self.words), self.bits << self.row_bits)

    @property
    def scratch(self) -> int:
        return max(0, bits_for(self.words) - self.row_bits - 1)

    @property
    def gate_counts(self) -> GateCounts:
        return self._gate_counts(self.row_bits)._replace(reads=1)

    def write(self, *registers: Register) -> Iterator[Gate]:
        address, row, scratch = registers
        words, length = self.contents(), 1 << self.row_bits
        rows = [
            sum(word << place * self.bits for place, word in enumerate(words[first : first + length]))
            for first in range(0, self.words, length)
        ]
        yield from _unary_iteration(rows, address[self.row_bits :], row, scratch)
        for place in reversed(range(self.row_bits)):
            half = self.bits << place
            yield BARRIER
            yield from controlled_swaps(address[place], row[:half], row[half : 2 * half])


class Ideal(Read):
    """The paper's QRAM: no gates, and a depth of lg N."""

    @property
    def gate_counts(self) -> GateCounts:
        return GateCounts(depth=bits_for(self.words), reads=1)

    @property
    def qram_bits(self) -> int:
        return self.words * self.bits


class BucketBrigade(Read):
    """Di Matteo, Gheorghiu and Mosca 2020, with one routing of the address shared by a word's cells."""

    @property
    def scratch(self) -> int:
        return 8 * self.words * self.bits

    @property
    def gate_counts(self) -> GateCounts:
        routing = 2 * max(0, self.words - 2)
        depth = max(1, 2 * bits_for(self.words) - 1)
        return GateCounts(plain_toffolis=routing + self.words * self.bits, depth=depth, reads=1)


MEMORIES: dict[str, type[Read]] = {
    "ideal": Ideal,
    "bucket-brigade": BucketBrigade,
    "qrom": Qrom,
    "qroam": Qroam,
}


def memory_named(name: object) -> type[Read]:
    return MEMORIES[require_choice("memory", name, MEMORIES)]
