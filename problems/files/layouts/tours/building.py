"""What every reader of tours ends with."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, count
from typing import Any

from problems.files.request import Request
from problems.instance import Instance
from problems.support.errors import InputError, counted, quoted

# Past this, a float no longer holds a distance to the unit.
_LARGEST_COORDINATE = 1e14


def tour_instance(
    ids: Sequence[Any], distances: Any, name: Any, coordinates: Any = None, unit: str | None = None
) -> Instance:
    cities = [{"id": city} for city in ids]
    return Instance("tsp", cities, (), name, unit=unit, distances=distances, coordinates=coordinates)


def distinct_cities(
    names: Sequence[Any], is_same: Callable[[int, int], bool], request: Request
) -> dict[int, Any]:
    """The id of each city that is kept, by its position. `is_same` says whether two lie in one place."""
    kept: dict[int, Any] = {}
    namesakes: dict[Any, list[int]] = {}
    taken = set(names)
    for at, name in enumerate(names):
        earlier = namesakes.setdefault(name, []) if name != "" else []
        if any(is_same(other, at) for other in earlier):
            request.assume(f"the city {quoted(name)} is listed again in the same place, and is visited once")
            continue
        kept[at] = name
        if earlier:
            kept[at] = next(new for k in count(len(earlier) + 1) if (new := f"{name} ({k})") not in taken)
            taken.add(kept[at])
            request.assume(
                f"two cities in different places are called {quoted(name)}, so the later one is "
                f"{quoted(kept[at])}; if they are one city, delete one"
            )
        earlier.append(at)
    return kept


def tour_from_distances(
    names: Sequence[Any], distances: list[list[Any]], name: Any, request: Request, unit: str | None = None
) -> Instance:
    def is_same(a: int, b: int) -> bool:
        others = set(range(len(names))) - {a, b}
        return not (distances[a][b] or distances[b][a]) and all(
            distances[a][c] == distances[b][c] and distances[c][a] == distances[c][b] for c in others
        )

    kept = distinct_cities(names, is_same, request)
    if len(kept) < len(names):
        distances = [[distances[a][b] for b in kept] for a in kept]
    return tour_instance(list(kept.values()), distances, name, unit=unit)


def points_array(points: Iterable[Sequence[Any]]) -> Any:
    import numpy as np  # It is slow to import, and only coordinates need it.

    array = np.array([[float(max(-1e300, min(value, 1e300))) for value in point] for point in points])
    if not (abs(array) <= _LARGEST_COORDINATE).all():
        raise InputError(f"a coordinate is past the limit of {_LARGEST_COORDINATE:.0e}")
    return array


def note_asymmetry(ids: Sequence[str], distances: Sequence[Sequence[Any]], request: Request) -> None:
    """A few pairs that differ may be slips of the hand. Many are meant, and then the direction matters."""
    pairs = [(a, b) for a, b in combinations(range(len(ids)), 2) if distances[a][b] != distances[b][a]]
    if not pairs:
        return
    (a, b), total = pairs[0], len(ids) * (len(ids) - 1) // 2
    there, back = (
        "no road" if length is None else quoted(length) for length in (distances[a][b], distances[b][a])
    )
    request.assume(
        f"the distances are not symmetric, in {len(pairs):,} of {counted(total, 'pair')}: from "
        f"{quoted(ids[a])} to {quoted(ids[b])} is {there}, and back is {back}. Rows are read as 'from', and "
        "columns as 'to'"
    )
