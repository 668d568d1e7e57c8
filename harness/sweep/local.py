"""A sweep on this machine's worker processes."""

import queue
import threading
from collections.abc import Generator, Sequence

from harness.solve.host import usable_cores
from harness.solve.result import Result
from harness.solve.task import Task
from harness.sweep.guarded import GuardedWorker
from solvers.host.memory import shared_memory_limit


def run_locally(tasks: Sequence[Task], workers: int) -> Generator[Result, None, None]:
    """Results as they finish. The workers share the cores and the memory that a suite leaves unset."""
    workers = min(workers, len(tasks))
    threads, memory = max(1, usable_cores() // workers), shared_memory_limit() // workers
    waiting = iter(tasks)
    turn, finished = threading.Lock(), queue.SimpleQueue[Result | Exception]()

    def drive(worker: GuardedWorker) -> None:
        try:
            while True:
                with turn:
                    task = next(waiting, None)
                if task is None:
                    return
                finished.put(worker.run(task.within(threads, memory)))
        except Exception as error:
            finished.put(error)

    pool = [GuardedWorker() for _ in range(workers)]
    try:
        for worker in pool:
            threading.Thread(target=drive, args=(worker,), daemon=True).start()
        for _ in tasks:
            result = finished.get()
            if isinstance(result, Exception):
                raise result
            yield result
    finally:
        with turn:
            waiting = iter(())
        for worker in pool:
            worker.close()
