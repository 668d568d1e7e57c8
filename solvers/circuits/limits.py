"""How large a search the Qiskit backend simulates, judged from sizes alone."""

import math
from typing import NamedTuple

from problems.recurrences import Recurrence
from problems.support.units import human_bytes
from solvers.circuits.blocks.block import bits_for
from solvers.circuits.rules import rule_for
from solvers.circuits.sizes import Sizes, largest_fitting
from solvers.contract import TooLarge
from solvers.run import Run


class SimulatorLimits(NamedTuple):
    """Set so that the largest solve that is admitted takes minutes, not hours."""

    index_qubits: int
    table_words: int
    # The sparse simulator moves each split through each table word in each iteration, so this is their
    # product.
    sparse_work: float = math.inf


SIMULATOR_LIMITS = {"compiled": SimulatorLimits(18, 200_000), "gates": SimulatorLimits(18, 200_000, 1e8)}

# These rough figures cover a word's gates in both directions, and Aer's copies of an amplitude.
_BYTES_A_WORD, _BYTES_AN_AMPLITUDE, _FIXED_BYTES = 4096, 1024, 2**26


class SimulatorDemand(NamedTuple):
    """What the top search needs at its largest objective. Every search below it needs less."""

    index_qubits: int
    table_words: int
    domain: int

    @classmethod
    def of(cls, recurrence: Recurrence) -> "SimulatorDemand":
        sizes = recurrence.dimensions
        size, first = sizes.movable, sizes.movable // 2
        sets = math.comb(size, first)
        slices = rule_for(Sizes(sizes)).slices(recurrence.whole(sizes.costs - 1), lambda job: 0)
        words = sets * sum(math.prod(entries.shape) for entries in slices)
        return cls(
            size + sum(map(bits_for, sizes.boundary_shape_in(size, first))), words, sizes.splits(size, first)
        )

    @property
    def outcome_bytes(self) -> int:
        """The probabilities that one oracle's runs leave behind."""
        return 8 * self.domain * (math.isqrt(self.domain) + 1)

    @property
    def bytes(self) -> int:
        circuit = _BYTES_A_WORD * self.table_words + (_BYTES_AN_AMPLITUDE << self.index_qubits)
        return _FIXED_BYTES + circuit + 2 * self.outcome_bytes


def _excess(recurrence: Recurrence, oracle: str, memory_limit: int) -> str | None:
    demand, reach = SimulatorDemand.of(recurrence), SIMULATOR_LIMITS[oracle]
    if demand.index_qubits > reach.index_qubits:
        return f"{demand.index_qubits:,} index qubits, and its limit is {reach.index_qubits}"
    if demand.table_words > reach.table_words:
        return f"{demand.table_words:,} table words in one circuit, and its limit is {reach.table_words:,}"
    if demand.domain * demand.table_words * math.isqrt(demand.domain) > reach.sparse_work:
        return f"{demand.domain:,} splits over {demand.table_words:,} table words, too many gate by gate"
    if demand.bytes > memory_limit:
        return f"{human_bytes(demand.bytes)}, and the memory limit is {human_bytes(memory_limit)}"
    return None


def require_within_limits(recurrence: Recurrence, oracle: str, run: Run) -> None:
    """Refuse at once what cannot be simulated, and name the n that could."""
    n = recurrence.dimensions.n
    if n > 1 and (reason := _excess(recurrence, oracle, run.memory_limit)):
        remedy = largest_fitting(recurrence, lambda jobs: _excess(jobs, oracle, run.memory_limit))
        raise TooLarge(
            f"at n = {n} the qiskit backend with --oracle {oracle} needs {reason}; "
            f"{remedy}. The counted backend reaches further"
        )
