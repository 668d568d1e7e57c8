"""`qddpas bench`."""

import signal
import sys
from collections import Counter
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from harness.cli.terminal import INTERRUPTED, progress_bar
from harness.solve.result_page import is_only_claimed
from problems.display.blocks import printable
from problems.support.errors import counted
from reports.data.contradictions import contradictions, warn_of


def command(
    suite: Annotated[str, Argument(help="A built-in suite, or a TOML file.")] = "quick",
    out: Annotated[
        Path | None, Option(metavar="DIR", help="The folder of results. [default: runs/SUITE]")
    ] = None,
    workers: Annotated[int, Option(metavar="N", help="Runs at once on this machine.")] = 1,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler to run on.")] = None,
    retry: Annotated[
        bool,
        Option("--retry", help="Repeat runs that timed out, crashed, were too large or have gained support."),
    ] = False,
    report: Annotated[bool, Option(help="Write the report at the end.")] = True,
) -> None:
    """Run a suite, and write its report. Repeat the command to resume."""
    from harness.bench import checked_workers, sweep
    from harness.store.records import locked_store
    from harness.store.stale_runs import as_they_stand
    from harness.suites.suite import load_suite

    workers, loaded = checked_workers(workers, scheduler), load_suite(suite)
    # The folder takes the file's name and never the suite's own, since text in a file must not steer a path.
    folder = out or Path("runs") / (Path(suite).stem.strip(".") or "suite")
    # A batch system ends a job with SIGTERM.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with locked_store(folder) as store:
            with progress_bar(loaded.name, counted=True) as advance:
                records = sweep(loaded, store, workers, scheduler, retry, advance)
            print(_tally(records), file=sys.stderr)
            if report:
                from harness.reporting import report as write_report

                with progress_bar("report"):
                    page = write_report(folder)
            else:  # A report gives this warning itself.
                standing = as_they_stand(store.records.values(), folder)
                warn_of(contradictions([record for record in standing if not record.get("superseded")]))
    except KeyboardInterrupt:
        print(
            "interrupted; finished runs are stored, and the same command goes on from here", file=sys.stderr
        )
        raise Exit(INTERRUPTED) from None
    print(printable(str(page if report else store.path)))


def _tally(records: list[dict[str, Any]]) -> str:
    parts = []
    for status, count in Counter(record["status"] for record in records).most_common():
        own = (record for record in records if record["status"] == status)
        claims = Counter(one["solver"] for one in own if is_only_claimed(status, one.get("plugins") or {}))
        claimed = f" ({claims.total()} only claimed, by {', '.join(claims)})" if claims else ""
        parts.append(f"{count} {status}{claimed}")
    return printable(f"{counted(len(records), 'run')}{': ' * bool(records)}{', '.join(parts)}")
