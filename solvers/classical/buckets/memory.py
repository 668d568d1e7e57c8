"""Which scheme fits a limit on memory."""

from problems.recurrences import Dimensions
from problems.support.units import human_bytes, human_seconds
from solvers.classical.buckets.scheme import OPERATION_SECONDS, Scheme, fastest, schemes
from solvers.contract import TooLarge
from solvers.kernels.passes.blocked import LOW_JOBS

# Beside its words, a piece describes the low halves of its sets. Large arrays are rounded up to huge pages.
_BYTES_A_LOW_SET, _ROUNDING_BYTES = 512, 6 * 2**20


def bytes_of(scheme: Scheme, word_bytes: int) -> int:
    words = scheme.words * word_bytes
    return words + min(words, _ROUNDING_BYTES) + (_BYTES_A_LOW_SET << min(LOW_JOBS, scheme.n - scheme.pinned))


def fitting_scheme(n: int, pinned: int | None, word_bytes: int, limit: int, workers: int = 1) -> Scheme:
    """With that many pinned, or else the fastest that fits."""
    best = fastest(n, lambda scheme: bytes_of(scheme, word_bytes) <= limit, workers)
    wanted = (best or [*schemes(n)][-1]) if pinned is None else Scheme(n, pinned)
    if (needed := bytes_of(wanted, word_bytes)) > limit:
        remedy = f"--pinned {best.pinned} would fit" if best else "no --pinned would fit"
        raise TooLarge(
            f"n = {n} with --pinned {wanted.pinned} needs {human_bytes(needed)}, and the memory limit is "
            f"{human_bytes(limit)}; {remedy}"
        )
    return wanted


def offer(sizes: Dimensions, word_bytes: int, limit: int, threads: int) -> str | None:
    """What `buckets` would take within that memory, if it would fit."""
    if not (scheme := fastest(sizes.n, lambda one: bytes_of(one, word_bytes) <= limit)):
        return None
    time = human_seconds(sizes.kind.dpas_passes(sizes) * scheme.operations * OPERATION_SECONDS / threads)
    return f"the solver buckets would fit, in a modelled time of {time} with --threads {threads}"
