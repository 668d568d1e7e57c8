"""Searches over the model: for the fastest plan, the largest n, and the speed-up that is lacking."""
