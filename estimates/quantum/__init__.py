"""The quantum side of an estimate, from logical gates to physical qubits and time."""
