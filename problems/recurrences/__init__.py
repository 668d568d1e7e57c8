"""The paper's dichotomic recurrences, one file each, behind the interface in `base`."""

from problems.instance import Instance
from problems.recurrences.base import (
    Dimensions,
    Place,
    Recurrence,
    Solve,
    Split,
    Subproblem,
    recurrence_named,
)

__all__ = [
    "Dimensions",
    "Place",
    "Recurrence",
    "Solve",
    "Split",
    "Subproblem",
    "recurrence_named",
    "recurrence_of",
]


def recurrence_of(instance: Instance) -> Recurrence:
    return recurrence_named(instance.definition.recurrence)(instance.model)
