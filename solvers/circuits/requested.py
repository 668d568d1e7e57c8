"""One Grover run of an instance, as a user asks for it, and whether it is small enough to build."""

from dataclasses import replace
from functools import cached_property
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister

from problems.instance import Instance
from problems.models import INFINITE, members
from problems.recurrences import Recurrence, Split, Subproblem
from problems.support.errors import InputError, require_choice, require_integer
from solvers.circuits.blocks.memory import memory_named
from solvers.circuits.grover.lookup import Lookup
from solvers.circuits.grover.nesting import NestedCircuit
from solvers.circuits.grover.searches import GroverRun, Rounds
from solvers.circuits.grover.sliced import SlicedSearch, flipped_by_oracle
from solvers.circuits.limits import SIMULATOR_LIMITS
from solvers.circuits.rules import rule_for
from solvers.circuits.simulation.building import narrow_circuit, sign_iteration
from solvers.circuits.sizes import JobConstants, Sizes, largest_fitting
from solvers.contract import TooLarge
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan, Search, cheapest_plan
from solvers.hybrid.simulator.counted_oracles import hit_probability
from solvers.hybrid.tables import table_for
from solvers.run import Run
from solvers.variant import chosen_recurrence

PARTS = ("inner", "nested", "index")
SCHEDULES = ("short", "full")
BUILT_MEMORIES = ("qrom", "qroam")

MAX_JOBS = 32
MAX_QUBITS = 100_000
MAX_ITERATIONS = 1_000
MAX_TABLE_WORDS = 200_000
# QPY cannot share a gate's definition between its uses, so it holds every gate.
MAX_QPY_TOFFOLIS = 2_000_000
MAX_INNER_ITERATIONS = 2_000
MAX_INDEX_QUBITS = SIMULATOR_LIMITS["compiled"].index_qubits
# An oracle of signs takes about two gates for each value of the index.
MAX_SIGNS = 2**22
_THRESHOLD_DRAWS = 4


class Request(NamedTuple):
    suffix: str
    part: str
    seed: int
    iterations: int
    schedule: str
    memory: str
    plan: PlanOptions


def _amount(count: int) -> str:
    return f"{count:,}" if count < 10**12 else f"over 2^{count.bit_length() - 1}"


class RequestedCircuit:
    """The circuit that a request asks for. It reads the table only once its gates are written."""

    def __init__(self, recurrence: Recurrence, request: Request) -> None:
        self.recurrence, self.request, self._rng = recurrence, request, Random(request.seed)
        self.plan: Plan = cheapest_plan(recurrence.dimensions, request.plan)
        assert self.plan.top
        self.read = table_for(recurrence, self.plan, Run()).read
        self.inner: dict[Search, list[int]] = {}
        model = recurrence.model
        self.search, self.subproblem = self.plan.top, recurrence.as_given()
        self.lookups: list[Lookup]
        if request.part == "nested":
            nest = NestedCircuit(
                rule_for(Sizes.of(recurrence), JobConstants.of(model).aimed_at(self.subproblem)),
                request.memory,
                self._rounds,
                self.read,
            )
            self.level = nest.level(self.search)
            self.lookups = list(nest.lookups.values())
            return
        while self.search.inner:
            self.search = self.search.inner[-1]
        self.subproblem = self.subproblem._replace(jobs=self._some_jobs(self.subproblem, self.search.size))
        reads, memory = (self.read, self.read), memory_named(request.memory)
        self._sliced = sliced = SlicedSearch(recurrence, self.subproblem, self.search.first, reads, memory)
        self.level, self.lookups = sliced.level, list(sliced.lookups)

    @property
    def words(self) -> int:
        return sum(lookup.memory.words for lookup in self.lookups)

    def run(self, threshold: int = 0) -> GroverRun:
        subproblem, rounds = self.level.encoded_subproblem(self.subproblem), self.search.rounds
        return GroverRun(
            self.level, self.request.iterations, subproblem, threshold, rounds.amplifies_inner_errors
        )

    def excess(self) -> str | None:
        """What makes it too large for its format, if anything."""
        suffix = self.request.suffix
        if suffix != ".png" and self.words > MAX_TABLE_WORDS:
            return f"{_amount(self.words)} table words, and the limit is {MAX_TABLE_WORDS:,}"
        if self.request.part == "index":
            if (qubits := sum(self.level.index_bits)) > MAX_INDEX_QUBITS:
                return f"{qubits} qubits, and the limit is {MAX_INDEX_QUBITS}"
            signs = self.request.iterations << qubits
            return f"{signs:,} signs in all, and the limit is {MAX_SIGNS:,}" if signs > MAX_SIGNS else None
        cost = self.run().cost
        if cost.qubits > MAX_QUBITS:
            return f"{_amount(cost.qubits)} qubits, and the limit is {MAX_QUBITS:,}"
        toffolis = cost.total.unitary_toffolis
        if suffix == ".qpy" and toffolis > MAX_QPY_TOFFOLIS:
            return (
                f"{_amount(toffolis)} Toffolis, and the limit for QPY and for Python is {MAX_QPY_TOFFOLIS:,}"
            )
        longest = max((search.rounds.most_iterations for search in self.inner), default=0)
        if self.request.schedule == "full" and longest > MAX_INNER_ITERATIONS:
            return f"up to {_amount(longest)} inner iterations, and the limit is {MAX_INNER_ITERATIONS:,}"
        return None

    @cached_property
    def threshold(self) -> int:
        """Marks the splits no worse than the best of a few drawn at random, or else any with a schedule."""
        if self.search.kind == "existence":
            return INFINITE
        splits = (self._some_split() for _ in range(_THRESHOLD_DRAWS))
        best = min(self.recurrence.combine(self.subproblem, split, self.read) for split in splits)
        return min(INFINITE, best + 1)

    @cached_property
    def marked(self) -> NDArray[np.int64]:
        """The indices whose sign the innermost oracle's gates flip."""
        return self._sliced.indices[flipped_by_oracle(self.level, self.subproblem, self.threshold)]

    @property
    def chance(self) -> float:
        """That the innermost run measures one of those, without noise."""
        return hit_probability(len(self.marked), self.search.domain, self.request.iterations)

    def on_index_alone(self) -> QuantumCircuit:
        """The innermost run, with its oracle compiled into those signs."""
        prepare = narrow_circuit(self.level.prepare)
        iteration = sign_iteration(prepare, self.marked)
        circuit = QuantumCircuit(index := QuantumRegister(prepare.num_qubits, "index"), name="grover_run")
        for part in (prepare, *[iteration] * self.request.iterations):
            circuit.compose(part, inplace=True, copy=False)
        circuit.add_register(outcome := ClassicalRegister(len(index), "outcome"))
        circuit.measure(index, outcome)
        return circuit

    def _some_split(self) -> Split:
        boundary = self.recurrence.some_boundary(self.subproblem, self.search.first, self._rng)
        return Split(self._some_jobs(self.subproblem, self.search.first), boundary)

    def _some_jobs(self, subproblem: Subproblem, count: int) -> int:
        return sum(1 << job for job in self._rng.sample(list(members(subproblem.jobs)), count))

    def _rounds(self, search: Search) -> Rounds:
        full = self.request.schedule == "full"
        self.inner[search] = search.rounds.draw_iterations(self._rng) if full else [1]
        return Rounds.of(self.inner[search])


