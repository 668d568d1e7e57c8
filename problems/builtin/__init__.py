"""The built-in problems, one file each."""

from pathlib import Path

# The manual of 0.1.0 has users put a problem's file beside registry.py, and name it there with ours.
__path__.append(str(Path(__file__).parents[1]))
