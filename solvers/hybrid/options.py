"""The hybrid's options, named as its flags."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from problems.support.errors import (
    InputError,
    counted,
    require_choice,
    require_integer,
    require_known_keys,
    require_share,
)
from solvers.variant import LEAN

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
VARIANTS = ("paper", "tuned", LEAN)
# These enter a record only when they are set, so that stored runs keep their ids.
OPTIONAL = ("epsilon", "oracle", "variant", "middle")


def checked_hybrid_options(given: Mapping[str, Any]) -> dict[str, Any]:
    require_known_keys(given, (*CHOICES, "failure", *OPTIONAL), "hybrid option")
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
    return options | _variant_options(given, options)


def _variant_options(given: Mapping[str, Any], options: Mapping[str, Any]) -> dict[str, Any]:
    variant = str(given.get("variant") or VARIANTS[0]).lower()
    if variant == "floor":
        raise InputError("--variant floor is a model only, for estimate and crossover; it cannot be run")
    require_choice("variant", variant, VARIANTS)
    middle = whole_or_auto("middle", given.get("middle"), 1)
    if variant == "paper":
        if middle:
            raise InputError(
                "--middle sizes the blocks of the tuned plan, so it needs --variant tuned or lean"
            )
        return {}
    if options["levels"] == 3:
        raise InputError(f"--variant {variant} has two levels of search; leave out --levels 3")
    if options["budget"] == "proven":
        raise InputError(f"--variant {variant} has calibrated searches of its own; leave out --budget proven")
    return {"variant": variant} | ({"middle": middle} if middle else {})


def whole_or_auto(name: str, given: Any, least: int) -> int | None:
    """None stands for "auto"."""
    if isinstance(given, str):
        text = given.strip().lower()
        given = int(text) if text.removeprefix("-").isdecimal() and len(text) < 20 else text
    return None if given in (None, "auto") else require_integer(name, given, least)


@dataclass(frozen=True)
class PlanOptions:
    """The options that shape a plan. The solver, the circuits and the estimates all take this one object."""

    levels: int | str = "auto"
    failure: float = DEFAULT_FAILURE
    budget: str = "calibrated"
    scan: str = "bisect"
    epsilon: float | None = None
    variant: str = VARIANTS[0]
    # None leaves the size of the middle blocks to the planner.
    middle: int | None = None

    @property
    def is_lean(self) -> bool:
        return self.variant == LEAN

    @property
    def fewest_jobs(self) -> int:
        return 4 * self.middle if self.middle else 1

    def fits(self, n: int) -> bool:
        return n >= self.fewest_jobs

    def require_fit(self, n: int) -> None:
        if not self.fits(n):
            allowed = f"runs from 1 to {n // 4}" if n >= 4 else "needs at least 4 jobs"
            raise InputError(f"--middle is {self.middle}, but with {counted(n, 'job')} it {allowed}")

    def to_dict(self) -> dict[str, Any]:
        """As in a record, a variant is named only if it is not the paper's."""
        left_out = ("variant", "middle") if self.variant == "paper" else ()
        return {field.name: getattr(self, field.name) for field in fields(self) if field.name not in left_out}

    @classmethod
    def among(cls, options: Mapping[str, Any]) -> "PlanOptions":
        """Pick them out of options that are already checked."""
        return cls(**{field.name: options[field.name] for field in fields(cls) if field.name in options})

    @classmethod
    def checked(cls, **given: Any) -> "PlanOptions":
        require_known_keys(given, (field.name for field in fields(cls)), "option")
        return cls.among(checked_hybrid_options(given))
