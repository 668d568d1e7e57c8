"""One solve's seed, threads, options and limits, and the meter that enforces the limits."""

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

import numpy as np
import psutil
from numba.core import event

from problems.instance import Instance
from problems.support.finder import Finder, Offered
from problems.support.units import human_bytes
from solvers.contract import Outcome, Spread, TimeUp, TooLarge, serving
from solvers.host.compiled import stopped
from solvers.host.memory import default_memory_limit

_Item = TypeVar("_Item")
_Value = TypeVar("_Value")
_SAMPLE_SECONDS = 0.005
# While this is set, as it is by Ctrl-C, every run stops as at its time limit.
INTERRUPTED = threading.Event()


class Run:
    """Use as a context manager around a solve.

    A watchdog sets `stop[0]` once a limit is passed. Kernels poll it with `compiled.stopped` and return;
    Python code then calls `check`. Compilation counts against neither limit, nor in the figures.
    """

    def __init__(
        self,
        seed: int = 0,
        threads: int = 1,
        time_limit: float | None = None,
        memory_limit: int | None = None,
        options: Mapping[str, Any] | None = None,
        progress: Callable[[float], None] | None = None,
        cluster: Spread | None = None,
        hears_interrupts: bool = True,
    ) -> None:
        self._interrupted = INTERRUPTED if hears_interrupts else threading.Event()
        self.cluster = cluster
        self.seed = seed
        self.threads = threads
        self.time_limit = time_limit
        self.memory_limit = memory_limit or default_memory_limit()
        self.options = dict(options or {})
        # A solver calls this with the share of the work that is done, from 0 to 1.
        self.progress = progress or (lambda share: None)
        self.stop = np.zeros(1, dtype=np.uint8)
        self.peak_bytes = 0
        self._process = psutil.Process()
        self._lock = threading.RLock()
        self._pauses = 1
        self._spent = self._resumed_at = 0.0
        self._baseline = self._paused_rss = self._rss()
        self._high_water = 0
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> "Run":
        stopped(self.stop)  # numba starts up at its first call, outside the lock that pauses the clock.
        self._exits = ExitStack()
        self._exits.enter_context(event.install_listener("numba:compiler_lock", _PauseWhileCompiling(self)))
        self._finished = threading.Event()
        self._watchdog = threading.Thread(target=self._watch, daemon=True)
        self._watchdog.start()
        self.resume()
        return self

    def __exit__(self, *details: object) -> None:
        self.pause()
        self.stop[0] = 1
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._finished.set()
        self._watchdog.join()
        self._exits.close()

    @property
    def seconds(self) -> float:
        """Time spent solving so far."""
        with self._lock:
            return self._spent + (0.0 if self._pauses else time.perf_counter() - self._resumed_at)

    @property
    def seconds_left(self) -> float | None:
        return None if self.time_limit is None else max(0.0, self.time_limit - self.seconds)

    @property
    def is_time_up(self) -> bool:
        return self.seconds_left == 0 or self._interrupted.is_set()

    @property
    def limit_in_words(self) -> str:
        """What has stopped the run."""
        if self._interrupted.is_set():
            return "before it was interrupted"
        if self.is_time_up:
            return f"within the time limit of {self.time_limit:g} s"
        return f"within the memory limit of {human_bytes(self.memory_limit)}"

    def check(self) -> None:
        """Raise if a limit has been passed."""
        if not self.stop[0]:
            return
        if self.peak_bytes > self.memory_limit:
            raise TooLarge(f"the solve grew past the memory limit of {human_bytes(self.memory_limit)}")
        raise TimeUp(f"no answer {self.limit_in_words}")

    def require_memory(self, n: int, bytes_for: Callable[[int], int]) -> None:
        """Refuse, before anything is allocated, unless `bytes_for(n)` fits; name the n that would."""
        if bytes_for(n) <= self.memory_limit:
            return
        fitting = 0
        while fitting + 1 < n and bytes_for(fitting + 1) <= self.memory_limit:
            fitting += 1
        remedy = f"n = {fitting} would fit" if fitting else "no n would fit with numbers this large"
        raise TooLarge(
            f"n = {n} needs {human_bytes(bytes_for(n))}, "
            f"and the memory limit is {human_bytes(self.memory_limit)}; {remedy}"
        )

    def map(self, work: Callable[[_Item], _Value], items: Iterable[_Item]) -> list[_Value]:
        """`work` on every item, across the run's threads, then `check`."""
        items = list(items)
        if self.threads == 1 or len(items) < 2:
            values = [work(item) for item in items]
        else:
            self._pool = self._pool or ThreadPoolExecutor(self.threads)
            try:
                answers = self._pool.map(work, items)
            except RuntimeError:  # Each thread's stack counts against `ulimit -v`.
                raise TooLarge(f"the system does not allow {self.threads} threads; ask for fewer") from None
            values = list(answers)
        self.check()
        return values

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Leave start-up work, such as a heavy import, out of the figures."""
        self.pause()
        try:
            yield
        finally:
            self.resume()

    def load(self, finder: Finder[Offered], *names: str) -> Offered:
        """As `serving`, with the import left out of the figures."""
        with self.paused():
            return serving(finder, *names)

    def pause(self) -> None:
        with self._lock:
            if not self._pauses:
                self._spent = self.seconds
                self._paused_rss = self._sample()
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            self._pauses -= 1
            if not self._pauses:
                self._baseline += max(0, self._rss() - self._paused_rss)
                self._high_water = _high_water()
                self._resumed_at = time.perf_counter()

    def _rss(self) -> int:
        return int(self._process.memory_info().rss)

    def _sample(self) -> int:
        rss = self._rss()
        # A new high-water mark catches a peak that came and went between two samples.
        mark = _high_water()
        peak = max(rss, mark) if mark > self._high_water else rss
        self.peak_bytes = max(self.peak_bytes, peak - self._baseline)
        return rss

    def _watch(self) -> None:
        while not self._finished.wait(_SAMPLE_SECONDS):
            with self._lock:
                if not self._pauses:
                    self._sample()
                    if self.peak_bytes > self.memory_limit or self.is_time_up:
                        self.stop[0] = 1


Solve = Callable[[Instance, Run], Outcome]


class _PauseWhileCompiling(event.Listener):
    def __init__(self, run: Run) -> None:
        self._run = run

    def on_start(self, event: Any) -> None:
        self._run.pause()

    def on_end(self, event: Any) -> None:
        self._run.resume()


def _high_water() -> int:
    """The most memory that this process has ever held, where the system tells."""
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
