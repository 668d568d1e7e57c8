"""What a practitioner would run: a heuristic schedule, then exact search with dominance rules and bounds."""

from problems.instance import Instance
from problems.models import FlowShop, Model
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned import flow_shop, single_machine
from solvers.contract import Outcome
from solvers.run import Run


def solve(instance: Instance, run: Run) -> Outcome:
    model = instance.model
    best = flow_shop.search(model, run) if isinstance(model, FlowShop) else single_machine.search(model, run)
    return best.outcome(run)


def first_schedule(model: Model, run: Run) -> Incumbent:
    """Where the search starts. Other solvers start there too, so that a comparison is between searches."""
    if isinstance(model, FlowShop):
        return flow_shop.first_schedule(model, run)
    return single_machine.first_schedule(model, run)
