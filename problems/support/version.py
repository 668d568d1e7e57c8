"""The version of qddpas, which whatever may be cited carries with it."""

from functools import cache
from importlib import metadata


@cache
def installed_version() -> str:
    return metadata.version("qddpas")
