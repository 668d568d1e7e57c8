"""Circuit blocks, each with a cost formula that needs no Qiskit."""
