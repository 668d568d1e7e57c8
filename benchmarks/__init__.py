"""Benchmarks of qddpas itself. They are run from a clone, and are no part of the wheel."""
