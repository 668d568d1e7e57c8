"""The `qddpas` command, and `python -m qddpas`."""

import sys

from qddpas.shadowing import PACKAGES, HiddenPackage, require_visible


def main() -> None:
    try:
        require_visible(("problems", "solvers", "harness"))
        try:
            from harness.cli.app import main as run_command

            run_command()
        except ImportError:
            # Only some commands need the other packages.
            require_visible(PACKAGES)
            raise
    except HiddenPackage as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
