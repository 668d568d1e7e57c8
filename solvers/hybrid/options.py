"""The hybrid's options, named as its flags."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from problems.errors import InputError, require_choice, require_known_keys, require_share

# The first choice is the default.
CHOICES = {
    "backend": ("counted", "qiskit"),
    "levels": ("auto", "2", "3"),
    "budget": ("calibrated", "proven"),
    "table": ("auto", "built", "on-demand"),
    "scan": ("bisect", "linear"),
    "oracle": ("compiled", "gates"),
}
DEFAULT_FAILURE = 0.01


def checked_hybrid_options(given: Mapping[str, Any]) -> dict[str, Any]:
    require_known_keys(given, (*CHOICES, "failure", "epsilon"), "hybrid option")
    options: dict[str, Any] = {
        name: require_choice(name, str(given.get(name, choices[0])).lower(), choices)
        for name, choices in CHOICES.items()
    }
    if options["levels"] != "auto":
        options["levels"] = int(options["levels"])
    options["failure"] = require_share("failure", given.get("failure", DEFAULT_FAILURE), 1)
    if given.get("epsilon") is not None:
        options["epsilon"] = require_share("epsilon", given["epsilon"])
    if options["backend"] != "qiskit" and options.pop("oracle") == "gates":
        raise InputError("--oracle gates needs --backend qiskit")
    return options


@dataclass(frozen=True)
class PlanOptions:
    """The options that shape a plan. The solver, the circuits and the estimates all take this one object."""

    levels: int | str = "auto"
    failure: float = DEFAULT_FAILURE
    budget: str = "calibrated"
    scan: str = "bisect"
    epsilon: float | None = None

    @classmethod
    def among(cls, options: Mapping[str, Any]) -> "PlanOptions":
        """Pick them out of options that are already checked."""
        return cls(**{field.name: options[field.name] for field in fields(cls) if field.name in options})

    @classmethod
    def checked(cls, **given: Any) -> "PlanOptions":
        require_known_keys(given, (field.name for field in fields(cls)), "option")
        return cls.among(checked_hybrid_options(given))
