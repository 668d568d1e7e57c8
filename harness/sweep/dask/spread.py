"""The pieces of one solve on a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

from harness.solve.task import Limits
from harness.sweep.dask.client import Cluster, connected


def _free_bytes(item: int, free: int) -> int:
    return free


@dataclass
class DaskSpread:
    cluster: Cluster
    threads: int
    memory_limit: int | None

    @property
    def workers(self) -> int:
        return max(1, self.cluster.slots)

    def least_memory(self, check: Callable[[], None]) -> int:
        """It asks as many workers as there are, and so waits for a first one."""
        free = min(self.map(_free_bytes, range(self.workers), check))
        return min(free, self.memory_limit or free)

    def map(
        self, work: Callable[[Any, int], Any], pieces: Iterable[Any], check: Callable[[], None]
    ) -> Iterator[Any]:
        with closing(self.cluster.map(work, pieces, check)) as answers:
            yield from (answer for _, answer in answers)


@contextmanager
def spread_over(address: str, limits: Limits) -> Iterator[DaskSpread]:
    """One Dask thread stands for one core, unless the limits set `threads`."""
    with connected(address) as cluster:
        yield DaskSpread(cluster, limits.threads or 1, limits.memory_limit)
