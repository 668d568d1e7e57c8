"""Ways to lay out a surface-code machine, one file for each `factory` that a hardware file may name.

A file gives `ARCHITECTURE`. Logarithms are to base 10.
"""

from estimates.architectures.base import Architecture
from estimates.hardware import Hardware
from solvers.dispatch import serving


def architecture_of(hardware: Hardware) -> Architecture:
    return serving(__name__, hardware.factory).ARCHITECTURE
