"""What a user says about a file, and what a reader had to assume."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, time

from problems.files.values.time_units import TimeUnit
from problems.instance import Instance
from problems.support.numbers import Number


@dataclass
class Request:
    """Each field is the flag of the same name; None leaves it to the content."""

    # An instance that has no name of its own gets this one.
    stem: str
    problem: str | None = None
    format: str | None = None
    n: int | None = None
    decimal: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    fields: tuple[str, ...] | None = None
    start: datetime | time | None = None
    start_nanoseconds: int = 0
    dates: str | None = None
    unit: TimeUnit | None = None
    due_fraction: Number | None = None
    # Whether --instance is given, which shows that the file is expected to hold several.
    picks_one: bool = False
    assumptions: list[str] = field(default_factory=list)
    # These notes tell of constraints that the answer ignores, and wait for the instance that they belong to.
    ignored: list[str] = field(default_factory=list)
    # A reader adds each flag that it acted on. One that no reader needed is reported, never dropped.
    heeded: set[str] = field(default_factory=set)

    def assume(self, text: str) -> None:
        if text not in self.assumptions[:100]:
            self.assumptions.append(text)

    def ignore(self, text: str) -> None:
        self.assume(text)
        self.ignored.append(text)

    def hand_over(self, *instances: Instance) -> None:
        """What was ignored since the last call goes into these instances' records."""
        for instance in instances:
            instance.ignored = tuple(dict.fromkeys((*instance.ignored, *self.ignored)))
        self.ignored.clear()
