"""Seeded round trips, and their lengths by enumeration."""

import csv
import itertools
import random

from problems.instance import Instance
from problems.models import INFINITE, members
from tests.support import SHARED

TSPLIB = SHARED / "data" / "tsplib"


def published():
    """The file, size and optimum of each TSPLIB tour; none where ../shared is absent."""
    path = TSPLIB / "optima.tsv"
    rows = csv.DictReader(path.read_text().splitlines(), delimiter="\t") if path.exists() else []
    return [
        (TSPLIB / f"{row['name']}.{row['kind'].lower()}", int(row["nodes"]), int(row["published_optimum"]))
        for row in rows
        if row["kind"] != "SOP"
    ]


def tour(distances, ids=None):
    return Instance(
        "tsp", [{"id": city} for city in ids or range(1, len(distances) + 1)], distances=distances
    )


def rough_tour(n, seed, top=4):
    """Full of ties and zeros; symmetric for every third seed, and with missing roads for every second."""
    rng = random.Random(f"{n} {seed}")
    rows = [
        [None if seed % 2 and rng.random() < 0.35 else rng.randint(0, top) for _ in range(n)]
        for _ in range(n)
    ]
    return tour(rows if seed % 3 else [[rows[min(a, b)][max(a, b)] for b in range(n)] for a in range(n)])


def way(instance, cities):
    legs = [instance.extras["distances"][a][b] for a, b in itertools.pairwise(cities)]
    return INFINITE if None in legs else sum(legs)


def lengths(instance):
    return [way(instance, (0, *order, 0)) for order in itertools.permutations(range(1, instance.n))]


def shortest(instance):
    return None if (least := min(lengths(instance))) == INFINITE else least


def path_solver(instance):
    """A subproblem's value in the model's units, from every order of its cities."""

    def solve(part):
        orders = itertools.permutations(members(part.jobs))
        least = min(way(instance, (*part.start, *order, *part.goal)) for order in orders)
        return least if least == INFINITE else int(least / instance.cost_unit)

    return solve
