"""Estimates, crossovers and verdicts in words."""
