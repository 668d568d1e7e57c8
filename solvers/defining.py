"""`define_solver`, which enters a user's function among the solvers."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from problems.plugins.functions import Decorated, UserFunction, require_name
from problems.plugins.loading import claim
from solvers.registry import SOLVERS, Solver

if TYPE_CHECKING:
    from solvers.run import Solve


@dataclass(frozen=True)
class CustomSolver(Solver):
    def load(self) -> "Solve":
        return partial(importlib.import_module(self.module).solve, self.plugin, self.is_exact)


def define_solver(name: str, exact: bool = False) -> Callable[[Decorated], Decorated]:
    """A decorator that makes `solver(instance, seed)` a solver, for `solve` and for suites.

    The function gets an `Instance`, and returns the jobs' ids in their order. qddpas scores that order
    itself, and records it as "feasible".

    Args:
        name: The solver's name.
        exact: The solver claims that its order is optimal, and may return None to claim that none is
            feasible.
    """
    require_name("define_solver", name)

    def define(solver: Decorated) -> Decorated:
        plugin = UserFunction.defined("solver", name, solver, depth=1)
        entry = CustomSolver(
            plugin.defines, "solvers.custom.answering", plugin.summary, plugin=plugin, is_exact=bool(exact)
        )
        claim(SOLVERS, entry)
        return solver

    return define
