"""The hybrid's options, named as its flags."""

from collections.abc import Mapping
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
