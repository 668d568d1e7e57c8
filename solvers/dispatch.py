"""Hands a recurrence or a model to the file that serves it."""

import importlib
from typing import Any

from problems.support.finder import file_for
from solvers.contract import Unsupported


def serving(package: str, *names: str) -> Any:
    """The first of these modules in a folder that has one file for each recurrence, or for each form of
    model.

    A folder that cannot serve them all says why in its `LIMITATION`.
    """
    if not (module := next(filter(None, (file_for(package, name) for name in names)), None)):
        lacking = f"this solver does not serve that problem: {package.replace('.', '/')} has no {names[0]}.py"
        raise Unsupported(getattr(importlib.import_module(package), "LIMITATION", lacking), ("dpas",))
    return module
