"""The `qddpas` command. Each command imports its heavy libraries itself, so that `--help` is quick."""

import atexit
import gc
import logging
import os
import sys

import typer

from harness.cli.commands import (
    bench,
    circuit,
    crossover,
    estimate,
    generate,
    listing,
    report,
    solve,
    verdict,
)
from harness.cli.flag_groups import with_flag_groups
from harness.cli.help_layout import Commands, GroupedFlags
from harness.cli.terminal import BAD_INPUT, LIMIT_HIT
from problems.display.blocks import printable
from problems.support.errors import InputError
from problems.support.version import installed_version
from solvers.contract import Refusal, Unsupported

_WRONG_PATHS = PermissionError, NotADirectoryError, IsADirectoryError, FileNotFoundError, FileExistsError
_BAD_INPUTS = InputError, Unsupported, *_WRONG_PATHS

app = typer.Typer(
    cls=Commands,
    help="Benchmarks and resource estimates for hybrid quantum dynamic programming in scheduling.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMANDS = {
    "solve": solve,
    "generate": generate,
    "bench": bench,
    "report": report,
    "verdict": verdict,
    "estimate": estimate,
    "crossover": crossover,
    "circuit": circuit,
    "list": listing,
}
for _name, _module in _COMMANDS.items():
    app.command(_name, cls=GroupedFlags)(with_flag_groups(_module.command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"qddpas {installed_version()}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(
        False, "--version", callback=_show_version, is_eager=True, help="Show the version."
    ),
) -> None:
    pass


class _Notes(logging.Handler):
    """Prints a note once, however many instances in a row give rise to it."""

    _last = ""

    def emit(self, record: logging.LogRecord) -> None:
        if (note := record.getMessage()) != self._last:
            print(f"note: {printable(note)}", file=sys.stderr)
        self._last = note


def _run() -> None:
    try:
        app(prog_name="qddpas")
    except SystemExit as stop:
        # Typer answers a closed pipe with the status that we keep for bugs.
        if isinstance(stop.__context__, BrokenPipeError):
            raise stop.__context__ from None
        # It takes any EOFError for an unanswered prompt, and we have no prompts.
        if isinstance(cause := getattr(stop.__context__, "__cause__", None), EOFError):
            raise cause from None
        sys.stdout.flush()
        raise


def main() -> None:
    # The collector's passes over numba's imports, and again at exit, are a third of a short command's time.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    logger = logging.getLogger("qddpas")
    logger.handlers, logger.propagate = [_Notes()], False
    # Estimates hold integers of thousands of digits, and not every terminal has Σ.
    sys.set_int_max_str_digits(100_000)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="replace")
    try:
        _run()
    except BrokenPipeError:  # The reader, such as `head`, has all that it wants.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except MemoryError:
        print("error: the machine ran out of memory", file=sys.stderr)
        sys.exit(LIMIT_HIT)
    except (InputError, Refusal, OSError) as error:
        print(f"error: {printable(str(error))}", file=sys.stderr)
        is_bad_input = isinstance(error, _BAD_INPUTS)
        sys.exit(BAD_INPUT if is_bad_input and not getattr(error, "is_limit", False) else LIMIT_HIT)
