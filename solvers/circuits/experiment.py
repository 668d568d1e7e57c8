"""`circuit`: one Grover run for Qiskit, with the outcomes that count as a hit."""

from dataclasses import dataclass, field
from typing import Any

from qiskit import QuantumCircuit

from problems.instance import Instance, require_instance
from problems.support.errors import InputError
from solvers.circuits.blocks.block import packed
from solvers.circuits.nested_chance import every_split, measuring_chances
from solvers.circuits.requested import RequestedCircuit, measured, requested_circuit
from solvers.circuits.simulation.building import flat_circuit
from solvers.contract import Refusal


@dataclass(frozen=True)
class Circuit:
    """One Grover run, as `circuit` builds it.

    Attributes:
        circuit: The run as a Qiskit circuit, which measures its index.
        marked: The outcomes that are hits, as keys of Aer's counts.
        chance: The chance of a hit without noise. A nested circuit of three levels has None.
        domain: How many splits the search looks through.
    """

    circuit: QuantumCircuit = field(repr=False)
    marked: set[str]
    chance: float | None
    domain: int


def _marked_and_chance(requested: RequestedCircuit) -> tuple[list[int], float | None]:
    top, whole = requested.search, requested.subproblem
    if requested.request.part != "nested":
        return requested.marked.tolist(), requested.chance
    combine, splits = requested.recurrence.combine, every_split(requested, top, whole.jobs)
    hits = [split for split in splits if combine(whole, split, requested.read) < requested.threshold]
    indices = [packed((split.first, *split.boundary), requested.level.index_bits) for split in hits]
    if any(part.inner for part in top.inner):
        return indices, None
    return indices, sum(map(measuring_chances(requested).__getitem__, hits))


def circuit(
    instance: Instance,
    *,
    part: str = "inner",
    iterations: int = 1,
    seed: int = 0,
    schedule: str = "short",
    memory: str = "qrom",
    **options: Any,
) -> Circuit:
    """Build one Grover run of the hybrid as a Qiskit circuit, and say which outcomes are marked.

    Only "index" is small enough for a noise model or a device. Its oracle is a list of signs that is compiled
    from the answers, so it shows the effect of noise, and no speed-up.

    Args:
        instance: The jobs.
        part: "inner" is the innermost search, on jobs drawn from the seed. "index" is the same search on its
            index qubits alone. "nested" is the top search, with all the others inside its oracle.
        iterations: The Grover iterations, from 0.
        seed: It draws the jobs and the threshold, which are the same for any `iterations`.
        schedule: Each search inside a nested one has one round of one iteration ("short"), or all its rounds
            ("full").
        memory: How the table is read: "qrom" or "qroam".
        **options: The hybrid's `variant`, `middle`, `levels` and `failure`, as `solve` takes them.

    Raises:
        InputError: An argument is not valid, or the circuit is too large. The message names the n that fits.
    """
    require_instance("circuit", instance)
    try:
        requested, _ = requested_circuit(
            instance, ".qpy", part, seed, iterations, schedule, memory, **options
        )
    except Refusal as refusal:
        raise InputError(str(refusal)) from None
    if requested.request.part == "index":
        built = requested.on_index_alone()
    else:
        run = requested.run(requested.threshold)
        built = measured(run, flat_circuit(run), with_value=False)
    indices, chance = _marked_and_chance(requested)
    marked = {f"{index:0{built.num_clbits}b}" for index in indices}
    return Circuit(built, marked, chance, requested.search.domain)
