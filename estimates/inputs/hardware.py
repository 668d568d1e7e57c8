"""A fault-tolerant quantum computer, from a preset or from a user's file."""

import logging
import os
from dataclasses import MISSING, dataclass, fields, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from problems.files.settings import read_settings
from problems.support.errors import (
    InputError,
    require_between,
    require_choice,
    require_integer,
    require_known_keys,
    unknown,
)

# Each has a file in estimates/quantum/architectures, and is shown under this name.
FACTORIES = {"t": "T", "ccz": "CCZ", "cultivation": "cultivation"}
# A time outside these seconds was probably meant in another unit.
_SHORTEST, _LONGEST = 1e-10, 0.1


@dataclass(frozen=True)
class Hardware:
    """An error-corrected quantum computer on the surface code, for `estimate`, `crossover` and `verdict`.

    They also take a preset's name, such as "superconducting-1e-3"; the command `qddpas list` has them all.

    Attributes:
        name: What outputs call it.
        gate_seconds: The time of a physical gate.
        measurement_seconds: The time of a physical measurement.
        error_rate: The chance that a physical operation fails. It must be below the threshold.
        threshold: The error rate below which a larger code is more reliable.
        prefactor: A patch of distance d fails with the chance
            `prefactor * (error_rate / threshold) ** ((d + 1) / 2)`.
        error_budget: The allowed chance that any fault spoils a whole run.
        factory: How magic states are made: "t" distils T states, "ccz" distils CCZ states, and
            "cultivation" makes those from cultivated T states.
        cycle_seconds: One round of syndrome measurement. The default is four gates and two measurements.
        reaction_seconds: The time in which the control system answers a measurement. If it is given, gates
            overlap, and each Toffoli takes that long. With "cultivation" it is the shortest cycle.
        qram_read_seconds: One read of an ideal quantum memory. The default is one logical cycle for each
            bit of the address.
        factories: The most factories that one machine may have. The default is as many as it can use.
    """

    name: str
    gate_seconds: float
    measurement_seconds: float
    error_rate: float
    threshold: float = 0.01
    prefactor: float = 0.03
    error_budget: float = 0.01
    factory: str = "t"
    cycle_seconds: float | None = None
    reaction_seconds: float | None = None
    qram_read_seconds: float | None = None
    factories: int | None = None

    def __post_init__(self) -> None:
        for key in ("gate_seconds", "measurement_seconds", "prefactor", "error_rate"):
            require_between(key, getattr(self, key), 0)
        for key in ("cycle_seconds", "reaction_seconds", "qram_read_seconds"):
            if getattr(self, key) is not None:
                require_between(key, getattr(self, key), 0)
        if self.factories is not None:
            object.__setattr__(self, "factories", require_integer("factories", self.factories, 1))
        object.__setattr__(self, "factory", require_choice("factory", self.factory, FACTORIES))
        # Above a few percent, 15-to-1 distillation no longer improves a state.
        require_between("threshold", self.threshold, 0, 0.05)
        require_between("error_budget", self.error_budget, 0, 1)
        if self.error_rate > self.threshold * (1 - 1e-9):
            raise InputError(
                f"error_rate {self.error_rate:g} is not below the threshold {self.threshold:g}, "
                "so no code distance makes this machine reliable"
            )

    @property
    def round_seconds(self) -> float:
        """One round of syndrome measurement."""
        return self.cycle_seconds or self.gates_of_a_round

    @property
    def gates_of_a_round(self) -> float:
        """The seconds that its four gates and two measurements take."""
        return 4 * self.gate_seconds + 2 * self.measurement_seconds

    def rounds_in(self, seconds: float) -> Fraction:
        return Fraction(seconds) / Fraction(self.round_seconds)

    @property
    def summary(self) -> str:
        reaction = f", reaction {self.reaction_seconds:g} s" if self.reaction_seconds else ""
        read = f", QRAM reads of {self.qram_read_seconds:g} s" if self.qram_read_seconds else ""
        return (
            f"rounds of {self.round_seconds:g} s, error rate {self.error_rate:g}, "
            f"{FACTORIES[self.factory]} factories{reaction}{read}"
        )


