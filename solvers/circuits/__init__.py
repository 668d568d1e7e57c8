"""Circuit blocks, each with its cost formula. Only `building`, `simulators` and `export` need Qiskit."""
