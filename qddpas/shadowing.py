"""Notices when a user's own `solvers.py`, or the like, hides one of our packages."""

import importlib.util
import sys
from collections.abc import Iterable
from pathlib import Path

# Each of our packages is known by one of its files.
PACKAGES = {
    "problems": "recurrences/base.py",
    "generators": "needle_family.py",
    "solvers": "hybrid/algorithm.py",
    "estimates": "crossover.py",
    "reports": "drawing/figure_saver.py",
    "harness": "cli/flag_groups.py",
}


class HiddenPackage(ImportError):
    """Python would import a user's file in place of one of our packages."""


def require_visible(packages: Iterable[str]) -> None:
    """Look without importing, since importing the user's file would run it."""
    for name in packages:
        if name in sys.modules:
            origin = getattr(sys.modules[name], "__file__", None)
        else:
            origin = getattr(importlib.util.find_spec(name), "origin", None)
        if origin is None:
            continue
        file = Path(origin)
        is_package = file.stem == "__init__"
        if not is_package or not (file.parent / PACKAGES[name]).exists():
            raise HiddenPackage(
                f"{file.parent if is_package else file} hides qddpas's own package {name!r}, which has the "
                f"same name. Rename it, to my_{name}{'' if is_package else '.py'} for example, or work in "
                "another folder"
            )
