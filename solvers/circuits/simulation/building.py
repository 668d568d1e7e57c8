"""Blocks as Qiskit circuits."""

import cmath
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.circuit import Barrier, CircuitInstruction
from qiskit.circuit import Gate as QiskitGate
from qiskit.circuit.library import (
    CCXGate,
    CXGate,
    CZGate,
    DiagonalGate,
    HGate,
    PhaseGate,
    RYGate,
    XGate,
    ZGate,
)

from solvers.circuits.blocks.block import Block, Composite, Gate, Primitive, Register, primitives
from solvers.circuits.blocks.superposition import PhaseBelow

AND_LABEL, UNCOMPUTE_LABEL = "and", "unand"

_OPERATIONS = {
    "x": XGate(),
    "z": ZGate(),
    "h": HGate(),
    "cx": CXGate(),
    "cz": CZGate(),
    "ccx": CCXGate(),
    "and": CCXGate(label=AND_LABEL),
    "unand": CCXGate(label=UNCOMPUTE_LABEL),
}
_ROTATIONS = {"ry": RYGate, "p": PhaseGate}


def _append(circuit: QuantumCircuit, gates: Iterable[Gate], qubits: Register, barriers: bool = False) -> None:
    wires = [circuit.qubits[qubit] for qubit in qubits]
    # `_append` is Qiskit's documented fast path, for instructions that need no checking.
    for name, *places in gates:
        if name in _ROTATIONS:
            circuit._append(CircuitInstruction(_ROTATIONS[name](places[1]), (wires[places[0]],)))
        elif name != "barrier":
            circuit._append(CircuitInstruction(_OPERATIONS[name], [wires[place] for place in places]))
        elif barriers:
            circuit._append(CircuitInstruction(Barrier(len(wires)), wires))


def flat_circuit(block: Block, barriers: bool = False) -> QuantumCircuit:
    """Every gate in turn. With barriers, its layers are those that the block's depth counts."""
    circuit = QuantumCircuit(block.qubits, name=block.name)
    for gates, qubits in primitives(block, range(circuit.num_qubits)):
        _append(circuit, gates, qubits, barriers)
        if barriers:
            circuit.barrier()
    return circuit


def narrow_circuit(block: Block) -> QuantumCircuit:
    """A superposition on its ports alone, for a state vector. A phase below a bound becomes a diagonal."""
    circuit = QuantumCircuit(sum(block.ports))
    if isinstance(block, PhaseBelow):
        turned = [cmath.exp(1j * block.angle)] * block.bound
        circuit.append(DiagonalGate(turned + [1] * ((1 << block.bits) - block.bound)), circuit.qubits)
    elif isinstance(block, Composite):
        for call in block.builder.calls:
            part = narrow_circuit(call.block)
            circuit.compose(part, call.qubits[: part.num_qubits], inplace=True, copy=False)
    else:
        return flat_circuit(block)
    return circuit


def sign_iteration(prepare: QuantumCircuit, marked: NDArray[np.int64]) -> QuantumCircuit:
    """One Grover iteration on the index alone, with the oracle as a diagonal."""
    *controls, last = every = list(range(prepare.num_qubits))
    circuit, signs = QuantumCircuit(len(every)), np.ones(1 << len(every))
    signs[marked] = -1
    circuit.append(DiagonalGate(signs.tolist()), every)
    circuit.compose(prepare.inverse(), inplace=True)
    circuit.x(every)
    circuit.mcp(np.pi, controls, last)
    circuit.x(every)
    return circuit.compose(prepare)


class Definitions:
    """Builds circuits in which each block is a named gate, defined once however often it runs."""

    def __init__(self) -> None:
        self._gates: dict[tuple[Block, bool], QiskitGate] = {}

    def circuit(self, block: Block, inverse: bool = False) -> QuantumCircuit:
        circuit = QuantumCircuit(block.qubits, name=block.name)
        if isinstance(block, Primitive):
            _append(circuit, block.inverse_gates if inverse else block.gates, range(circuit.num_qubits))
            return circuit
        assert isinstance(block, Composite)
        for call in reversed(block.builder.calls) if inverse else block.builder.calls:
            if qubits := call.qubits:
                circuit.append(self.gate(call.block, inverse != call.inverse), qubits, copy=False)
        return circuit

    def gate(self, block: Block, inverse: bool = False) -> QiskitGate:
        if (block, inverse) not in self._gates:
            body = self.circuit(block, inverse)
            name = f"{'Un' * inverse}{block.name}_{len(self._gates)}"
            gate = self._gates[block, inverse] = QiskitGate(name, body.num_qubits, [])
            gate.definition = body
        return self._gates[block, inverse]
