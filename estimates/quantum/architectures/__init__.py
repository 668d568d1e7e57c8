"""Ways to lay out a surface-code machine, one file for each `factory` that a hardware file may name.

Logarithms are to base 10.
"""

from estimates.inputs.hardware import Hardware
from estimates.quantum.architectures.base import Architecture
from problems.support.finder import Finder
from solvers.contract import serving

ARCHITECTURES: Finder[Architecture] = Finder(__name__)


def architecture_of(hardware: Hardware) -> Architecture:
    return serving(ARCHITECTURES, hardware.factory)
