"""Blocks as Qiskit circuits, and the simulators that run them."""
