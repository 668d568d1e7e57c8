"""Seeded models with any mix of fields, as a user's own problem could have, and a plain reference."""

import itertools
import random
from types import SimpleNamespace

from problems.models import SingleMachine
from solvers.registry import SOLVERS
from solvers.run import Run

FIELDS = {"weight": 0.75, "penalty": 0.25, "due": 0.7, "release": 0.35, "deadline": 0.3, "predecessors": 0.3}


def mixed_model(seed, tops=(1, 2, 4, 9), without=(), most_jobs=8):
    rng = random.Random(seed)
    n, top = rng.randint(1, most_jobs), rng.choice(tops)
    heaviest = min(top, rng.choice((2, 10, 10**6)))
    ranges = {
        "p": (0, top),
        "weight": (0, heaviest),
        "penalty": (0, heaviest),
        "due": (-1, top * n // 2),
        "release": (0, top * n // 2),
        "deadline": (top * n // 5, top * n),
    }
    fields = {name: tuple(rng.randint(*span) for _ in range(n)) for name, span in ranges.items()}
    predecessors = [0] * n
    for early, late in itertools.combinations(rng.sample(range(n), n), 2):
        predecessors[late] |= (rng.random() < 0.15) << early
    fields["predecessors"] = tuple(predecessors)
    kept = [name for name, chance in FIELDS.items() if rng.random() < chance and name not in without]
    return SingleMachine(fields["p"], **{name: fields[name] for name in kept})


def plain_optimum(model, predecessors=None):
    """The least cost over every reachable set and time, with no pruning; None if there is no schedule."""
    jobs = model.filled
    predecessors = predecessors or jobs.predecessors
    costs = {(0, 0): 0}
    for _ in range(model.n):
        following = {}
        for ((done, time), cost), job in itertools.product(costs.items(), range(model.n)):
            end = max(time, jobs.release[job]) + jobs.p[job]
            if done >> job & 1 or predecessors[job] & ~done or end > jobs.deadline[job]:
                continue
            late = max(0, end - jobs.due[job])
            total = cost + jobs.weight[job] * late + jobs.penalty[job] * (late > 0)
            state = (done | 1 << job, end)
            following[state] = min(total, following.get(state, total))
        costs = following
    return min(costs.values(), default=None)


def assert_solves(solver, model):
    instance = SimpleNamespace(model=model, problem="mixed", definition=SimpleNamespace(total=sum))
    with Run(threads=2) as run:
        outcome = SOLVERS[solver].load()(instance, run)
    optimum = plain_optimum(model)
    assert (outcome.status, outcome.cost) == ("infeasible" if optimum is None else "optimal", optimum), model
    if optimum is not None:
        assert sorted(outcome.order) == list(range(model.n))
        assert model.cost(outcome.order) == optimum, model
