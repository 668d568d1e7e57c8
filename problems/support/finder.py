"""Finds what the files of one folder offer, such as one table for each recurrence."""

import importlib
import importlib.util
from typing import Generic, TypeVar

Offered = TypeVar("Offered")


class Finder(Generic[Offered]):
    """A file is imported when it is first asked for, and then calls `add`. Nothing else has to list it."""

    def __init__(self, package: str, limitation: str = "") -> None:
        """`limitation` tells a user why some files are missing."""
        self.package, self.limitation = package, limitation
        self._offered: dict[str, Offered] = {}

    def add(self, offered: Offered, module: str = "") -> Offered:
        """It serves as a decorator. Without `module`, the file is the one that defines the thing."""
        self._offered[module or offered.__module__] = offered
        return offered

    def find(self, *names: str) -> Offered | None:
        """What the first of these files that exists has added."""
        for module in (f"{self.package}.{name}" for name in names):
            if module not in self._offered and importlib.util.find_spec(module):
                importlib.import_module(module)
            if module in self._offered:
                return self._offered[module]
        return None
