"""The known solvers, by name. A solver's module is imported only when it is chosen."""

import importlib
import importlib.util
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from problems.plugins.functions import UserFunction
from problems.support.errors import InputError, counted, require_choice
from solvers.contract import Unsupported
from solvers.hybrid.options import OPTIONAL, PlanOptions, checked_hybrid_options, whole_or_auto
from solvers.variant import dpas_variant

if TYPE_CHECKING:
    from solvers.classical import brute_force, cp_sat, dichotomic, didp, dpas, ideals, pareto, pruned
    from solvers.classical import inclusion_exclusion as counting
    from solvers.classical.buckets import solver as buckets
    from solvers.hybrid import solver as hybrid
    from solvers.run import Solve

    # The entries below name their modules as text, so mypy holds those to the contract here.
    _: list[Solve] = [hybrid.solve, dpas.solve, buckets.solve, dichotomic.solve, pareto.solve, ideals.solve]
    _ += [counting.solve, pruned.solve, brute_force.solve, cp_sat.solve, didp.solve]


def _refuse_others(given: Mapping[str, Any], *own: str) -> None:
    for name in given:
        if name not in own:
            flag = "--" + str(name).replace("_", "-")
            takers = [solver.name for solver in SOLVERS.values() if name in solver.option_names]
            whose = f"it is for {' and '.join(takers)}" if takers else "no solver has it"
            raise InputError(f"this solver takes no option {name!r} ({flag}); {whose}")


def _no_options(given: Mapping[str, Any]) -> dict[str, Any]:
    _refuse_others(given)
    return {}


def _dpas_options(given: Mapping[str, Any]) -> dict[str, Any]:
    _refuse_others(given, "variant")
    return dpas_variant(given.get("variant"))


def _buckets_options(given: Mapping[str, Any]) -> dict[str, Any]:
    _refuse_others(given, "pinned")
    pinned = whole_or_auto("pinned", given.get("pinned"), 0)
    return {} if pinned is None else {"pinned": pinned}


@dataclass(frozen=True)
class Solver:
    name: str
    module: str
    summary: str
    # This validates the options, and fills in their defaults.
    checked_options: Callable[[Mapping[str, Any]], dict[str, Any]] = _no_options
    # An optional solver needs this package. The extra that installs it has the solver's name.
    requires: str | None = None
    # These options enter a record only when they are set.
    optional: tuple[str, ...] = ()
    # A user's own solver has its function here. It reads the jobs, and has no need of the model.
    plugin: UserFunction | None = None
    is_exact: bool = True
    # One solve can be spread over a cluster.
    spreads: bool = False
    # An earlier release left this name free, so a plug-in may take it.
    yields_name: bool = False
    # It can be stopped at any time, and then gives its best schedule so far.
    is_anytime: bool = False

    def require_fit(self, options: Mapping[str, Any], n: int) -> None:
        """Some options ask for enough jobs."""
        PlanOptions.among(options).require_fit(n)
        if 2 * options.get("pinned", 0) > n:
            raise InputError(
                f"--pinned is {options['pinned']}, but with {counted(n, 'job')} it runs from 0 to {n // 2}"
            )

    @property
    def option_names(self) -> tuple[str, ...]:
        return (*self.checked_options({}), *self.optional)

    @property
    def installed(self) -> bool:
        return self.requires is None or importlib.util.find_spec(self.requires) is not None

    def load(self) -> "Solve":
        if not self.installed:
            raise Unsupported(
                f"{self.name} needs {self.requires}; in a qddpas clone, run: pip install '.[{self.name}]'"
            )
        return importlib.import_module(self.module).solve


SOLVERS: dict[str, Solver] = {
    solver.name: solver
    for solver in (
        Solver(
            "hybrid",
            "solvers.hybrid.solver",
            "Q-DDPAS: a table and nested searches",
            checked_hybrid_options,
            optional=OPTIONAL,
        ),
        Solver(
            "dpas",
            "solvers.classical.dpas",
            "dynamic programming across the subsets, unpruned",
            _dpas_options,
            optional=("variant",),
        ),
        Solver(
            "buckets",
            "solvers.classical.buckets.solver",
            "DPAS in any memory, in independent pieces",
            _buckets_options,
            optional=("pinned",),
            spreads=True,
            yields_name=True,
        ),
        Solver("dichotomic", "solvers.classical.dichotomic", "the halving recurrences, every split tried"),
        Solver("pareto", "solvers.classical.pareto", "undominated labels for each subset"),
        Solver("ideals", "solvers.classical.ideals", "DPAS over precedence-closed sets"),
        Solver("inclusion-exclusion", "solvers.classical.inclusion_exclusion", "counting, in little memory"),
        Solver(
            "pruned",
            "solvers.classical.pruned",
            "exact search with dominance rules and bounds",
            is_anytime=True,
        ),
        Solver("brute-force", "solvers.classical.brute_force", "every permutation"),
        Solver("cp-sat", "solvers.classical.cp_sat", "OR-Tools CP-SAT", requires="ortools", is_anytime=True),
        Solver("didp", "solvers.classical.didp", "domain-independent dynamic programming", requires="didppy"),
    )
}
BUILT_IN = dict(SOLVERS)


def solver_named(name: object) -> Solver:
    spelled = name.strip().lower() if isinstance(name, str) else name
    return SOLVERS[require_choice("solver", spelled, SOLVERS)]
