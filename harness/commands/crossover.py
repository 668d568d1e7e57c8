"""`qddpas crossover`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from harness.commands import options as flag
from harness.commands.terminal import print_json, print_table
from problems.units import human_count, human_log_seconds, human_seconds

if TYPE_CHECKING:
    from estimates.crossover import Crossover


def command(
    problem: Annotated[str, Option(metavar="P", help="The problem; `qddpas list` names them.")],
    machine: flag.Machine,
    plan: flag.Plan,
    numbers: flag.Numbers,
    json: flag.Json = False,
) -> None:
    """Model the n from which the hybrid stays ahead of DPAS."""
    from estimates.crossover import crossover

    options: dict[str, Any] = {**machine, **plan, **numbers}
    found = crossover(problem, **options)
    if json:
        print_json(found.to_dict())
        return
    print_table(_rows(found))
    print(
        "\nDPAS would need 2^n words of memory, and pruning solves many random instances far beyond its "
        "reach."
    )


def _rows(found: "Crossover") -> list[tuple[str, str]]:
    assumed = found.assumptions
    never = f"never (up to n = {assumed['largest_n']:,})"
    rows = [
        ("modelled", f"{found.problem}, {found.memory} memory, {assumed['hardware']['name']}"),
        (
            "against",
            f"DPAS on {assumed['cores']} cores, {human_seconds(assumed['operation_seconds'])} an operation",
        ),
        ("ahead in operations", f"from n = {found.operations_n}" if found.operations_n else never),
        ("ahead in time", f"from n = {found.time_n}" if found.time_n else never),
    ]
    if found.log10_seconds is not None:
        qram = f" and a QRAM of {human_count(found.qram_bits)} bits" if found.qram_bits else ""
        machine = f"{human_count(found.physical_qubits or 0)} physical qubits{qram}"
        rows.append(("a run there", f"{human_log_seconds(found.log10_seconds)}, on {machine}"))
    for period, needed in found.toffoli_needed.items():
        answer = "no Toffoli is fast enough: the table alone takes too long"
        if needed:
            answer = (
                f"a Toffoli in {human_log_seconds(needed['log10_toffoli_seconds'])} (at n = {needed['n']})"
            )
        rows.append((f"to win within a {period}", answer))
    return rows
