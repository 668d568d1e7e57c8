"""Benchmarks and resource estimates for hybrid quantum dynamic programming in scheduling.

Get an `Instance` from `read`, from `generate` or from your own jobs, and `solve` it. `schedule` and `gantt`
show the answer. `verdict`, `estimate` and `crossover` model a quantum computer beside its classical baseline,
also for a cost that you give to `define_problem`. `bench` runs sweeps, which `load_results`, `figures` and
`report` read, and whose growth `fit` finds. `circuit` gives one Grover run for Qiskit.

Only the names in `__all__`, the command line and the file formats are public.
"""

from importlib import import_module, metadata
from typing import TYPE_CHECKING, Any

from qddpas.shadowing import PACKAGES, require_visible

if TYPE_CHECKING:
    from estimates.crossover import Crossover, crossover
    from estimates.curves import curves
    from estimates.estimate import Estimate, estimate
    from estimates.inputs.hardware import Hardware
    from estimates.verdict import Verdict, verdict
    from generators.custom import define_family
    from generators.registry import generate
    from harness.answers import gantt, schedule
    from harness.bench import bench
    from harness.reporting import figures, load_results, report
    from harness.solve.result import Result
    from harness.solving import solve
    from problems.defining import define_problem
    from problems.evaluator import evaluate
    from problems.files.reading import read
    from problems.files.writing import write
    from problems.instance import Instance
    from problems.plugins.loading import load_plugin
    from problems.support.errors import InputError
    from reports.data.fits import Fit, fit
    from solvers.circuits.experiment import Circuit, circuit
    from solvers.defining import define_solver

__all__ = [
    "Circuit",
    "Crossover",
    "Estimate",
    "Fit",
    "Hardware",
    "InputError",
    "Instance",
    "Result",
    "Verdict",
    "bench",
    "circuit",
    "crossover",
    "curves",
    "define_family",
    "define_problem",
    "define_solver",
    "estimate",
    "evaluate",
    "figures",
    "fit",
    "gantt",
    "generate",
    "load_plugin",
    "load_results",
    "read",
    "report",
    "schedule",
    "solve",
    "verdict",
    "write",
]

# Each name is imported on first use, so that reading a file does not load numba and pandas.
_NAMES = {
    "estimates.crossover": ("Crossover", "crossover"),
    "estimates.curves": ("curves",),
    "estimates.estimate": ("Estimate", "estimate"),
    "estimates.inputs.hardware": ("Hardware",),
    "estimates.verdict": ("Verdict", "verdict"),
    "generators.custom": ("define_family",),
    "generators.registry": ("generate",),
    "harness.answers": ("gantt", "schedule"),
    "harness.bench": ("bench",),
    "harness.reporting": ("figures", "load_results", "report"),
    "harness.solve.result": ("Result",),
    "harness.solving": ("solve",),
    "problems.defining": ("define_problem",),
    "problems.support.errors": ("InputError",),
    "problems.evaluator": ("evaluate",),
    "problems.files.reading": ("read",),
    "problems.files.writing": ("write",),
    "problems.instance": ("Instance",),
    "problems.plugins.loading": ("load_plugin",),
    "reports.data.fits": ("Fit", "fit"),
    "solvers.circuits.experiment": ("Circuit", "circuit"),
    "solvers.defining": ("define_solver",),
}
# Each of those modules needs these packages. A user's file with the name of any other does no harm.
_IMPORTS = {
    "problems": ("problems",),
    "generators": ("problems", "generators"),
    "solvers": ("problems", "solvers"),
    "estimates": ("problems", "generators", "solvers", "estimates"),
    "reports": ("problems", "reports"),
    "harness.answers": ("problems", "reports", "harness"),
    "harness.solve.result": ("problems", "harness"),
    "harness.solving": ("problems", "solvers", "harness"),
    "harness.bench": ("problems", "generators", "solvers", "harness"),
    "harness.reporting": tuple(PACKAGES),
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return metadata.version(__name__)
    for module, names in _NAMES.items():
        if name in names:
            require_visible(_IMPORTS.get(module) or _IMPORTS[module.partition(".")[0]])
            return getattr(import_module(module), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
