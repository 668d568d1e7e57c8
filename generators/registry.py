"""The instance families, by problem and name."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from generators import hard_family, needle_family, partition_family, random_family, tours, wide_family
from generators.draws import Content, Draws
from problems.instance import Instance
from problems.plugins.functions import UserFunction
from problems.problem import Problem
from problems.registry import distinct_name, lender_of, problem_named
from problems.support.errors import (
    InputError,
    listed,
    quoted,
    require_choice,
    require_integer,
    require_known_keys,
)
from problems.support.limits import MAX_CITIES, MAX_JOBS, MAX_MACHINES

DEFAULT_P_MAX, DEFAULT_W_MAX, DEFAULT_MACHINES = 100, 10, 3
_MAX_RANGE = 10**12
_MAX_PARAMETER = {"tf": 1, "density": 1}


@dataclass(frozen=True)
class Family:
    build: Callable[[Draws], Content]
    # These are the literature's parameters, with their defaults.
    parameters: dict[str, float] = field(default_factory=dict)
    largest_n: int = MAX_JOBS
    # A user's own family has its function here. It sets its own ranges of times and weights.
    plugin: UserFunction | None = None


FAMILY_SUMMARIES = {
    "random": "the literature's schemes",
    "hard": "worst for pruning: no job dominates another",
    "needle": "worst for quantum search: one optimal sequence",
    "wide": "worst for tables and registers: all subset sums differ",
    "partition": "the instances of the textbook proofs of NP-hardness",
}
# These families set the size of their own numbers.
IGNORED_RANGES = {"wide": ("p_max",), "partition": ("p_max", "w_max")}

FAMILIES: dict[str, dict[str, Family]] = {
    "wc-deadline": {
        "random": Family(random_family.wc_deadline, {"location": 0.8, "spread": 0.8}),
        "hard": Family(hard_family.wc_deadline),
        "needle": Family(needle_family.wc_deadline),
        "wide": Family(wide_family.wc_deadline, largest_n=40),
        "partition": Family(partition_family.wc_deadline, largest_n=partition_family.LARGEST_N),
    },
    "wt": {
        "random": Family(random_family.wt, {"tf": 0.6, "rdd": 0.4}),
        "hard": Family(hard_family.wt),
        "needle": Family(needle_family.wt),
        "wide": Family(wide_family.wt, largest_n=40),
        "partition": Family(partition_family.wt, largest_n=partition_family.LARGEST_N),
    },
    "wc-prec": {
        "random": Family(random_family.wc_prec, {"density": 0.1}, largest_n=2_000),
        "hard": Family(hard_family.wc_prec),
        "needle": Family(needle_family.wc_prec, largest_n=2_000),
        "wide": Family(wide_family.wc_prec, largest_n=40),
        "partition": Family(partition_family.wc_prec, largest_n=partition_family.LARGEST_N),
    },
    "wu-release": {
        "random": Family(random_family.wu_release, {"k1": 20, "k2": 10}),
        "hard": Family(hard_family.wu_release),
        "needle": Family(needle_family.wu_release),
        "wide": Family(wide_family.wu_release, largest_n=40),
        "partition": Family(partition_family.wu_release, largest_n=partition_family.LARGEST_N),
    },
    "wc-release": {
        "random": Family(random_family.wc_release, {"spread": 0.6}),
        "hard": Family(hard_family.wc_release),
        "needle": Family(needle_family.wc_release),
        "wide": Family(wide_family.wc_release, largest_n=22),
        "partition": Family(partition_family.wc_release, largest_n=partition_family.LARGEST_N),
    },
    "flowshop": {
        "random": Family(random_family.flowshop),
        "hard": Family(hard_family.flowshop),
        "needle": Family(needle_family.flowshop),
        "wide": Family(wide_family.flowshop, largest_n=40),
        "partition": Family(partition_family.flowshop, largest_n=partition_family.LARGEST_N),
    },
    "et": {"random": Family(random_family.et, {"tf": 0.2, "rdd": 0.6}), "needle": Family(needle_family.et)},
    "wt-release": {
        "random": Family(random_family.wt_release, {"spread": 0.5, "slack": 0.25}),
        "needle": Family(needle_family.wu_release),
    },
    "lmax-release": {
        "random": Family(random_family.lmax_release, {"spread": 0.8}),
        "needle": Family(needle_family.lmax_release),
    },
    "tsp": {
        "random": Family(tours.random, {"asymmetric": False}, MAX_CITIES),
        "needle": Family(tours.needle, largest_n=MAX_CITIES),
    },
}


def families_of(problem: Problem) -> dict[str, Family]:
    """Its own, beside those of the problem that it is like."""
    lent = families_of(lender) if (lender := lender_of(problem)) else {}
    borrowed = {
        name: replace(family, build=partial(_borrowed, family, problem)) for name, family in lent.items()
    }
    return borrowed | FAMILIES.get(distinct_name(problem), {})


def _borrowed(family: Family, problem: Problem, draws: Draws) -> Content:
    content = family.build(draws)
    if lacking := [
        field
        for field in problem.fields
        if problem.default_for(field) is None and field not in content["jobs"][0]
    ]:
        raise InputError(
            f"the families of {problem.like} give no {listed(lacking)}, which {problem.name} needs; "
            "give it a family of its own, with define_family"
        )
    jobs = [{key: job[key] for key in ("id", *problem.fields) if key in job} for job in content["jobs"]]
    return {"jobs": jobs, "precedence": content.get("precedence", []) * problem.has_precedence}


def generate(
    problem: str | Problem,
    n: int,
    family: str = "random",
    seed: int = 0,
    *,
    machines: int | None = None,
    p_max: int = DEFAULT_P_MAX,
    w_max: int = DEFAULT_W_MAX,
    **parameters: float,
) -> Instance:
    """Make a seeded instance. The same arguments give the same instance everywhere, in every release.

    Args:
        problem: The name of a problem, such as "wt". `help(qddpas.Instance)` lists them.
        n: The number of jobs.
        family: "random" follows the literature's schemes, and "needle" has one optimal sequence, which is
            the worst for quantum search. The paper's six problems also have "hard", the worst for pruning;
            "wide", the worst for tables and registers; and "partition", from the proofs of NP-hardness.
        seed: The seed of all draws.
        machines: The machines of a flow shop. The default is 3.
        p_max: The largest processing time.
        w_max: The largest weight.
        **parameters: The keywords below, for the family "random". P is the sum of the times.

    Keyword Args:
        tf: For "wt" and "et", the tardiness factor: due dates lie around (1 - tf) P. The defaults are 0.6
            and 0.2.
        rdd: For the same, the width of their range, as a share of P. The defaults are 0.4 and 0.6.
        location: For "wc-deadline", the mean deadline as a share of P. The default is 0.8.
        spread: The width of the range of deadlines or release dates, as a share of P or of its mean. The
            default is 0.8 for "wc-deadline" and "lmax-release", 0.6 for "wc-release" and 0.5 for
            "wt-release".
        slack: For "wt-release", the most that a job may wait without being late, as a share of P. The
            default is 0.25.
        density: For "wc-prec", the chance of each arc. The default is 0.1.
        k1: For "wu-release", release dates reach k1 n, scaled by p_max / 100. The default is 20.
        k2: Its slack reaches k2 n, scaled alike. The default is 10.
        asymmetric: For "tsp", draw each road by itself, and not points in a square.
    """
    definition = problem_named(problem)
    if not (families := families_of(definition)):
        raise InputError(f"{definition.name} has no family; give define_problem a like, or use define_family")
    chosen = families[require_choice(f"{definition.name} family", family, families)]
    require_known_keys(parameters, chosen.parameters, f"parameter of {family} {definition.name}")
    for key, value in parameters.items():
        most = _MAX_PARAMETER.get(key, 1000)
        if isinstance(chosen.parameters[key], bool):
            if value not in (False, True):
                raise InputError(f"{key} must be true or false, not {quoted(value)}")
            continue
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= most:
            raise InputError(f"{key} must be a number from 0 to {most}, not {quoted(value)}")
    if not definition.has_machines and machines not in (None, 1):
        raise InputError(f"{definition.name} has one machine; --machines is for flow shops")
    draws = Draws(
        require_integer(f"n for {family} {definition.name}", n, 1, chosen.largest_n),
        require_integer("seed", seed, 0, 2**63 - 1),
        require_integer("p-max", p_max, 1, _MAX_RANGE),
        require_integer("w-max", w_max, 1, _MAX_RANGE),
        require_integer("machines", DEFAULT_MACHINES if machines is None else machines, 1, MAX_MACHINES),
        {**chosen.parameters, **parameters},
    )
    if chosen.plugin and (p_max, w_max, machines) != (DEFAULT_P_MAX, DEFAULT_W_MAX, None):
        raise chosen.plugin.fault(
            f"the family {family} sets its own numbers; leave out --p-max, --w-max and --machines"
        )
    usual: dict[str, Any] = {"p_max": DEFAULT_P_MAX, "w_max": DEFAULT_W_MAX, **chosen.parameters}
    given = {"p_max": p_max, "w_max": w_max, **parameters}
    name = f"{definition.name}-{family}-n{n}" + (
        f"-m{draws.machines}" if definition.has_machines and not chosen.plugin else ""
    )
    name += "".join(
        f"-{key.replace('_', '')}{value:g}" for key, value in given.items() if value != usual[key]
    )
    return Instance(definition, name=f"{name}-seed{seed}", **chosen.build(draws))
