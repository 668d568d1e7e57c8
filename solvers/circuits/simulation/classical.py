"""Runs a block without rotations on many inputs at once. A qubit is a Python integer, one bit an input."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.circuits.blocks.block import Block, primitives


class DirtyQubit(AssertionError):
    """A circuit left something on a qubit that it must return to zero: a fault in the circuit."""


class Outputs(NamedTuple):
    # There is a row of zeros and ones for each qubit of the ports, and a column for each input.
    bits: NDArray[np.uint8]
    flipped: NDArray[np.bool_]


def bit_rows(values: int | NDArray[np.int64], bits: int, inputs: int) -> NDArray[np.uint8]:
    """A register's rows, from its number for each input, or from one number of any size for all."""
    rows = np.zeros((bits, inputs), dtype=np.uint8)
    for place in range(bits):
        rows[place] = values >> place & 1
    return rows


def _unpacked(wires: Sequence[int], inputs: int) -> NDArray[np.uint8]:
    size = (inputs + 7) // 8
    data = np.frombuffer(b"".join(wire.to_bytes(size, "little") for wire in wires), dtype=np.uint8)
    return np.unpackbits(data.reshape(len(wires), size), axis=1, count=inputs, bitorder="little")


def run_classically(
    block: Block, rows: NDArray[np.uint8], check: Callable[[], None] = lambda: None
) -> Outputs:
    """Raises DirtyQubit unless each AND lands on a zero, each undoing restores it, and scratch ends clean."""
    ports, inputs = rows.shape
    assert ports == sum(block.ports)
    state = [int.from_bytes(row.tobytes(), "little") for row in np.packbits(rows, axis=1, bitorder="little")]
    state += [0] * block.scratch
    everywhere, flipped = (1 << inputs) - 1, 0
    for gates, qubits in primitives(block, range(len(state))):
        check()
        wires = [state[qubit] for qubit in qubits]
        for gate in gates:
            name = gate[0]
            if name == "cx":
                wires[gate[2]] ^= wires[gate[1]]
            elif name == "x":
                wires[gate[1]] ^= everywhere
            elif name in ("and", "unand", "ccx"):
                before = wires[gate[3]]
                after = wires[gate[3]] = before ^ wires[gate[1]] & wires[gate[2]]
                if (before and name == "and") or (after and name == "unand"):
                    raise DirtyQubit(f"a gate tagged {name!r} in {block.name} meets a qubit that is not zero")
            elif name == "z":
                flipped ^= wires[gate[1]]
            elif name == "cz":
                flipped ^= wires[gate[1]] & wires[gate[2]]
            elif name != "barrier":
                raise ValueError(f"{block.name} has the gate {name!r}, which is not classical")
        for qubit, wire in zip(qubits, wires, strict=True):
            state[qubit] = wire
    if any(state[ports:]):
        raise DirtyQubit(f"{block.name} leaves its scratch qubits dirty")
    return Outputs(_unpacked(state[:ports], inputs), _unpacked([flipped], inputs)[0].astype(np.bool_))
