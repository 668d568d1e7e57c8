"""Knows a pandas DataFrame without importing pandas, which is slow."""

import sys


def is_frame(value: object) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)
