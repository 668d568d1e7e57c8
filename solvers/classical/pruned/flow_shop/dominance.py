"""Dominance between flow-shop nodes that have the same jobs left, however the others are split or ordered.

Any path to the makespan enters the jobs left at a machine i and leaves them at a machine j ≥ i. So a node is
no better than an earlier one if front[i] + back[j] is no smaller for any such pair. Nodes with the same jobs
left lie at the same depth, so a depth-first search has finished with the earlier one.
"""

import numpy as np

from problems.models import FlowShop
from solvers.classical.pruned.flow_shop.nodes import BACK, FRONT
from solvers.host.compiled import Array, kernel

# Row 0 is never a node: its first column counts the rows in use, and a link to it ends a chain.
_LINK = 0
_FIRST_ROWS = 2**10
_MOST_BYTES = 2**33
# With many machines few nodes dominate, and a long chain costs more than it saves.
_LONGEST_CHAIN = 16
_MIXER = 0x2545F4914F6CDD1D


def _width(model: FlowShop) -> int:
    return 1 + (model.n + 63) // 64 + 2 * len(model.p[0])


def least_bytes(model: FlowShop) -> int:
    """The first rows and their chains, twice over, since the memory takes half of the limit."""
    return 2 * _FIRST_ROWS * (8 * _width(model) + 4)


class FlowMemory:
    """A row holds a link, a set, and the front and back times. Forgetting a row only costs time."""

    def __init__(self, model: FlowShop, memory_limit: int) -> None:
        self._width = _width(model)
        self._most_rows = min(_MOST_BYTES, memory_limit) * _FIRST_ROWS // least_bytes(model)
        self._allocate(_FIRST_ROWS)

    def _allocate(self, rows: int) -> None:
        size = 1 << (rows.bit_length() - 1)
        self.rows, self.chains = np.empty((size, self._width), np.int64), np.zeros(size, np.int32)
        self.rows[0, _LINK] = 1

    def make_room(self) -> None:
        """Once it is full, start again: four times as large, while the limit allows."""
        size = len(self.rows)
        if is_full(self.rows):
            del self.rows, self.chains
            self._allocate(min(4 * size, self._most_rows))


@kernel
def is_full(rows: Array) -> bool:
    return rows[0, _LINK] == len(rows)


@kernel
def is_dominated(rows: Array, chains: Array, fixed: Array, nodes: Array, depth: int) -> bool:
    """Whether an earlier node is as good. If none is, this one is remembered, in place of those it beats."""
    words, machines = len(fixed), nodes.shape[2]
    key = 0
    for word in range(words):
        key = (key ^ fixed[word]) * _MIXER
        key = (key ^ (key >> 32)) * _MIXER
    chain = (key >> 30) & (len(chains) - 1)
    row, previous, vacated = int(chains[chain]), 0, 0
    for _ in range(_LONGEST_CHAIN):
        if row == 0:
            break
        same = True
        for word in range(words):
            same &= rows[row, 1 + word] == fixed[word]
        no_worse = no_better = same
        most = least = rows[row, 1 + words] - nodes[depth, FRONT, 0]
        for machine in range(machines):
            if not (no_worse or no_better):
                break
            ahead = rows[row, 1 + words + machine] - nodes[depth, FRONT, machine]
            behind = rows[row, 1 + words + machines + machine] - nodes[depth, BACK, machine]
            most, least = max(most, ahead), min(least, ahead)
            no_worse &= most + behind <= 0
            no_better &= least + behind >= 0
        if no_worse:
            return True
        following = rows[row, _LINK]
        if not no_better:
            previous = row
        elif previous:
            rows[previous, _LINK], vacated = following, row
        else:
            chains[chain], vacated = following, row
        row = following
    row = vacated or rows[0, _LINK]
    rows[0, _LINK] += vacated == 0
    rows[row, _LINK], chains[chain] = chains[chain], row
    for word in range(words):
        rows[row, 1 + word] = fixed[word]
    for machine in range(machines):
        rows[row, 1 + words + machine] = nodes[depth, FRONT, machine]
        rows[row, 1 + words + machines + machine] = nodes[depth, BACK, machine]
    return False
