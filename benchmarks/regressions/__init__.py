"""asv's benchmarks, which use only public names so that they run on any commit."""
