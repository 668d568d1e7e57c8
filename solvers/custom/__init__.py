"""A user's own solver: how it is defined, and how it is held to a run's limits."""
