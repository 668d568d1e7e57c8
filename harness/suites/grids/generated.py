"""The instances that a grid generates."""

import itertools
from collections.abc import Callable, Iterator

from generators.registry import DEFAULT_P_MAX, DEFAULT_W_MAX, families_of, generate
from harness.suites.grids.keys import Grid, Subject, problems_of, values_of
from problems.support.errors import InputError, listed, quoted, require_known_keys


def generated(grid: Grid, seeds: list[int], warn: Callable[[str], None]) -> Iterator[Subject]:
    """A seed makes the instance and drives the run, unless `instance_seeds` makes the instances."""
    if "sizes" not in grid:
        return
    if "problems" not in grid:
        raise InputError("'sizes' needs 'problems', to say what to generate")
    parameters, problems = grid.get("parameters", {}), problems_of(grid)
    if not isinstance(parameters, dict):
        raise InputError(f"parameters must be a table, not {quoted(parameters)}")
    families = {problem.name: families_of(problem) for problem in problems}
    known = {key for own in families.values() for family in own.values() for key in family.parameters}
    require_known_keys(parameters, sorted(known), "parameter")
    for n, problem, family, p_max, w_max, seed in itertools.product(
        values_of(grid, "sizes", []),
        problems,
        map(str, values_of(grid, "families", ["random"])),
        values_of(grid, "p_max", [DEFAULT_P_MAX]),
        values_of(grid, "w_max", [DEFAULT_W_MAX]),
        values_of(grid, "instance_seeds", seeds),
    ):
        chosen, run_seeds = families[problem.name].get(family), seeds if "instance_seeds" in grid else [seed]
        own = {key: value for key, value in parameters.items() if chosen and key in chosen.parameters}
        unused = [key for key in parameters if key not in own]
        if chosen and chosen.plugin:
            unused += [key for key in ("p_max", "w_max", "machines") if key in grid]
        if chosen and unused:
            warn(f"the family {family} of {problem.name} does not take {listed(unused)}, and is made without")
        if chosen and chosen.plugin:
            yield Subject(generate(problem, n, family, seed), {"family": family, "seed": seed}, run_seeds)
            continue
        source = {"family": family, "seed": seed, "p_max": p_max, "w_max": w_max}
        for machines in values_of(grid, "machines", [None]) if problem.has_machines else [None]:
            instance = generate(problem, n, family, seed, machines=machines, p_max=p_max, w_max=w_max, **own)
            yield Subject(instance, source | ({"parameters": own} if own else {}), run_seeds)
