"""The record of one solve, as `solve --json` prints it and `runs.jsonl` stores it."""

import json
from dataclasses import dataclass, field, fields
from typing import Any

from harness.solve.result_page import result_page
from problems.display.page import Page, Shown

FORMAT = 1
ANSWERED = ("optimal", "probable", "approximate", "feasible", "infeasible")
FAILED = ("timeout", "too-large", "error")
ROUNDED = "the solver worked on rounded numbers, since the exact ones have too many digits for it"


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Shown):
    """What `solve` found, and how.

    It prints as `qddpas solve` does, and a notebook draws it. `schedule` and `gantt` show its jobs' times.

    Attributes:
        status: "optimal" is proved. "probable" is optimal, and "approximate" within 1 + epsilon, but for a
            chance of at most `failure`; any answer for rounded numbers is "approximate" too. "feasible" has
            no proof, since a limit cut that short or the solver is a heuristic. "infeasible" means that no
            schedule exists. With "timeout", "too-large", "unsupported" and "error" there is no answer.
        message: Why there is no answer or no proof, and which constraints of the file the answer ignores; or
            None.
        objective: The schedule's cost in your own units, as `evaluate` gives it, or None without a schedule.
        unit: The objective's unit, such as "weighted hours", or None if that is unknown or it is a count.
            It is no part of the stored record.
        sequence: The jobs' ids in the order of work, or None.
        bound: A proved lower bound beside a "feasible" schedule, or None.
        seconds: The time of the solve alone. For the hybrid it is the simulator's, and not the algorithm's.
        peak_bytes: The growth of resident memory, which is noise below 1 MiB.
        counts: A classical solver's "operations" and "states", or the hybrid's simulated "queries", its
            "table_operations" and more.
        problem: The problem's name.
        instance: The instance's name.
        n: The number of jobs.
        solver: The solver's name.
        seed: The seed.
        requested: The solver's options, with their defaults.
        options: The same after each "auto" was settled, with the hybrid's "plan".
        id: A hash of the instance's content, the solver, its options and the seed.
        digest: A hash of the instance's content.
        dimensions: The instance's ranges of "times" and "costs", and its "machines".
        source: In a sweep, the generator's arguments or the file's name.
        time_limit: The limit in seconds, or None.
        memory_limit: The limit in bytes.
        threads: The threads that the solver could use.
        machine: The computer that it ran on, without its host name.
        versions: Those of qddpas and of its libraries.
        plugins: The file, function and fingerprint of your own problem or solver.
        format: The version of the record's format.
    """

    _in_brief = ("instance", "problem", "n", "solver", "status", "objective")

    format: int = FORMAT
    id: str
    problem: str
    instance: str
    n: int
    solver: str
    options: dict[str, Any]
    seed: int
    status: str
    message: str | None = None
    objective: int | float | None = None
    unit: str | None = field(default=None, compare=False)
    sequence: list[str] | None = None
    bound: int | float | None = None
    seconds: float | None = None
    peak_bytes: int | None = None
    counts: dict[str, Any] = field(default_factory=dict)
    requested: dict[str, Any]
    digest: str
    dimensions: dict[str, int]
    source: dict[str, Any] = field(default_factory=dict)
    time_limit: float | None
    memory_limit: int | None
    threads: int
    machine: dict[str, Any]
    versions: dict[str, str]
    plugins: dict[str, dict[str, Any]] = field(default_factory=dict)

    @property
    def is_of_rounded_numbers(self) -> bool:
        return ROUNDED in (self.message or "")

    def to_dict(self) -> dict[str, Any]:
        """The record, as `solve --json` prints it. Only a run of your own code has "plugins"."""
        return {
            item.name: getattr(self, item.name)
            for item in fields(self)
            if item.name != "unit" and (item.name != "plugins" or self.plugins)
        }

    def to_json(self) -> str:
        """The record as one line of JSON."""
        return json.dumps(self.to_dict(), separators=(",", ":"), allow_nan=False)

    def _page(self) -> Page:
        return result_page(self)
