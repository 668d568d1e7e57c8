"""Ways to lay out a surface-code machine, one file for each `factory` that a hardware file may name.

A file gives `ARCHITECTURE`. Logarithms are to base 10.
"""

from estimates.inputs.hardware import Hardware
from estimates.quantum.architectures.base import Architecture
from solvers.dispatch import serving


def architecture_of(hardware: Hardware) -> Architecture:
    return serving(__name__, hardware.factory).ARCHITECTURE
