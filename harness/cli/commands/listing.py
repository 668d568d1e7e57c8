"""`qddpas list`."""

from harness.cli import options as flag
from harness.cli.terminal import print_json, print_table


def command(json: flag.Json = False) -> None:
    """Name the problems, solvers, families, suites, file formats, memory models and hardware."""
    from estimates.inputs.hardware import PRESETS
    from generators.registry import FAMILIES, FAMILY_SUMMARIES
    from harness.suites.suite import built_in_suites
    from problems.files.reading import FORMATS
    from problems.files.settings import read_settings
    from problems.registry import PROBLEMS
    from solvers.circuits.blocks.memory import MEMORIES
    from solvers.registry import SOLVERS

    sections = {
        "problem": {name: f"{one.graham}, {one.title}" for name, one in PROBLEMS.items()},
        "solver": {
            name: one.summary + ("" if one.installed else " (not installed)") for name, one in SOLVERS.items()
        },
        "family": {
            name: FAMILY_SUMMARIES.get(name) or f"for {problem}: {one.plugin and one.plugin.summary}"
            for problem, families in FAMILIES.items()
            for name, one in families.items()
        },
        "suite": {
            name: read_settings(path).get("description", "") for name, path in built_in_suites().items()
        },
        "memory": {name: (one.__doc__ or "").splitlines()[0] for name, one in MEMORIES.items()},
        "hardware": {name: one.summary for name, one in PRESETS.items()},
    }
    if json:
        print_json({**sections, "format": FORMATS})
        return
    for title, entries in sections.items():
        print_table(entries.items(), (title, ""))
        print()
    print("formats: " + ", ".join(FORMATS))
