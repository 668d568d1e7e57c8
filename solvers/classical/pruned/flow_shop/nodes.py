"""A node of the flow shop's search: some jobs fixed at the front of the order, and some at the back."""

from solvers.host.compiled import Array, kernel

# A node's rows say when each machine is free at the front, the same from the back, and what work it has left.
FRONT, BACK, WORK = range(3)


@kernel
def is_fixed(fixed: Array, job: int) -> int:
    """The fixed jobs are a row of 64-bit words, so any n fits."""
    return fixed[job >> 6] >> (job & 63) & 1


@kernel
def flip(fixed: Array, job: int) -> None:
    fixed[job >> 6] ^= 1 << (job & 63)
