"""A connection to a Dask scheduler, and work that is spread over its workers."""

import logging
import queue
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any, NoReturn, TypeVar

from harness.sweep.dask.slot import call_in_slot
from harness.sweep.dask.watch import ClusterWatch, scheduler_differences
from problems.support.errors import InputError, quoted

_Item = TypeVar("_Item")
_Value = TypeVar("_Value")
_CONNECT_SECONDS = 10
_LOOK_SECONDS, _CHECK_SECONDS = 1.0, 0.2
_FETCH_SECONDS = 10
# The scheduler holds this many items at once. The rest wait here, so that a long suite does not swamp it.
_WINDOW = 2000
_LOST = object()


class Cluster:
    """Get one from `connected`. Dask runs a lost worker's items again elsewhere."""

    def __init__(self, client: Any) -> None:
        self._client, self._watch = client, ClusterWatch(client)

    @property
    def slots(self) -> int:
        """How many items its present workers take at once."""
        with self.blamed():
            return sum(self._client.nthreads().values())

    def map(
        self,
        function: Callable[[_Item, int], _Value],
        items: Iterable[_Item],
        check: Callable[[], None] = lambda: None,
    ) -> Generator[tuple[_Item, _Value], None, None]:
        """Each item with `function(item, bytes that it may use)`, as they finish.

        The function runs in a process that is killed when this generator is closed, when `check` raises, or
        when this process ends. What it raises is raised here.
        """

        def give_up(item: _Item) -> NoReturn:
            raise ChildProcessError("Dask workers were killed repeatedly during this work")

        with closing(self.finished(partial(call_in_slot, function), items, give_up, check)) as answers:
            for item, called in answers:
                yield item, called.result()

    def finished(
        self,
        on_dask_thread: Callable[[_Item], _Value],
        items: Iterable[_Item],
        if_killed: Callable[[_Item], _Value],
        check: Callable[[], None] = lambda: None,
    ) -> Generator[tuple[_Item, _Value], None, None]:
        """As `map`, for a function that takes its own `slot`."""
        from distributed import KilledWorker

        waiting, ready = iter(items), queue.SimpleQueue[Any]()
        item_of: dict[Any, _Item] = {}

        def submit(count: int) -> None:
            for item in islice(waiting, count):
                # Dask would look into a tuple or a list, and rebuild it.
                future = self._client.submit(_call, partial(on_dask_thread, item), pure=False)
                item_of[future] = item
                future.add_done_callback(ready.put)

        def next_answer() -> tuple[Any, _Value] | None:
            try:
                future = ready.get(timeout=_CHECK_SECONDS)
                value = _value_of(future)
            except queue.Empty:
                return None
            except KilledWorker:
                value = if_killed(item_of[future])
            if value is _LOST:
                future.add_done_callback(ready.put)
                return None
            return future, value

        try:
            with self.blamed():
                self._watch.look()
                looked = time.monotonic()
                submit(_WINDOW)
            while item_of:
                check()
                with self.blamed():
                    answer = next_answer()
                if answer:
                    future, value = answer
                    yield item_of[future], value
                    del item_of[future]
                    with self.blamed():
                        future.release()
                        submit(1)
                if item_of and time.monotonic() - looked >= _LOOK_SECONDS:
                    with self.blamed():
                        self._watch.look()
                    looked = time.monotonic()
        finally:
            # The last go first, so that no waiting item starts in the place of one that is stopped.
            for future in reversed(item_of):
                future.release()
        # A worker may have joined since the last look. All is done by now, so a failure is no matter.
        with suppress(Exception):
            self._watch.look()

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """An error within is the cluster's, and is told with any versions that differ."""
        try:
            yield
        except Exception as error:
            raise ConnectionError(
                f"the cluster failed ({_explained(error, self._watch.differences)})"
            ) from None


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
        from distributed.versions import VersionMismatchWarning
    except ImportError:
        raise InputError("--scheduler needs Dask; in a qddpas clone, run: pip install '.[cluster]'") from None
    try:
        with warnings.catch_warnings():  # The watch tells of the versions that matter, in one line.
            warnings.simplefilter("ignore", VersionMismatchWarning)
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {quoted(address)}: {error}") from None
    except Exception as error:
        raise InputError(
            f"the Dask scheduler at {quoted(address)} cannot be used "
            f"({_explained(error, scheduler_differences(address))}); install the same Dask everywhere"
        ) from None
    # The client logs tracebacks of its own for a lost scheduler, which our error already names.
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        yield Cluster(client)
    finally:
        with suppress(OSError):
            client.close()
        log.disabled = was_disabled


def _call(function: Callable[[], _Value]) -> _Value:
    return function()


def _value_of(future: Any) -> Any:
    """`_LOST` if it was lost with its worker, so that Dask is running the task again."""
    try:
        return future.result(timeout=_FETCH_SECONDS)
    except TimeoutError:
        if future.status == "error":
            raise
        return _LOST


def _explained(error: Exception, differences: list[str]) -> str:
    cause = str(error).strip().partition("\n")[0].rstrip(".")
    return "; ".join([f"{type(error).__name__}: {cause}", *differences])
