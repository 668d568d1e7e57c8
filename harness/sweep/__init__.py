"""Sweeps: a suite's runs on warm worker processes, here or on a cluster."""
