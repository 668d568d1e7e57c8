"""The models cache millions of small objects, and Python's collector would walk them again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS, _YOUNG_PASSES, _MIDDLE_PASSES = 200_000, 20, 100


@contextmanager
def rare_collections() -> Iterator[None]:
    usual = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS, _YOUNG_PASSES, _MIDDLE_PASSES)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