def _fitting_circuit(recurrence: Recurrence, request: Request) -> RequestedCircuit:
    def excess(jobs: Recurrence) -> str | None:
        if jobs.dimensions.movable < 2:
            return None
        if jobs.dimensions.n > MAX_JOBS:
            return f"{jobs.dimensions.n} jobs, and the limit is {MAX_JOBS}"
        # Fewer jobs may have no room for the middle blocks that were asked for.
        plan = request.plan if request.plan.fits(jobs.dimensions.n) else replace(request.plan, middle=None)
        return RequestedCircuit(jobs, request._replace(plan=plan)).excess()

    request.plan.require_fit(recurrence.dimensions.n)
    if reason := excess(recurrence):
        raise TooLarge(f"the {request.part} circuit has {reason}; {largest_fitting(recurrence, excess)}")
    return RequestedCircuit(recurrence, request)


def measured(run: GroverRun, body: QuantumCircuit, with_value: bool = True) -> QuantumCircuit:
    widths = zip(("index", "draws", "value", "work"), (*run.ports, run.scratch), strict=True)
    registers = {name: QuantumRegister(bits, name) for name, bits in widths if bits}
    circuit = QuantumCircuit(*registers.values(), name="grover_run")
    circuit.compose(body, inplace=True, copy=False)
    for name, outcome in (("index", "outcome"), ("value", "outcome_value")):
        if name in registers and (with_value or name == "index"):
            circuit.add_register(bits := ClassicalRegister(len(registers[name]), outcome))
            circuit.measure(registers[name], bits)
    return circuit


def requested_circuit(
    instance: Instance,
    suffix: str,
    part: str,
    seed: int,
    iterations: int,
    schedule: str,
    memory: str,
    **plan: Any,
) -> tuple[RequestedCircuit, dict[str, Any]]:
    """Also what a record would say of its variant. Raises TooLarge if the format cannot hold it."""
    request = Request(
        suffix,
        require_choice("part", part, PARTS),
        require_integer("seed", seed, 0),
        require_integer("iterations", iterations, 0, MAX_ITERATIONS),
        require_choice("schedule", schedule, SCHEDULES),
        require_choice("memory for a built circuit", memory, BUILT_MEMORIES),
        PlanOptions.checked(**plan),
    )
    recurrence, stated = chosen_recurrence(instance, request.plan.to_dict())
    if recurrence.dimensions.movable < 2:
        raise InputError(
            "one job is read from the table, so it has no circuit; a search needs two jobs to order"
        )
    return _fitting_circuit(recurrence, request), stated
