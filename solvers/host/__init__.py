"""What concerns this machine and the compiler: memory, control groups, and compiled kernels."""
