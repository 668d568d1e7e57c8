"""asv's benchmarks, which use only released names so that they run on any commit."""
