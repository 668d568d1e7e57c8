"""Compiled subset recurrences that the classical solvers and the hybrid share."""
