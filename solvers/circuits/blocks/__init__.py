"""Circuit blocks, each with its cost formula. None of them needs Qiskit."""
