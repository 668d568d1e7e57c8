"""The readers, on the largest tables of jobs and on a large one of distances."""

import tempfile
from pathlib import Path

from qddpas import generate, read, write


class Reading:
    params = ("wt 10000 csv", "flowshop 10000 csv", "wt 10000 json", "wt 2000 xlsx", "tsp 300 csv")
    param_names = ("problem, n, container",)
    number, repeat, warmup_time = 1, 5, 0

    def setup(self, case: str) -> None:
        problem, n, suffix = case.split()
        self.folder = tempfile.TemporaryDirectory()
        self.file = Path(self.folder.name, f"instance.{suffix}")
        write(generate(problem, int(n), seed=1), self.file)

    def teardown(self, case: str) -> None:
        self.folder.cleanup()

    def time_read(self, case: str) -> None:
        read(self.file)
