"""What solvers see: an instance in whole numbers, in one of a few normal forms.

Jobs are numbered from 0, and a set of jobs is a bit mask. A solver that treats the forms differently has one
file for each, named after `form`.
"""

from problems.models.base import INFINITE, Model, members
from problems.models.flow_shop import FlowShop
from problems.models.single_machine import SingleMachine

__all__ = ["INFINITE", "FlowShop", "Model", "SingleMachine", "members"]
