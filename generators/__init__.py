"""Random and worst-case instances."""
