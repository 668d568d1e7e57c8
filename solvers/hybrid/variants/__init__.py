"""The variants of the hybrid, each a family of plans and not another algorithm.

Each gives `plans`, which lists its plans for one instance's sizes; `fewest_operations`, the plan that
the solver takes; and `candidates`, which prices few of them and is sure to include the cheapest.
"""
