"""asv's benchmarks. They use only the public API, so that today's set runs on older commits."""
