"""One Grover run of an instance as a file: OpenQASM 3, QPY or a drawing."""

from pathlib import Path
from typing import Any, BinaryIO

from qiskit import QuantumCircuit, qasm3, qpy, transpile

from problems.instance import Instance
from problems.models import INFINITE, members
from problems.support.errors import require_choice
from problems.support.whole_files import whole_file
from solvers.circuits.drawing import draw, draw_index
from solvers.circuits.requested import RequestedCircuit, measured, requested_circuit
from solvers.circuits.simulation.building import Definitions, flat_circuit

FORMATS = (".qasm", ".qpy", ".png")
# Qiskit 2.3, the oldest that we allow, reads no newer format than this.
QPY_VERSION = 17
_DEVICE_GATES = ["rz", "sx", "x", "cx"]


def _save(circuit: QuantumCircuit, suffix: str, file: BinaryIO) -> None:
    if suffix == ".qasm":
        file.write(qasm3.dumps(circuit).encode())
    else:
        qpy.dump(circuit, file, version=max(QPY_VERSION, qpy.QPY_COMPATIBILITY_VERSION))


def _write_index(requested: RequestedCircuit, file: BinaryIO, title: str) -> dict[str, Any]:
    """A file has gates that any device's compiler takes."""
    request, qubits = requested.request, sum(requested.level.index_bits)
    if request.suffix == ".png":
        draw_index(qubits, request.iterations, file, title)
        return {"width": qubits, "index_qubits": qubits}
    circuit = requested.on_index_alone()
    circuit = transpile(
        circuit, basis_gates=_DEVICE_GATES, optimization_level=1, seed_transpiler=request.seed
    )
    _save(circuit, request.suffix, file)
    return {
        "width": qubits,
        "index_qubits": qubits,
        "gates": circuit.size() - qubits,
        "two_qubit_gates": circuit.num_nonlocal_gates(),
        "depth": circuit.depth(),
        "chance": requested.chance,
        "marked": [f"{index:0{qubits}b}" for index in requested.marked.tolist()],
        "oracle": "signs that are compiled from the answers, so it shows noise and no speed-up",
    }


def _write_gates(requested: RequestedCircuit, file: BinaryIO, title: str) -> dict[str, Any]:
    suffix = requested.request.suffix
    run = requested.run(0 if suffix == ".png" else requested.threshold)
    if suffix == ".png":
        draw(run, file, title)
    else:
        gates = Definitions().circuit(run) if suffix == ".qasm" else flat_circuit(run)
        _save(measured(run, gates), suffix, file)
    total = run.cost.total
    return {
        "memory": requested.request.memory,
        "table_words": requested.words,
        "width": run.qubits,
        "index_qubits": run.ports[0],
        "gates": None if suffix == ".png" else run.gate_count,
        "toffoli": total.toffolis,
        "toffoli_unitary": total.unitary_toffolis,
        "rotations": total.rotations,
        "t_gates": total.t_gates,
        "depth": total.depth,
    }


def write_circuit(
    instance: Instance,
    path: str | Path,
    part: str = "inner",
    seed: int = 0,
    *,
    iterations: int = 1,
    schedule: str = "short",
    memory: str = "qrom",
    **plan_options: Any,
) -> dict[str, Any]:
    """Write one Grover run in the format that the path's suffix names, and return its width and counts.

    The arguments are those of `qddpas.circuit`.
    """
    path = Path(path)
    suffix = require_choice("circuit file suffix", path.suffix.lower(), FORMATS)
    requested, stated = requested_circuit(
        instance, suffix, part, seed, iterations, schedule, memory, **plan_options
    )
    write = _write_index if requested.request.part == "index" else _write_gates
    with whole_file(path) as file:
        counts = write(requested, file, f"{instance.problem}, n = {instance.n}: the {part} circuit")
    # A drawing shows no constants, and may be of an instance too large to evaluate.
    threshold = INFINITE if suffix == ".png" else requested.threshold
    return {
        "part": part,
        **stated,
        "jobs": [instance.ids[job] for job in members(requested.subproblem.jobs)],
        "domain": requested.search.domain,
        "threshold": None if threshold == INFINITE else threshold,
        "iterations": requested.request.iterations,
        "inner_iterations": [
            {"level": search.level, "size": search.size, "rounds": rounds}
            for search, rounds in requested.inner.items()
        ],
        **counts,
    }
