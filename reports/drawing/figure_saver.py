"""Drawing figures is half of a report's time, so a second process does it while the next ones are worked out.

It is a plain child, not a pool: scripts then need no `__main__` guard, and it ends when its input does.
"""

import os
import pickle
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

from problems.support.whole_files import whole_file
from reports.drawing.collecting import rare_collections
from reports.drawing.fonts import warn_of_boxes
from reports.drawing.plotting import Chart, house_style


class FigureSaver:
    """Use as a context manager. Whatever the child has not begun, or fails at, is drawn by this process."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._requests: list[tuple[Chart, Future[dict[str, bytes]]]] = []
        self._sender = ThreadPoolExecutor(1)
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", "reports.drawing.figure_saver"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        )

    def __enter__(self) -> "FigureSaver":
        return self

    def __exit__(self, *details: object) -> None:
        self._child.kill()
        self._sender.shutdown(cancel_futures=True)
        with suppress(BrokenPipeError):
            self._child.communicate()

    def submit(self, chart: Chart) -> None:
        self._requests.append((chart, self._sender.submit(self._exchange, pickle.dumps(chart))))

    def collect(self) -> dict[str, bytes]:
        """Each chart's SVG by its name, once all files are written."""
        warn_of_boxes(text for chart, _ in self._requests for text in chart.plot.texts)
        images = {}
        for chart, order in reversed(self._requests):
            files = chart.files() if order.cancel() or order.exception() else order.result()
            for suffix, content in files.items():
                with whole_file(self._folder / f"{chart.name}.{suffix}") as file:
                    file.write(content)
            images[chart.name] = files["svg"]
        return images

    def _exchange(self, request: bytes) -> dict[str, bytes]:
        assert self._child.stdin and self._child.stdout
        self._child.stdin.write(request)
        self._child.stdin.flush()
        return pickle.load(self._child.stdout)


def _serve() -> None:
    # Under PYTHONUNBUFFERED, a write to sys.stdout may stop part-way, and pickle would not notice.
    with open(sys.stdout.fileno(), "wb") as answers, house_style(), rare_collections(), suppress(EOFError):
        while True:
            pickle.dump(pickle.load(sys.stdin.buffer).files(), answers)
            answers.flush()


if __name__ == "__main__":
    _serve()
