"""Sweeps, and the pieces of one solve, on a Dask cluster."""
