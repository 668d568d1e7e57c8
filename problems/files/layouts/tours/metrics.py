"""TSPLIB's rules for the distance between two points. Each takes an array with a row a point."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Metric(NamedTuple):
    dimensions: int
    lengths: Callable[[Any], Any]
    rounded: Callable[[Any], Any]


def _nearest(values: Any) -> Any:
    """A half rounds up, and not to the even neighbour."""
    return np.floor(values + 0.5)


def _gaps(points: Any) -> Any:
    return np.abs(points[:, None] - points[None])


def straight_lines(points: Any) -> Any:
    return np.sqrt((_gaps(points) ** 2).sum(axis=2))


def _geographical(points: Any) -> Any:
    """Coordinates are degrees.minutes. The published optima need truncated degrees, and this value of π."""
    degrees = np.trunc(points)
    latitude, longitude = (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T
    across, along = np.cos(longitude[:, None] - longitude), np.cos(latitude[:, None] - latitude)
    cosine = ((1 + across) * along - (1 - across) * np.cos(latitude[:, None] + latitude)) / 2
    return 6378.388 * np.arccos(cosine.clip(-1, 1))


def rounding_error(lengths: Any, rounded: Any) -> float:
    """As a share of the length, on each city's two shortest roads, of which a short tour is mostly made."""
    apart = np.where(lengths > 1e-9 * lengths.max(), lengths, np.inf)
    np.fill_diagonal(apart, np.inf)
    nearest = apart.argsort(axis=1)[:, : min(2, len(lengths) - 1)]
    true, stored = np.take_along_axis(lengths, nearest, 1), np.take_along_axis(rounded, nearest, 1)
    return float(np.abs(stored - true).sum() / true.sum()) if true.any() else 0.0


_IN_ANY_SPACE = {
    "EUC": straight_lines,
    "MAN": lambda points: _gaps(points).sum(axis=2),
    "MAX": lambda points: _gaps(points).max(axis=2),
}
METRICS = {
    **{f"{name}_{d}D": Metric(d, rule, _nearest) for name, rule in _IN_ANY_SPACE.items() for d in (2, 3)},
    "CEIL_2D": Metric(2, straight_lines, np.ceil),
    "ATT": Metric(2, lambda points: np.sqrt((_gaps(points) ** 2).sum(axis=2) / 10), np.ceil),
    "GEO": Metric(2, _geographical, lambda lengths: np.floor(lengths + 1)),
}
