"""A table of costs takes the search of any sum on one machine, and the rules for tardiness if it is that."""

import numpy as np

from problems.models import SingleMachine
from problems.models.cost_table import CostTable
from problems.support.limits import MAX_MAGNITUDE
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned import FORMS, Form, single_machine
from solvers.run import Run


def search(model: CostTable, run: Run) -> Incumbent:
    return single_machine.search(_as_tardiness(model) or model, run).carried_to(model, range(model.n))


def _as_tardiness(model: CostTable) -> SingleMachine | None:
    """The same costs by weights and due dates, if every entry agrees."""
    if model.waits:
        return None
    weights, dates = [], []
    for first, row in zip(model.due, map(np.asarray, model.costs), strict=True):
        weight = int(row[-1] - row[-2]) if len(row) > 1 else int(row[-1])
        if weight < 0 or weight * 4 * model.horizon * model.n >= MAX_MAGNITUDE:
            return None
        dates.append(model.horizon - int(row[-1]) // max(1, weight))
        weights.append(weight)
        if (row != weight * np.maximum(0, np.arange(first, first + len(row)) - dates[-1])).any():
            return None
    plain = SingleMachine(model.p, tuple(weights), (), tuple(dates), model.release, (), model.predecessors)
    return plain if plain.magnitude < MAX_MAGNITUDE else None


FORMS.add(Form(single_machine.first_schedule, search), __name__)
