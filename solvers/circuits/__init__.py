"""Qiskit blocks, each with its cost formula."""
