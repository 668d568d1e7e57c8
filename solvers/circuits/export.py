"""One Grover run of an instance as a file: OpenQASM 3, QPY or a drawing."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any, BinaryIO, NamedTuple

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3, qpy

from problems.instance import Instance
from problems.models import INFINITE, members
from problems.recurrences import Recurrence, Split, Subproblem
from problems.support.errors import InputError, require_choice, require_integer
from problems.support.whole_files import whole_file
from solvers.circuits.blocks.memory import memory_named
from solvers.circuits.drawing import draw
from solvers.circuits.grover.lookup import Lookup
from solvers.circuits.grover.nesting import NestedCircuit
from solvers.circuits.grover.searches import GroverRun, Rounds
from solvers.circuits.grover.sliced import SlicedSearch
from solvers.circuits.rules import rule_for
from solvers.circuits.simulation.building import Definitions, flat_circuit
from solvers.circuits.sizes import JobConstants, Sizes, largest_fitting
from solvers.contract import TooLarge
from solvers.hybrid.options import PlanOptions
from solvers.hybrid.plan import Plan, Search, cheapest_plan
from solvers.hybrid.tables import table_for
from solvers.run import Run
from solvers.variant import chosen_recurrence

PARTS = ("inner", "nested")
SCHEDULES = ("short", "full")
BUILT_MEMORIES = ("qrom", "qroam")
FORMATS = (".qasm", ".qpy", ".png")

MAX_JOBS = 32
MAX_QUBITS = 100_000
MAX_ITERATIONS = 1_000
MAX_TABLE_WORDS = 200_000
# QPY cannot share a gate's definition between its uses, so it holds every gate.
MAX_QPY_TOFFOLIS = 2_000_000
MAX_INNER_ITERATIONS = 2_000
# Qiskit 2.3, the oldest that we allow, reads no newer format than this.
QPY_VERSION = 17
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


class _RequestedCircuit:
    """The circuit that a request asks for. It reads the table only once its gates are written."""

    def __init__(self, recurrence: Recurrence, request: Request) -> None:
        self._recurrence, self._request, self._rng = recurrence, request, Random(request.seed)
        self.plan: Plan = cheapest_plan(recurrence.dimensions, request.plan)
        assert self.plan.top
        self._read = table_for(recurrence, self.plan, Run()).read
        self.inner: dict[Search, list[int]] = {}
        model = recurrence.model
        self.search, self.subproblem = self.plan.top, recurrence.as_given()
        self.lookups: list[Lookup]
        if request.part == "nested":
            nest = NestedCircuit(
                rule_for(Sizes.of(recurrence), JobConstants.of(model).aimed_at(self.subproblem)),
                request.memory,
                self._rounds,
                self._read,
            )
            self.level = nest.level(self.search)
            self.lookups = list(nest.lookups.values())
            return
        while self.search.inner:
            self.search = self.search.inner[-1]
        self.subproblem = self.subproblem._replace(jobs=self._some_jobs(self.subproblem, self.search.size))
        reads, memory = (self._read, self._read), memory_named(request.memory)
        sliced = SlicedSearch(recurrence, self.subproblem, self.search.first, reads, memory)
        self.level, self.lookups = sliced.level, list(sliced.lookups)

    @property
    def words(self) -> int:
        return sum(lookup.memory.words for lookup in self.lookups)

    def run(self, threshold: int = 0) -> GroverRun:
        subproblem, rounds = self.level.encoded_subproblem(self.subproblem), self.search.rounds
        return GroverRun(
            self.level, self._request.iterations, subproblem, threshold, rounds.amplifies_inner_errors
        )

    def excess(self) -> str | None:
        """What makes it too large for its format, if anything."""
        suffix = self._request.suffix
        if suffix != ".png" and self.words > MAX_TABLE_WORDS:
            return f"{_amount(self.words)} table words, and the limit is {MAX_TABLE_WORDS:,}"
        cost = self.run().cost
        if cost.qubits > MAX_QUBITS:
            return f"{_amount(cost.qubits)} qubits, and the limit is {MAX_QUBITS:,}"
        toffolis = cost.total.unitary_toffolis
        if suffix == ".qpy" and toffolis > MAX_QPY_TOFFOLIS:
            return f"{_amount(toffolis)} Toffolis, and the limit for QPY is {MAX_QPY_TOFFOLIS:,}"
        longest = max((search.rounds.most_iterations for search in self.inner), default=0)
        if self._request.schedule == "full" and longest > MAX_INNER_ITERATIONS:
            return f"up to {_amount(longest)} inner iterations, and the limit is {MAX_INNER_ITERATIONS:,}"
        return None

    def threshold(self) -> int:
        """Marks the splits no worse than the best of a few drawn at random, or else any with a schedule."""
        if self.search.kind == "existence":
            return INFINITE
        splits = (self._some_split() for _ in range(_THRESHOLD_DRAWS))
        best = min(self._recurrence.combine(self.subproblem, split, self._read) for split in splits)
        return min(INFINITE, best + 1)

    def _some_split(self) -> Split:
        boundary = self._recurrence.some_boundary(self.subproblem, self.search.first, self._rng)
        return Split(self._some_jobs(self.subproblem, self.search.first), boundary)

    def _some_jobs(self, subproblem: Subproblem, count: int) -> int:
        return sum(1 << job for job in self._rng.sample(list(members(subproblem.jobs)), count))

    def _rounds(self, search: Search) -> Rounds:
        full = self._request.schedule == "full"
        self.inner[search] = search.rounds.draw_iterations(self._rng) if full else [1]
        return Rounds.of(self.inner[search])


def _measured(run: GroverRun, body: QuantumCircuit) -> QuantumCircuit:
    widths = zip(("index", "draws", "value", "work"), (*run.ports, run.scratch), strict=True)
    registers = {name: QuantumRegister(bits, name) for name, bits in widths if bits}
    circuit = QuantumCircuit(*registers.values(), name="grover_run")
    circuit.compose(body, inplace=True, copy=False)
    for name, outcome in (("index", "outcome"), ("value", "outcome_value")):
        if name in registers:
            circuit.add_register(bits := ClassicalRegister(len(registers[name]), outcome))
            circuit.measure(registers[name], bits)
    return circuit


def _write_qasm(run: GroverRun, file: BinaryIO, title: str) -> None:
    file.write(qasm3.dumps(_measured(run, Definitions().circuit(run))).encode())


def _write_qpy(run: GroverRun, file: BinaryIO, title: str) -> None:
    circuit = _measured(run, flat_circuit(run))
    qpy.dump(circuit, file, version=max(QPY_VERSION, qpy.QPY_COMPATIBILITY_VERSION))


_WRITERS: dict[str, Callable[[GroverRun, BinaryIO, str], None]] = dict(
    zip(FORMATS, (_write_qasm, _write_qpy, draw), strict=True)
)


def _fitting_circuit(recurrence: Recurrence, request: Request) -> _RequestedCircuit:
    def excess(jobs: Recurrence) -> str | None:
        if jobs.dimensions.movable < 2:
            return None
        if jobs.dimensions.n > MAX_JOBS:
            return f"{jobs.dimensions.n} jobs, and the limit is {MAX_JOBS}"
        # Fewer jobs may have no room for the middle blocks that were asked for.
        plan = request.plan if request.plan.fits(jobs.dimensions.n) else replace(request.plan, middle=None)
        return _RequestedCircuit(jobs, request._replace(plan=plan)).excess()

    request.plan.require_fit(recurrence.dimensions.n)
    if reason := excess(recurrence):
        raise TooLarge(f"the {request.part} circuit has {reason}; {largest_fitting(recurrence, excess)}")
    return _RequestedCircuit(recurrence, request)


def write_circuit(
    instance: Instance,
    path: str | Path,
    part: str = "inner",
    seed: int = 0,
    *,
    iterations: int = 1,
    schedule: str = "short",
    memory: str = "qrom",
    **plan_options: Any,
) -> dict[str, Any]:
    """Write one Grover run in the format that the path's suffix names, and return its width and counts.

    "inner" is a run of the innermost search, on jobs drawn from the seed. "nested" is a run of the top
    search; each search inside it has one round of one iteration ("short"), or all its rounds ("full").
    """
    path = Path(path)
    request = Request(
        require_choice("circuit file suffix", path.suffix.lower(), FORMATS),
        require_choice("part", part, PARTS),
        require_integer("seed", seed, 0),
        require_integer("iterations", iterations, 1, MAX_ITERATIONS),
        require_choice("schedule", schedule, SCHEDULES),
        require_choice("memory for a built circuit", memory, BUILT_MEMORIES),
        PlanOptions.checked(**plan_options),
    )
    recurrence, stated = chosen_recurrence(instance, request.plan.to_dict())
    if recurrence.dimensions.movable < 2:
        raise InputError(
            "one job is read from the table, so it has no circuit; a search needs two jobs to order"
        )
    requested = _fitting_circuit(recurrence, request)
    # A drawing shows no constants, and may be of an instance too large to evaluate.
    threshold = None if request.suffix == ".png" else requested.threshold()
    run = requested.run(threshold or 0)
    with whole_file(path) as file:
        _WRITERS[request.suffix](run, file, f"{instance.problem}, n = {instance.n}: the {part} circuit")
    total = run.cost.total
    return {
        "part": part,
        **stated,
        "jobs": [instance.ids[job] for job in members(requested.subproblem.jobs)],
        "domain": requested.search.domain,
        "threshold": None if threshold == INFINITE else threshold,
        "iterations": request.iterations,
        "inner_iterations": [
            {"level": search.level, "size": search.size, "rounds": rounds}
            for search, rounds in requested.inner.items()
        ],
        "memory": memory,
        "table_words": requested.words,
        "width": run.qubits,
        "index_qubits": run.ports[0],
        "gates": None if request.suffix == ".png" else run.gate_count,
        "toffoli": total.toffolis,
        "toffoli_unitary": total.unitary_toffolis,
        "rotations": total.rotations,
        "t_gates": total.t_gates,
        "depth": total.depth,
    }
