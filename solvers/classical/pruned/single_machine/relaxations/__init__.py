"""Lagrangian relaxations, which bound the cost of the jobs that are left."""
