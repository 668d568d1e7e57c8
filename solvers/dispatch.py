"""Hands a recurrence or a model to the file that serves it."""

from typing import Any

from problems.lookup import file_for
from solvers.contract import Unsupported


def serving(package: str, name: str) -> Any:
    """The module `name` of a folder that has one file for each recurrence, or for each form of model."""
    if not (module := file_for(package, name)):
        raise Unsupported(
            f"this solver does not serve that problem: {package.replace('.', '/')} has no {name}.py"
        )
    return module
