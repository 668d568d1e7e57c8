"""Benchmarks of the stated speed and memory targets. Run each with nothing else running."""
