"""The `partition` family: the instances that prove the problems NP-hard. It ignores `p_max` and `w_max`.

Five are reductions from splitting numbers into two equal sums: a short job marks the middle, and the others
must fill the time before it exactly. The textbook proof for `wc-prec` starts from the linear arrangement of a
graph instead.
"""

from itertools import combinations
from typing import Any

from generators.draws import Content, Draws
from problems.support.errors import InputError

# Splitting is hardest with about one bit a number for each number. More than these would overflow the costs.
_MOST_BITS = 22
LARGEST_N = 100


def _numbers(draws: Draws) -> tuple[list[int], int]:
    """Even numbers and their odd half-sum. No split is exact, so a lucky guess cannot end a search."""
    numbers = [2 * draws.integer(1, 2 ** min(draws.n, _MOST_BITS)) for _ in range(draws.n - 1)]
    if numbers and sum(numbers) % 4 == 0:
        numbers[0] += 2
    return numbers, sum(numbers) // 2


def _around(draws: Draws, numbers: list[int], fields: dict[str, int], marker: dict[str, int]) -> Content:
    """With weight equal to length, every order of the numbers' jobs costs the same. Only the split counts."""
    return draws.relabelled([*({"p": a, "w": a, **fields} for a in numbers), {"p": 1, **marker}])


def wt(draws: Draws) -> Content:
    numbers, half = _numbers(draws)
    return _around(draws, numbers, {"d": 0}, {"w": 2, "d": half + 1})


def wc_deadline(draws: Draws) -> Content:
    numbers, half = _numbers(draws)
    return _around(draws, numbers, {"deadline": 2 * half + 1}, {"w": 0, "deadline": half + 1})


def wc_release(draws: Draws) -> Content:
    numbers, half = _numbers(draws)
    return _around(draws, numbers, {"r": 0}, {"w": 2, "r": half})


def wu_release(draws: Draws) -> Content:
    numbers, half = _numbers(draws)
    return _around(draws, numbers, {"r": 0, "d": 2 * half + 1}, {"w": 2 * half + 1, "r": half, "d": half + 1})


def flowshop(draws: Draws) -> Content:
    """The marker's first and third operations leave the second machine two equal gaps to fill."""
    if draws.machines < 3:
        raise InputError("Johnson's rule solves up to two machines; partition takes --machines 3 or more")
    numbers, half = _numbers(draws)
    times = [*([0, a, 0] for a in numbers), [half, 1, half]]
    return draws.relabelled([{"p": row + [0] * (draws.machines - 3)} for row in times])


def wc_prec(draws: Draws) -> Content:
    """A unit job for each vertex, and a job of no length for each edge, which waits for both of its ends.

    The cost is a constant plus the total length of the edges, with the vertices in their order on a line.
    """
    vertices = -(-2 * draws.n // 5)
    while vertices * (vertices + 1) // 2 < draws.n:
        vertices += 1
    edges = draws.shuffled(list(combinations(range(vertices), 2)))[: draws.n - vertices]
    degrees = [sum(vertex in edge for edge in edges) for vertex in range(vertices)]
    jobs: list[dict[str, Any]] = [{"p": 1, "w": vertices - degree} for degree in degrees]
    arcs = [(end, job) for job, edge in enumerate(edges, vertices) for end in edge]
    return draws.relabelled(jobs + [{"p": 0, "w": 2} for _ in edges], arcs)
