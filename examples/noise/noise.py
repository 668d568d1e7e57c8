"""The chance that a Grover run hits a marked split, under noise. It writes noise.png, or the file named.

The oracle is a list of signs that is compiled from the answers. So the plot shows what noise does to
amplification, and no speed-up. The real oracle has a hundred qubits more, and far more gates.
"""

import sys

from matplotlib.figure import Figure
from qiskit import transpile
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error

import qddpas

ERROR_RATES = (0.0, 0.0001, 0.0003, 0.001, 0.003)
# This seed marks one split, so the ideal curve takes a few iterations to rise.
ITERATIONS, SHOTS, SEED = range(11), 4000, 6


def noisy_simulator(rate: float) -> AerSimulator:
    """Each two-qubit gate depolarises at this rate, and each other gate at a tenth of it."""
    noise = NoiseModel(basis_gates=["rz", "sx", "x", "cx"])
    noise.add_all_qubit_quantum_error(depolarizing_error(rate, 2), "cx")
    noise.add_all_qubit_quantum_error(depolarizing_error(rate / 10, 1), ["sx", "x"])
    return AerSimulator(method="density_matrix", noise_model=noise, seed_simulator=SEED)


def main(path: str = "noise.png") -> None:
    instance = qddpas.generate("wt", 12, seed=SEED)
    runs = [qddpas.circuit(instance, part="index", iterations=j, seed=SEED) for j in ITERATIONS]
    circuits = [
        transpile(run.circuit, basis_gates=["rz", "sx", "x", "cx"], seed_transpiler=SEED) for run in runs
    ]
    marked, qubits = runs[0].marked, circuits[0].num_qubits

    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    axes.plot(ITERATIONS, [run.chance for run in runs], color="black", label="ideal, by formula")
    for rate, marker in zip(ERROR_RATES, "os^vD", strict=True):
        counts = noisy_simulator(rate).run(circuits, shots=SHOTS).result().get_counts()
        hits = [sum(one.get(key, 0) for key in marked) / SHOTS for one in counts]
        axes.plot(ITERATIONS, hits, marker=marker, linestyle=":", label=f"error rate {rate:g}, simulated")
    axes.axhline(len(marked) / 2**qubits, color="grey", linewidth=0.8, label="pure noise")
    axes.set(xlabel="Grover iterations", ylabel=f"share of {SHOTS:,} shots that hit", ylim=(0, 1.03))
    axes.set_title(f"{len(marked)} of {runs[0].domain} splits marked, on {qubits} qubits")
    figure.legend(loc="outside right center", frameon=False)
    figure.supxlabel("The oracle is compiled from the answers, so this shows noise and no speed-up.", size=9)
    figure.savefig(path, dpi=150)
    print(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