_GIDNEY_FOWLER = Hardware("", 50e-9, 100e-9, 1e-3, prefactor=0.1, factory="ccz", cycle_seconds=1e-6)

# The first four are the gate-based qubits of Beverland et al. 2022. The neutral atoms have qdk's times, and
# its round of four gates and one measurement.
PRESETS = {
    hardware.name: hardware
    for hardware in (
        Hardware("superconducting-1e-3", 50e-9, 100e-9, 1e-3),
        Hardware("superconducting-1e-4", 50e-9, 100e-9, 1e-4),
        Hardware("trapped-ion-1e-3", 100e-6, 100e-6, 1e-3),
        Hardware("trapped-ion-1e-4", 100e-6, 100e-6, 1e-4),
        replace(_GIDNEY_FOWLER, name="superconducting-ccz"),
        replace(_GIDNEY_FOWLER, name="reaction-limited", reaction_seconds=10e-6),
        Hardware("neutral-atom-1e-3", 0.5e-6, 10e-6, 1e-3, cycle_seconds=12e-6),
        replace(_GIDNEY_FOWLER, name="fast-memory", reaction_seconds=1e-6, qram_read_seconds=1e-6),
        # This prefactor gives a patch of distance 25 Gidney's error of 1e-15 a round.
        replace(
            _GIDNEY_FOWLER, name="cultivation", factory="cultivation", prefactor=0.01, reaction_seconds=10e-6
        ),
    )
}
DEFAULT_HARDWARE = "superconducting-1e-3"


def hardware_from(choice: Hardware | str | os.PathLike[str]) -> Hardware:
    """A preset by name, or a TOML file, which may start from a preset with `base`."""
    notes: list[str] = []
    if isinstance(choice, Hardware):
        hardware = choice
    elif str(choice).lower() in PRESETS:
        hardware = PRESETS[str(choice).lower()]
    elif (path := Path(choice)).suffix or os.path.isfile(path):
        try:
            hardware = _from_settings(read_settings(path), path.stem, notes)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    else:
        raise unknown("hardware", str(choice), PRESETS)
    notes += [
        f"{key} is {seconds:g} seconds, which no machine comes near; 50 ns is written 50e-9"
        for key, seconds in vars(hardware).items()
        if key.endswith("_seconds") and seconds and not _SHORTEST <= seconds <= _LONGEST
    ]
    if notes:
        logging.getLogger("qddpas").warning("%s: %s", hardware.name, ". ".join(notes))
    return hardware


def _from_settings(settings: dict[str, Any], name: str, notes: list[str]) -> Hardware:
    require_known_keys(settings, ("base", *(field.name for field in fields(Hardware))))
    base = PRESETS[require_choice("base", settings.pop("base"), PRESETS)] if "base" in settings else None
    values = {**(vars(base) if base else {}), **settings, "name": str(settings.get("name", name))}
    for field in fields(Hardware):
        if field.default is MISSING and field.name not in values:
            raise InputError(f"{field.name!r} is missing")
    hardware = Hardware(**values)
    times = " and ".join(key for key in ("gate_seconds", "measurement_seconds") if key in settings)
    if times and "cycle_seconds" in settings:
        notes.append(f"cycle_seconds fixes a round, which leaves no effect to {times}")
    elif times and base and base.cycle_seconds:
        slower = hardware.gates_of_a_round / base.gates_of_a_round
        hardware = replace(hardware, cycle_seconds=base.cycle_seconds * slower)
        notes.append(
            f"the base's round of {base.cycle_seconds:g} s is scaled with {times}, to "
            f"{hardware.cycle_seconds:.3g} s; cycle_seconds sets it directly"
        )
    reaction, is_own = hardware.reaction_seconds or 0, "reaction_seconds" in settings
    if is_own and reaction < hardware.round_seconds:
        notes.append(f"no gate is quicker than a round, although reaction_seconds is {reaction:g}")
    elif not is_own and reaction > hardware.round_seconds and (times or "cycle_seconds" in settings):
        notes.append(f"gates may still wait for the base's reaction_seconds of {reaction:g}")
    return hardware
