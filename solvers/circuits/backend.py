"""The Qiskit backend: each Grover run is a circuit, simulated exactly and then measured.

It runs level by level. In an oracle above the innermost, error-free values of the parts stand in for the
inner searches; the algorithm then evaluates each measured split with real inner circuits.
"""

from collections import Counter
from functools import cached_property, lru_cache
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from problems.recurrences import Recurrence, Split, Subproblem
from solvers.circuits.grover.searches import GroverRun
from solvers.circuits.grover.sliced import SlicedSearch, flipped_by_oracle
from solvers.circuits.limits import SimulatorDemand, require_within_limits
from solvers.circuits.simulation.building import Definitions
from solvers.circuits.simulation.classical import DirtyQubit
from solvers.circuits.simulation.simulators import DiagonalGrover, amplitudes
from solvers.contract import Unsupported
from solvers.hybrid.backend import BACKENDS, Oracle
from solvers.hybrid.plan import Plan, Search
from solvers.hybrid.tables import SubsetTable, table_for
from solvers.run import Run

Probabilities = NDArray[np.float64]

# Simulations are kept for later oracles with the same signs, up to this many index values in all.
_KEPT_AMPLITUDES = 2**14
_KEPT_ORACLES = 16


class CompiledOracle(Oracle):
    """The oracle's gates run classically on every index at once, and Aer applies the signs they leave."""

    def __init__(self, backend: "QiskitBackend", circuits: SlicedSearch) -> None:
        self._backend, self.circuits = backend, circuits
        self._flipped: dict[int, NDArray[np.bool_]] = {}

    def flipped(self, threshold: int) -> NDArray[np.bool_]:
        if threshold not in self._flipped:
            level, subproblem = self.circuits.level, self.circuits.subproblem
            self._flipped[threshold] = flipped_by_oracle(
                level, subproblem, threshold, self._backend.run.check
            )
        return self._flipped[threshold]

    def probabilities(self, threshold: int, iterations: int) -> Probabilities:
        """The chance of measuring each of `circuits.indices`."""
        return self._backend.simulation(self.circuits, self.flipped(threshold)).probabilities(iterations)

    def run(self, threshold: int, iterations: int, rng: Random) -> Split:
        cumulative = np.cumsum(self.probabilities(threshold, iterations))
        if abs(cumulative[-1] - 1) > 1e-6:
            raise DirtyQubit(f"a Grover run ends on a split with probability {cumulative[-1]:g}, not 1")
        self._backend.record(self.circuits.run(threshold, iterations))
        item = np.searchsorted(cumulative[:-1], rng.random() * cumulative[-1], side="right")
        return self.circuits.split_at(int(self.circuits.indices[item]))

    def nothing_marked(self, threshold: int) -> bool:
        return not self.flipped(threshold).any()


class GateOracle(CompiledOracle):
    """The whole Grover run is simulated gate by gate. Only `nothing_marked` uses the classical run."""

    def __init__(self, backend: "QiskitBackend", circuits: SlicedSearch) -> None:
        super().__init__(backend, circuits)
        self._definitions = Definitions()
        self._outcomes: dict[tuple[int, int], Probabilities] = {}

    def probabilities(self, threshold: int, iterations: int) -> Probabilities:
        if (threshold, iterations) not in self._outcomes:
            self._backend.run.check()
            state = amplitudes(self.circuits.run(threshold, iterations), self._definitions)
            # A key is an index only where every other qubit is back at zero.
            found = [state.get(index, 0) for index in self.circuits.indices.tolist()]
            self._outcomes[threshold, iterations] = np.abs(found) ** 2
        return self._outcomes[threshold, iterations]


_ORACLES = {"compiled": CompiledOracle, "gates": GateOracle}


@BACKENDS.add
class QiskitBackend:
    def __init__(self, recurrence: Recurrence, plan: Plan, table: SubsetTable, run: Run) -> None:
        if plan.options.variant != "paper":
            raise Unsupported(
                "the qiskit backend runs level by level, so it cannot amplify the errors of inner searches, "
                f"as --variant {plan.options.variant} does; use --backend counted, or export the nested "
                "circuit with `qddpas circuit`"
            )
        self._mode = run.options.get("oracle", "compiled")
        require_within_limits(recurrence, self._mode, run)
        self.reserved_bytes = SimulatorDemand.of(recurrence).bytes if plan.top else 0
        self._recurrence, self._plan, self._table, self.run = recurrence, plan, table, run
        self._simulations: dict[tuple[int, int], dict[bytes, DiagonalGrover]] = {}
        self._totals = Counter(dict.fromkeys(("circuits", "gates", "toffoli", "rotations", "t_gates"), 0))
        self._width = self._depth = 0
        self.oracle = lru_cache(_KEPT_ORACLES)(self._oracle)

    @cached_property
    def stand_in(self) -> SubsetTable:
        """Error-free values of sets of any size. It is the simulator's, so its time is not the table's."""
        return table_for(self._recurrence, self._plan, self.run)

    def _oracle(self, search: Search, subproblem: Subproblem) -> CompiledOracle:
        first, second = ((self.stand_in if part else self._table).read for part in search.parts)
        circuits = SlicedSearch(self._recurrence, subproblem, search.first, (first, second))
        return _ORACLES[self._mode](self, circuits)

    def simulation(self, circuits: SlicedSearch, flipped: NDArray[np.bool_]) -> DiagonalGrover:
        level, signs = circuits.level, np.packbits(flipped).tobytes()
        kept = self._simulations.setdefault((level.size, level.first), {})
        if signs not in kept:
            if len(kept) << sum(level.index_bits) >= _KEPT_AMPLITUDES:
                del kept[next(iter(kept))]
            kept[signs] = DiagonalGrover(
                level.prepare, circuits.indices, flipped, self.run.check, self.run.threads
            )
        return kept[signs]

    def record(self, circuit: GroverRun) -> None:
        total = circuit.cost.total
        self._totals.update(circuits=1, gates=circuit.gate_count, toffoli=total.toffolis)
        self._totals.update(rotations=total.rotations, t_gates=total.t_gates)
        self._width, self._depth = max(self._width, circuit.qubits), max(self._depth, total.depth)

    def counts(self) -> dict[str, Any]:
        """Of the gate-level circuits that were measured: sums, and the largest width and depth."""
        return {**self._totals, "width": self._width, "depth": self._depth}

    def options(self) -> dict[str, Any]:
        return {"nesting": "level by level: error-free values stand in for the searches inside an oracle"}
