"""`qddpas estimate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from harness.commands import options as flag
from harness.commands.terminal import print_json, print_table, printable
from problems.errors import InputError
from problems.instance import Instance
from problems.units import human_count, human_log_seconds, scientific

if TYPE_CHECKING:
    from estimates.estimate import Estimate


def command(
    file: Annotated[Path | None, Argument(help="An instance file; or give --problem and -n.")] = None,
    *,
    machine: flag.Machine,
    plan: flag.Plan,
    numbers: flag.Numbers,
    curves: Annotated[bool, Option("--curves", help="Add the paper's bounds and their rivals.")] = False,
    qdk: Annotated[
        bool, Option("--qdk", help="Print only the logical counts, as qdk's estimator reads them.")
    ] = False,
    json: flag.Json = False,
    reading: flag.Reading,
) -> None:
    """Model the queries, qubits, T gates and running time of the hybrid."""
    from estimates.curves import curves as reference_curves
    from estimates.estimate import estimate

    options: dict[str, Any] = {**plan, **numbers}
    problem, n = reading.get("problem"), None if file else reading.get("n")
    if file:
        subjects: Sequence[Instance | str] = flag.read_file(file, reading)
    elif problem and n is not None:
        subjects = [problem]
    else:
        raise InputError("give an instance file, or --problem and -n")
    for number, subject in enumerate(subjects):
        found = estimate(subject, n, **{**machine, **options})
        extra = {"instance": subject.name} if isinstance(subject, Instance) else {}
        references = reference_curves(subject, n, **options) if curves else {}
        if qdk or json:
            print_json(
                found.qdk
                if qdk
                else found.to_dict() | extra | ({"log10_curves": references} if curves else {})
            )
            continue
        print("\n" * (number > 0), end="")
        print_table(
            [
                *extra.items(),
                *_rows(found),
                *((name, scientific(value)) for name, value in references.items()),
            ]
        )
        print("", *map(printable, [*found.assumptions["notes"], found.verdict]), sep="\n")


def _rows(found: "Estimate") -> list[tuple[str, str]]:
    assumed, count = found.assumptions, human_count
    largest = list(found.breakdown.items())[:4] if found.toffoli else []
    shares = ", ".join(f"{step} {cost['toffoli'] / found.toffoli:.0%}" for step, cost in largest)
    quantum = (
        "none" if found.log10_quantum_seconds is None else human_log_seconds(found.log10_quantum_seconds)
    )
    qram = f", a QRAM of {count(found.qram_bits)} bits beside the qubits below" if found.qram_bits else ""
    return [
        (
            "modelled",
            f"{found.problem}, n = {found.n}, failure {assumed['failure']:g}, {assumed['budget']} budget",
        ),
        ("plan", f"{found.plan['levels']} levels, table of sets up to {found.plan['k']} jobs"),
        ("queries", f"{count(found.queries)} ({count(found.queries_ideal)} with every constant 1)"),
        ("table", f"{count(found.table_entries)} entries, {count(found.table_operations)} operations"),
        ("memory", found.memory + qram),
        ("logical qubits", count(found.logical_qubits)),
        ("Toffolis", count(found.toffoli) + (f" ({shares})" if shares else "")),
        ("T gates", f"{count(found.t_count)}, with {count(found.rotations)} rotations"),
        (
            "hardware",
            f"{assumed['hardware']['name']}: distance {found.code_distance}, {found.factories} factories",
        ),
        ("physical qubits", count(found.physical_qubits)),
        (
            "hybrid time",
            f"{human_log_seconds(found.log10_runtime_seconds)} (table "
            f"{human_log_seconds(found.log10_table_seconds)}, quantum {quantum})",
        ),
        (
            "DPAS time",
            f"{human_log_seconds(found.log10_classical_seconds)} ({count(found.classical_operations)} "
            f"operations on {assumed['cores']} cores)",
        ),
    ]
