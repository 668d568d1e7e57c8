"""Command line, suites, runner, result store and benchmarks."""
