"""Benchmarks of qddpas itself, which are run from a clone and are no part of the wheel."""
