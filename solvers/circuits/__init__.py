"""The hybrid as circuits: its oracles and searches, their cost, the Qiskit backend, and export."""
