"""`qddpas solve`."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypedDict

from typer import Argument, Exit, Option

from harness.cli import options as flag
from harness.cli.interrupting import interruptible
from harness.cli.solve_output import EXIT_STATUS, OneRowEach, is_heuristic_answer, print_shortfalls
from harness.cli.terminal import INTERRUPTED, print_json, progress_bar, show
from problems.instance import Instance
from problems.support.errors import InputError
from problems.support.version import installed_version

if TYPE_CHECKING:
    from harness.solve.result import Result


class LimitFlags(TypedDict, total=False):
    threads: Annotated[int | None, Option(metavar="N", help="Threads of a solve. [default: every core]")]
    time_limit: Annotated[
        str | None,
        Option(metavar="TIME", help="For each instance: seconds, or 5s, 2min, 1h. [default: none]"),
    ]
    memory_limit: Annotated[
        str | None,
        Option(metavar="SIZE", help="For each instance, such as 4GiB. [default: 80% of what is free]"),
    ]


class HybridFlags(flag.Plan, total=False):
    backend: Annotated[
        str | None, Option(metavar="counted|qiskit", help="Hybrid: what runs a search. [default: counted]")
    ]
    table: Annotated[
        str | None,
        Option(metavar="auto|built|on-demand", help="Hybrid: the classical table. [default: auto]"),
    ]
    oracle: Annotated[
        str | None,
        Option(metavar="compiled|gates", help="Qiskit backend: what is simulated. [default: compiled]"),
    ]


class BucketsFlags(TypedDict, total=False):
    pinned: Annotated[
        str | None,
        Option(metavar="L|auto", help="Buckets: pin 2L jobs, for less memory and more time. [default: auto]"),
    ]
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Buckets: spread the pieces over this Dask cluster.")
    ]


def command(
    files: Annotated[
        list[Path],
        Argument(
            metavar="FILE...", help="JSON, CSV, TSV, XLSX or published benchmark files; - is standard input."
        ),
    ],
    *,
    solver: Annotated[str, Option(metavar="S", help="The solver; `qddpas list` names them.")] = "hybrid",
    seed: flag.Seed = 0,
    limits: LimitFlags,
    out: Annotated[
        Path | None,
        Option("-o", "--out", metavar="FILE", help="Save the schedule as CSV, TSV, XLSX or JSON."),
    ] = None,
    gantt: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the schedule, or the tour, as SVG, PDF or PNG.")
    ] = None,
    json: flag.Json = False,
    reading: flag.Reading,
    hybrid: HybridFlags,
    buckets: BucketsFlags,
) -> None:
    """Solve the instances in one or more files."""
    from harness.solving import solve
    from solvers.registry import solver_named

    sources = [(file, one) for file in files for one in flag.read_file(file, reading)]
    instances = [one for _, one in sources]
    _check_outputs(instances, files, out, gantt)
    table = OneRowEach(sources) if len(instances) > 1 else None
    options: dict[str, Any] = {**limits, **hybrid, **buckets}
    results = []
    for number, one in enumerate(instances, 1):
        # What a user's own code prints must not end up among the results.
        with (
            interruptible(solver_named(solver).is_anytime) as interrupted,
            progress_bar(f"{one.name} ({number} of {len(instances)})") as advance,
            redirect_stdout(sys.stderr),
        ):
            result = solve(one, solver, seed=seed, progress=lambda share: advance(share, 1), **options)
        results.append(result)
        # Files come first, since whoever reads standard output may have gone.
        _save(one, result, out, gantt)
        if json:
            print_json(result.to_dict())
        elif table:
            table.print_row(number - 1, result)
        else:
            show(result)
        if interrupted.is_set():
            break
    print_shortfalls(results, instances[: len(results)])
    if interrupted.is_set():
        interrupted.clear()
        raise Exit(INTERRUPTED)
    statuses = {result.status for result in results if not is_heuristic_answer(result)}
    raise Exit(next((code for status, code in EXIT_STATUS.items() if status in statuses), 0))


def _check_outputs(
    instances: list[Instance], files: list[Path], out: Path | None, gantt: Path | None
) -> None:
    if out:
        from problems.files.schedules import check_schedule_path

        flag.only_instance(instances, "--out")
        check_schedule_path(out)
        if out.exists() and any(file.exists() and out.samefile(file) for file in files):
            raise InputError(f"--out would overwrite the jobs in {out}; name another file")
    if gantt:
        from reports.pictures import check_picture_path

        flag.only_instance(instances, "--gantt")
        check_picture_path(gantt)


def _save(instance: Instance, result: "Result", out: Path | None, gantt: Path | None) -> None:
    if not result.sequence:
        if out or gantt:
            print(f"note: there is no schedule to {'save' if out else 'draw'}", file=sys.stderr)
        return
    if out:
        from problems.files.schedules import write_schedule

        about = {
            key: getattr(result, key) for key in ("instance", "problem", "solver", "status", "objective")
        }
        write_schedule(instance, result.sequence, out, {**about, "version": installed_version()})
    if gantt:
        from reports.pictures import save_picture

        save_picture(instance, result.sequence, gantt)
