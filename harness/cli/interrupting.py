"""Ctrl-C during a solve. Python hears it only between kernels, which may run for minutes."""

import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from harness.cli.terminal import INTERRUPTED

# A solver that has not answered by then is compiling, and has found nothing yet.
_PATIENCE_SECONDS = 10


@contextmanager
def interruptible(is_anytime: bool) -> Iterator[threading.Event]:
    """Ctrl-C ends the process, and what was printed stays. An anytime solver is first asked for its answer.

    The event tells that it was asked.
    """
    from solvers.run import INTERRUPTED as asked

    if threading.current_thread() is not threading.main_thread():
        yield asked
        return
    previous = signal.signal(signal.SIGINT, (lambda *_: None) if is_anytime else signal.SIG_DFL)
    # The interpreter writes each signal's number here at once, whatever the main thread is doing.
    heard, alarm = socket.socketpair()
    alarm.setblocking(False)
    listener = threading.Thread(target=_listen, args=(heard, asked), daemon=True)
    listener.start()
    wakeup = signal.set_wakeup_fd(alarm.fileno())
    try:
        yield asked
    finally:
        signal.set_wakeup_fd(wakeup)
        signal.signal(signal.SIGINT, previous)
        alarm.close()
        listener.join()


def _listen(heard: socket.socket, asked: threading.Event) -> None:
    with heard, suppress(TimeoutError):
        while number := heard.recv(1):
            if number[0] == signal.SIGINT:
                if asked.is_set():
                    break
                asked.set()
                heard.settimeout(_PATIENCE_SECONDS)
        else:
            return
    os._exit(INTERRUPTED)
