"""Finds the file that serves one recurrence, or one form of model, within a folder."""

import importlib
from functools import cache
from typing import Any


@cache
def file_for(package: str, name: str) -> Any:
    """The module `name` of the package, or None. Adding that file is all the registration it needs."""
    try:
        return importlib.import_module(f"{package}.{name}")
    except ModuleNotFoundError as error:
        if error.name != f"{package}.{name}":
            raise
        return None
