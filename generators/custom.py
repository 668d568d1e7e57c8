"""A user's own family of instances."""

import random
from collections.abc import Callable, Mapping
from functools import partial

from generators.draws import Content, Draws
from generators.registry import FAMILIES, Family
from problems.instance import Instance
from problems.plugins.functions import Decorated, UserFunction, require_name
from problems.plugins.loading import claim
from problems.problem import Problem
from problems.registry import distinct_name, problem_named
from problems.support.errors import InputError, counted, quoted
from problems.support.frames import is_frame


def define_family(name: str, problem: str) -> Callable[[Decorated], Decorated]:
    """A decorator that makes `family(n, rng)` a family of instances, for `generate` and for suites.

    `rng` is a seeded `random.Random`. The function returns n jobs, as a list or a DataFrame, or a dict with
    the "jobs" and their "precedence", as `Instance` takes them.

    Args:
        name: The family's name.
        problem: The name of the problem that its instances are for.
    """
    require_name("define_family", name)

    def define(family: Decorated) -> Decorated:
        plugin = UserFunction.defined("family", name, family, depth=1)
        try:
            definition = problem_named(problem)
        except InputError as error:
            raise plugin.fault(str(error)) from None
        entry = Family(partial(_content, plugin, definition), plugin=plugin)
        claim(FAMILIES.setdefault(distinct_name(definition), {}), entry)
        return family

    return define


def _content(plugin: UserFunction, problem: Problem, draws: Draws) -> Content:
    during = f"for n = {draws.n} and seed {draws.seed}"
    try:
        made = plugin.load()(draws.n, random.Random(draws.seed))
    except (Exception, SystemExit) as error:
        raise plugin.raised(error, during) from error
    try:
        if not (isinstance(made, Mapping | list | tuple) or is_frame(made)):
            raise InputError(f"it returned {quoted(made)}, and not a list of jobs")
        content = dict(made) if isinstance(made, Mapping) else {"jobs": made}
        instance = Instance.from_dict({**content, "problem": problem})
        if instance.n != draws.n:
            raise InputError(f"it returned {counted(instance.n, 'job')}")
    except InputError as error:
        raise plugin.fault(f"{during}, {error}") from None
    return {key: value for key, value in content.items() if key not in ("problem", "name")}
