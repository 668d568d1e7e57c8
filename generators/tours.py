"""The travelling salesman's families."""

import math

from generators.draws import Content, Draws


def _cities(draws: Draws) -> list[dict[str, int]]:
    return [{"id": city} for city in range(1, draws.n + 1)]


def random(draws: Draws) -> Content:
    """Whole points in a square, at rounded distances; or each road drawn by itself."""
    if draws.parameters["asymmetric"]:
        rows = [[draws.integer(1, draws.p_max) for _ in range(draws.n)] for _ in range(draws.n)]
        return {"jobs": _cities(draws), "distances": rows}
    points = [[draws.integer(0, draws.p_max), draws.integer(0, draws.p_max)] for _ in range(draws.n)]
    # Whole square roots round alike on every machine.
    rows = [[(math.isqrt(4 * ((x - u) ** 2 + (y - v) ** 2)) + 1) // 2 for u, v in points] for x, y in points]
    return {"jobs": _cities(draws), "distances": rows, "coordinates": points}


def needle(draws: Draws) -> Content:
    """One tour takes the one shortest road out of every city. It is asymmetric, or its reverse would tie."""
    longest, tour = max(2, draws.p_max), draws.shuffled(list(range(draws.n)))
    rows: list[list[int]] = [[] for _ in tour]
    for city, following in zip(tour, tour[1:] + tour[:1], strict=True):
        shortest = draws.integer(1, longest // 2)
        rows[city] = [
            shortest if other == following else draws.integer(shortest + 1, longest)
            for other in range(draws.n)
        ]
    return {"jobs": _cities(draws), "distances": rows}
