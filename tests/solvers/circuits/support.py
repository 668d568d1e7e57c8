"""Counts and references that owe nothing to the blocks' own formulas."""

import itertools
import math
from collections import Counter
from functools import cache, partial

import numpy as np

from problems.models import INFINITE, FlowShop, members
from problems.recurrences import Split
from solvers.circuits.blocks.block import Composite
from solvers.circuits.blocks.logic import Copy, PhaseFlip
from solvers.circuits.grover.oracle import Mark
from solvers.circuits.simulation.building import UNCOMPUTE_LABEL, flat_circuit
from solvers.circuits.simulation.classical import bit_rows, run_classically
from tests.solvers.hybrid.lean_references import VALUES, lean_value


def built_counts(block, depths=True):
    """What Qiskit finds in the built circuit."""
    circuit = flat_circuit(block, barriers=depths)
    names = circuit.count_ops()
    assert set(names) <= {"x", "z", "h", "cx", "cz", "ccx", "ry", "p", "barrier"}
    uncomputing = sum(step.label == UNCOMPUTE_LABEL for step in circuit.data)
    rotations = sum(map(needs_synthesis, circuit.data))
    counts = {
        "qubits": circuit.num_qubits,
        "toffolis": names.get("ccx", 0) - uncomputing,
        "unitary_toffolis": names.get("ccx", 0),
        "rotations": rotations,
        "t_gates": names.get("ry", 0) + names.get("p", 0) - rotations,
    }
    if depths:
        counts["depth"] = circuit.depth(lambda step: step.name in ("ccx", "ry", "p"))
        counts["rotation_depth"] = circuit.depth(needs_synthesis)
    return counts


def needs_synthesis(step):
    return step.name in ("ry", "p") and not math.isclose(abs(step.params[0]), math.pi / 4)


def stated_counts(cost, depths=True):
    names = ("toffolis", "unitary_toffolis", "rotations", "t_gates", *("depth", "rotation_depth") * depths)
    return {"qubits": cost.qubits, **{name: getattr(cost.total, name) for name in names}}


def outcomes(block, inputs):
    """Each input's ports after the block, and whether its sign flipped. Dirty scratch raises."""
    columns = np.array(inputs, dtype=np.int64).T
    rows = [bit_rows(column, bits, len(inputs)) for column, bits in zip(columns, block.ports, strict=True)]
    bits, flipped = run_classically(block, np.concatenate(rows))
    numbers = [(1 << np.arange(len(port))) @ bits[port.start : port.stop] for port in block.registers]
    return [tuple(row) for row in np.array(numbers, dtype=np.int64).T.tolist()], flipped.tolist()


class Described(Composite):
    """A block from a function of a builder and registers."""

    def __init__(self, ports, describe):
        self._ports, self._describe = ports, describe

    @property
    def ports(self):
        return self._ports

    def describe(self, builder, *registers):
        self._describe(builder, *registers)


def computing(operation, *ports):
    """The last port ^= what an operation makes of the others, which is then undone."""

    def describe(builder, *registers):
        result = operation(builder, *registers[:-1])
        computed = list(builder.calls)
        builder.apply(Copy(ports[-1]), [result] if isinstance(result, int) else result, registers[-1])
        builder.undo(computed)

    return Described(ports, describe)


def every_input(*widths):
    return list(itertools.product(*(range(1 << bits) for bits in widths)))


def sets_of(size, parent):
    return [sum(1 << job for job in jobs) for jobs in itertools.combinations(members(parent), size)]


def every_split(recurrence, jobs, first):
    boundaries = list(itertools.product(*map(range, recurrence.dimensions.boundary_shape)))
    return [Split(subset, boundary) for subset in sets_of(first, jobs) for boundary in boundaries]


def enumerating_solver(recurrence):
    """A subproblem's value, from every order of its jobs."""
    if recurrence.dimensions.recurrence in VALUES:
        return cache(partial(lean_value, recurrence))
    model, known = recurrence.model, {}

    def flow_value(order, start, goal):
        front = [0, *start]
        for job in order:
            for machine, time in enumerate(model.p[job]):
                front[machine] = max(front[max(0, machine - 1) : machine + 1]) + time
        return 0 if all(end <= limit for end, limit in zip(front[1:], goal, strict=True)) else INFINITE

    def single_value(order, start, goal):
        jobs, (time,), cost = model.filled, start, 0
        for place, job in enumerate(order):
            if any(jobs.predecessors[job] >> later & 1 for later in order[place:]):
                return INFINITE
            time = max(time, jobs.release[job]) + jobs.p[job]
            cost += model.job_cost(job, time)
        if not goal:
            return min(cost, INFINITE)
        return time if cost <= goal[0] else INFINITE

    def solve(subproblem):
        if subproblem not in known:
            value = flow_value if isinstance(model, FlowShop) else single_value
            orders = itertools.permutations(members(subproblem.jobs))
            known[subproblem] = min(value(order, subproblem.start, subproblem.goal) for order in orders)
        return known[subproblem]

    return solve


def grover_chance(marked, domain, iterations):
    return math.sin((2 * iterations + 1) * math.asin(math.sqrt(marked / domain))) ** 2


def index_chances(state, index_bits):
    """The chance of each outcome when only the index is measured."""
    chances = Counter()
    for key, amplitude in state.items():
        chances[key % (1 << index_bits)] += abs(amplitude) ** 2
    return chances


def remove_calls(monkeypatch, from_level, kind=PhaseFlip):
    """Break the oracles of the chosen levels by leaving out one kind of block."""
    describe = Mark.describe

    def broken(self, builder, *registers):
        describe(self, builder, *registers)
        if from_level(self.level):
            builder.calls = [call for call in builder.calls if not isinstance(call.block, kind)]

    monkeypatch.setattr(Mark, "describe", broken)
