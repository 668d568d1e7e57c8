"""asv's benchmarks. Imports are absolute, so that they reach the commit which asv has installed."""
