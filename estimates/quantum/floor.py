"""The floor: what further tuning could gain at most. It is a model only, and no circuit reaches it.

It takes the lean plans with the paper's √(N₁·N₂) queries. A query is one addition and one comparison, and
its two reads take no time.
"""

from solvers.circuits.blocks.arithmetic import Add, Less
from solvers.circuits.blocks.block import bits_for
from solvers.circuits.blocks.cost import GateCounts
from solvers.circuits.costing import NestedCost, Sizes
from solvers.circuits.grover.searches import repeated
from solvers.circuits.rules.base import register_width
from solvers.hybrid.plan import Plan

NOTE = (
    "The floor is a bound that no circuit reaches: one addition and one comparison a query, with every "
    "constant of the searches 1, and reads that take no time under any memory model."
)


def floor_cost(plan: Plan, sizes: Sizes) -> NestedCost:
    if plan.top is None:
        return NestedCost(0, {})
    bits, queries = register_width(sizes.dimensions.costs), plan.ideal_queries
    steps = {
        **repeated([(Add(bits), queries), (Less(bits), queries)]),
        "table read": GateCounts(reads=2 * queries),
    }
    # It holds the indices, two values, a threshold, and the carries.
    return NestedCost(bits_for(plan.top.nested_domain) + 5 * bits - 1, steps)
