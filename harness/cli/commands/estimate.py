"""`qddpas estimate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from harness.cli import options as flag
from harness.cli.terminal import print_json, show
from harness.cli.variants_shown import Details, variants_shown
from problems.instance import Instance
from problems.support.errors import InputError
from solvers.contract import TooLarge

if TYPE_CHECKING:
    from estimates.estimate import Estimate


def command(
    file: Annotated[Path | None, Argument(help="An instance file; or give --problem and -n.")] = None,
    *,
    machine: flag.Machine,
    plan: flag.ModelledPlan,
    numbers: flag.Numbers,
    ram: flag.Ram = None,
    details: Details = False,
    curves: Annotated[bool, Option("--curves", help="Add the paper's bounds and their baselines.")] = False,
    qdk: Annotated[
        bool, Option("--qdk", help="Print only the logical counts, as qdk's estimator reads them.")
    ] = False,
    json: flag.Json = False,
    reading: flag.Reading,
) -> None:
    """Model the queries, qubits, T gates and running time of the hybrid."""
    from estimates.curves import curves as reference_curves
    from estimates.text.estimate_text import estimates_page

    options: dict[str, Any] = {**plan, **numbers}
    problem, n = reading.get("problem"), None if file else reading.get("n")
    if file:
        subjects: Sequence[Instance | str] = flag.read_file(file, reading)
    elif problem and n is not None:
        subjects = [problem]
    else:
        raise InputError("give an instance file, or --problem and -n")
    for number, subject in enumerate(subjects):
        variants = variants_shown(options, not (qdk or json), details)
        estimates, misfits = _each_that_fits(subject, n, variants, {**machine, **options, "ram": ram})
        references = reference_curves(subject, n, **options) if curves else {}
        if qdk:
            print_json(estimates[0].qdk)
        elif json:
            print_json(estimates[0].to_dict() | ({"log10_curves": references} if curves else {}))
        else:
            print("\n" * (number > 0), end="")
            show(estimates_page(estimates, details, misfits, references))


def _each_that_fits(
    subject: Instance | str, n: int | None, variants: Sequence[str], options: dict[str, Any]
) -> tuple[list["Estimate"], list[str]]:
    """The estimates, and why the other variants have none. If none has one, the limit was hit."""
    from estimates.estimate import NothingFits, estimate

    estimates, misfits = [], []
    for variant in variants:
        try:
            estimates.append(estimate(subject, n, **{**options, "variant": variant}))
        except NothingFits as error:
            misfits.append(str(error))
    if not estimates:
        raise TooLarge(". ".join(dict.fromkeys(misfits)))
    return estimates, misfits
