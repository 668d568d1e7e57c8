"""Exact states of circuits: on Aer while they are narrow, and else on qdk's sparse simulator."""

import gc
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit, qasm3
from qiskit_aer import AerSimulator

from solvers.circuits.blocks.block import Block
from solvers.circuits.simulation.building import Definitions, flat_circuit, narrow_circuit, sign_iteration
from solvers.circuits.simulation.qdk_loader import load_qdk

# Past this, a state vector is slower than the sparse simulator.
AER_QUBITS = 16
# Aer cannot be interrupted, so long runs go to it in pieces of about this many amplitude updates.
_WORK_A_JOB = 2**29

Amplitudes = dict[int, complex]


def _aer(circuit: QuantumCircuit, threads: int = 1) -> dict[str, np.ndarray]:
    simulator = AerSimulator(method="statevector", max_parallel_threads=threads, fusion_enable=False)
    return simulator.run(circuit, shots=1).result().data()


def aer_amplitudes(circuit: QuantumCircuit) -> Amplitudes:
    saving = circuit.copy()
    saving.save_statevector()
    state = np.asarray(_aer(saving)["statevector"])
    return {int(index): complex(state[index]) for index in np.flatnonzero(np.abs(state) > 1e-12)}


def sparse_amplitudes(circuit: QuantumCircuit) -> Amplitudes:
    qdk = load_qdk()
    context = qdk.Context()
    context.import_openqasm(qasm3.dumps(circuit), program_type=qdk.ProgramType.Fragments)
    state = context.dump_machine()
    # A context holds some 100 MB in a reference cycle, of which Python's collector sees no sign.
    del context
    gc.collect()
    # qdk writes the first qubit as the highest bit.
    return {int(f"{index:0{state.qubit_count}b}"[::-1], 2): state[index] for index in state}


def amplitudes(block: Block, definitions: Definitions | None = None) -> Amplitudes:
    """The state that a block makes from zero. Bit i of a key is qubit i."""
    if block.qubits <= AER_QUBITS:
        return aer_amplitudes(flat_circuit(block))
    return sparse_amplitudes((definitions or Definitions()).circuit(block))


class DiagonalGrover:
    """Grover runs on Aer with the oracle as a diagonal. A longer run goes on from a shorter one."""

    def __init__(
        self,
        prepare: Block,
        indices: NDArray[np.int64],
        flipped: NDArray[np.bool_],
        check: Callable[[], None] = lambda: None,
        threads: int = 1,
    ) -> None:
        self._indices, self._check, self._threads = indices, check, threads
        self._prepare, self._marked = narrow_circuit(prepare), indices[flipped]
        self._state: np.ndarray | None = None
        self._outcomes: list[NDArray[np.float64]] = []

    def probabilities(self, iterations: int) -> NDArray[np.float64]:
        """The chance of measuring each of the indices."""
        most = max(1, _WORK_A_JOB // (2 ** (self._prepare.num_qubits + 1) * len(self._prepare)))
        while len(self._outcomes) <= iterations:
            self._check()
            self._advance(min(most, iterations + 1 - len(self._outcomes)))
        return self._outcomes[iterations]

    def _advance(self, stages: int) -> None:
        circuit = QuantumCircuit(self._prepare.num_qubits)
        if self._state is not None:
            circuit.set_statevector(self._state)
        for stage in range(stages):
            circuit.compose(
                self._iteration if stage or self._outcomes else self._prepare, inplace=True, copy=False
            )
            circuit.save_probabilities(label=str(stage))
        circuit.save_statevector()
        data = _aer(circuit, self._threads)
        self._outcomes += [data[str(stage)][self._indices] for stage in range(stages)]
        self._state = data["statevector"]

    @cached_property
    def _iteration(self) -> QuantumCircuit:
        return sign_iteration(self._prepare, self._marked)
