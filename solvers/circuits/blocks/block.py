"""One description of a circuit, from which it is both built and counted.

A block acts on its ports, and then on scratch qubits that it takes and leaves at zero. Numbers are held
with the lowest bit first.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import Any, ClassVar, NamedTuple

from solvers.circuits.blocks.cost import Cost, GateCounts, Steps, merged

Register = Sequence[int]

# A gate is a name and its qubits, the target last. "and" is a Toffoli onto a zero, and "unand" one that
# restores it. A rotation has its angle after the qubit, and "barrier" ends a layer. The rest are x, z, h, cx,
# cz and ccx.
Gate = tuple[Any, ...]

BARRIER = ("barrier",)
ROTATIONS = ("ry", "p")
_INVERSE_NAMES = {"and": "unand", "unand": "and"}


def bits_for(values: int) -> int:
    """The qubits that hold 0 to values − 1."""
    return (values - 1).bit_length()


def ones(register: Register, value: int) -> Iterator[int]:
    """The qubits of a register at which a constant has a 1."""
    return (qubit for place, qubit in enumerate(register) if value >> place & 1)


def cut(register: Register, widths: Sequence[int]) -> tuple[Register, ...]:
    return tuple(register[low:high] for low, high in pairwise(accumulate(widths, initial=0)))


def packed(values: tuple[int, ...], widths: tuple[int, ...]) -> int:
    """Numbers side by side, the first lowest."""
    result = 0
    for value, bits in zip(reversed(values), reversed(widths), strict=True):
        result = result << bits | value
    return result


def unpacked(value: int, widths: tuple[int, ...]) -> tuple[int, ...]:
    places = accumulate(widths, initial=0)
    return tuple(value >> place & (1 << bits) - 1 for bits, place in zip(widths, places, strict=False))


def inverted(gates: Sequence[Gate]) -> list[Gate]:
    return [
        (*gate[:2], -gate[2]) if gate[0] in ROTATIONS else (_INVERSE_NAMES.get(gate[0], gate[0]), *gate[1:])
        for gate in reversed(gates)
    ]


class Block(ABC):
    @property
    @abstractmethod
    def ports(self) -> tuple[int, ...]:
        """The width of each register."""

    @property
    @abstractmethod
    def scratch(self) -> int: ...

    @property
    @abstractmethod
    def steps(self) -> Steps: ...

    @property
    def name(self) -> str:
        return type(self).__name__

    @property
    def qubits(self) -> int:
        return sum(self.ports) + self.scratch

    @property
    def cost(self) -> Cost:
        return Cost(self.qubits, self.steps)

    @property
    @abstractmethod
    def gate_count(self) -> int:
        """Gates of every kind. Loading constants takes most of them, so this needs the data."""

    @cached_property
    def registers(self) -> list[range]:
        """The ports, as positions among the block's own qubits."""
        return [range(*ends) for ends in pairwise(accumulate(self.ports, initial=0))]


class Primitive(Block):
    """A block that is written gate by gate, and states its cost as a closed form."""

    # A breakdown lists the block under this step, unless its caller says otherwise.
    step: str

    @property
    @abstractmethod
    def gate_counts(self) -> GateCounts: ...

    @abstractmethod
    def write(self, *registers: Register) -> Iterable[Gate]:
        """The gates on the ports, followed by the scratch register."""

    @property
    def scratch(self) -> int:
        return 0

    @cached_property
    def steps(self) -> Steps:
        return {self.step: self.gate_counts}

    @cached_property
    def gates(self) -> list[Gate]:
        first = sum(self.ports)
        return list(self.write(*self.registers, range(first, first + self.scratch)))

    @cached_property
    def gate_count(self) -> int:
        return len(self.gates) - self.gates.count(BARRIER)

    @cached_property
    def inverse_gates(self) -> list[Gate]:
        return inverted(self.gates)


@dataclass(frozen=True)
class OnWords(Primitive):
    """Its ports are `controls` single qubits, and then `words` registers of one width."""

    bits: int
    controls: ClassVar[int] = 0
    words: ClassVar[int] = 1

    @property
    def ports(self) -> tuple[int, ...]:
        return (1,) * self.controls + (self.bits,) * self.words


class Call(NamedTuple):
    """One block used by another."""

    block: Block
    registers: tuple[Register, ...]
    first_scratch: int
    step: str | None = None
    inverse: bool = False

    @property
    def qubits(self) -> list[int]:
        scratch = range(self.first_scratch, self.first_scratch + self.block.scratch)
        return list(chain(*self.registers, scratch))


class CircuitBuilder:
    """Where a composite block takes its scratch registers and lists its calls."""

    def __init__(self, taken: int) -> None:
        self.calls: list[Call] = []
        self.named: list[tuple[str, range]] = []
        self.width = self._taken = taken

    def new(self, bits: int, name: str) -> range:
        register = range(self._taken, self._taken + bits)
        self.named.append((name, register))
        self._taken += bits
        self.width = max(self.width, self._taken)
        return register

    def fitted(self, register: Register, bits: int) -> Register:
        """The register cut, or padded with zeros, to this width."""
        missing = bits - len(register)
        return (*register, *self.new(missing, "padding")) if missing > 0 else register[:bits]

    def apply(
        self, block: Block, *registers: Register, step: str | None = None, inverse: bool = False
    ) -> None:
        self.calls.append(Call(block, registers, self._taken, step, inverse))
        self.width = max(self.width, self._taken + block.scratch)

    def undo(self, calls: Sequence[Call]) -> None:
        """Run calls backwards. Registers taken since then must be back at zero by their turn."""
        self.calls += [Call(*call[:-1], not call.inverse) for call in reversed(calls)]


class Composite(Block):
    """A block made of others. Its cost is the sum of their formulas; no gate is written to find it."""

    port_names: tuple[str, ...]

    @abstractmethod
    def describe(self, builder: CircuitBuilder, *registers: Register) -> None: ...

    @cached_property
    def builder(self) -> CircuitBuilder:
        builder = CircuitBuilder(sum(self.ports))
        self.describe(builder, *self.registers)
        return builder

    @property
    def scratch(self) -> int:
        return self.builder.width - sum(self.ports)

    @cached_property
    def steps(self) -> Steps:
        return merged(
            (step or own_step, gate_counts.inverse() if inverse else gate_counts)
            for block, _, _, step, inverse in self.builder.calls
            for own_step, gate_counts in block.steps.items()
        )

    @cached_property
    def gate_count(self) -> int:
        return sum(call.block.gate_count for call in self.builder.calls)


def primitives(
    block: Block, qubits: Register, inverse: bool = False
) -> Iterator[tuple[list[Gate], Register]]:
    """The gates of each primitive in running order, with the qubits that its positions stand for."""
    if isinstance(block, Primitive):
        yield block.inverse_gates if inverse else block.gates, qubits
        return
    assert isinstance(block, Composite)
    for call in reversed(block.builder.calls) if inverse else block.builder.calls:
        yield from primitives(call.block, [qubits[place] for place in call.qubits], inverse != call.inverse)
