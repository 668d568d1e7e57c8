"""The logical cost of a plan's nested circuit, from sizes alone. It builds no gate and loads no Qiskit.

The blocks that are counted here are the ones that are built and simulated at small sizes.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solvers.circuits.blocks.cost import Cost, GateCounts, Steps
from solvers.circuits.blocks.memory import MEMORIES
from solvers.circuits.grover.nesting import NestedCircuit
from solvers.circuits.grover.oracle import SearchLevel
from solvers.circuits.grover.searches import GroverRun, InnerSearch, Rounds, repeated
from solvers.circuits.rules import rule_for
from solvers.circuits.sizes import Sizes
from solvers.hybrid.plan import Plan, Search

__all__ = ["MEMORIES", "GateCounts", "NestedCost", "Sizes", "has_circuit", "plan_cost", "run_cost"]


@dataclass(frozen=True)
class NestedCost(Cost):
    """`steps` breaks `total` down. `qram_bits` is the memory that the model assumes beside `qubits`."""

    qram_bits: int = 0
    # These of `qubits` hold the indices of inner rounds that are not under way.
    idle_qubits: int = 0


def has_circuit(plan: Plan) -> bool:
    """False where an inner search is Dürr and Høyer's, whose restarts need measurements."""
    searches = plan.top.walk() if plan.top else ()
    return not any(search.level > 1 and search.rounds.restarts for search in searches)


def run_cost(
    plan: Plan, sizes: Sizes, memory: str, iterations: int, inner: Mapping[Search, Sequence[int]]
) -> NestedCost:
    """One outer Grover run, given the iterations of each round of each inner search."""
    nest = NestedCircuit(rule_for(sizes), memory, lambda search: Rounds.of(inner[search]))
    if plan.top is None:
        return NestedCost(0, {})
    level = nest.level(plan.top)
    evaluates = plan.top.rounds.amplifies_inner_errors
    uses = [(level.prepare, 1), (level.mark, iterations), (level.diffuse, iterations)]
    uses.append((level.evaluate, evaluates))
    return _cost(nest, GroverRun(level, min(iterations, 1), evaluates=evaluates), repeated(uses))


def plan_cost(plan: Plan, sizes: Sizes, memory: str) -> NestedCost:
    """All `plan.steps` top-level searches, each search at its mean iterations, rounded up.

    Where `has_circuit` is false, this prices the same oracle calls in a circuit that could not restart.
    """
    nest = NestedCircuit(rule_for(sizes), memory, _mean_rounds)
    if plan.top is None:
        return NestedCost(0, {})
    level, rounds = nest.level(plan.top), plan.top.rounds
    draws = plan.steps * (rounds.count + rounds.first_draws)
    iterations = math.ceil(plan.steps * rounds.mean_iterations)
    uses = [(level.prepare, draws), (level.evaluate, draws)]
    uses += [(level.mark, iterations), (level.diffuse, iterations)]
    return _cost(nest, GroverRun(level, 1, evaluates=rounds.amplifies_inner_errors), repeated(uses))


def _mean_rounds(search: Search) -> Rounds:
    rounds = search.rounds
    later_draws = max(0, rounds.first_draws - 1)
    return Rounds(rounds.count + later_draws, math.ceil(rounds.mean_iterations))


def _cost(nest: NestedCircuit, widest: GroverRun, steps: Steps) -> NestedCost:
    paid = {step: gate_counts for step, gate_counts in steps.items() if any(gate_counts)}
    return NestedCost(widest.qubits, paid, nest.qram_bits, widest.level.draws - _busy_draws(widest.level))


def _busy_draws(level: SearchLevel) -> int:
    """An inner search works on two indices at a time: this round's, and the best so far."""
    return sum(
        min(part.draws, 2 * sum(part.level.index_bits) + _busy_draws(part.level))
        for part in level.parts
        if isinstance(part, InnerSearch)
    )
