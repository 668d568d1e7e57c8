"""`qddpas generate`."""

from pathlib import Path
from typing import Annotated, Any, TypedDict

from typer import Option

from harness.cli import options as flag
from harness.cli.terminal import print_json


class FamilyFlags(TypedDict, total=False):
    tf: Annotated[float | None, Option(help="Tardiness factor of wt [default: 0.6] and et [default: 0.2].")]
    rdd: Annotated[
        float | None, Option(help="Range of due dates of wt [default: 0.4] and et [default: 0.6].")
    ]
    location: Annotated[
        float | None, Option(help="wc-deadline: L, the mean deadline over Σp. [default: 0.8]")
    ]
    spread: Annotated[
        float | None,
        Option(
            help="R of wc-deadline and lmax-release [default: 0.8], wc-release [default: 0.6] and "
            "wt-release [default: 0.5]."
        ),
    ]
    slack: Annotated[float | None, Option(help="wt-release: S, the most slack over Σp. [default: 0.25]")]
    density: Annotated[float | None, Option(help="wc-prec: q, the chance of each arc. [default: 0.1]")]
    k1: Annotated[float | None, Option(help="wu-release: release dates reach K1·n. [default: 20]")]
    k2: Annotated[float | None, Option(help="wu-release: slack reaches K2·n. [default: 10]")]
    asymmetric: Annotated[
        bool | None, Option("--asymmetric", help="tsp: draw each road by itself, and not points in a square.")
    ]


def command(
    problem: Annotated[str, Option(metavar="P", help="The problem; `qddpas list` names them.")],
    n: Annotated[int, Option("-n", "--n", metavar="N", help="The number of jobs.")],
    *,
    family: Annotated[str, Option(metavar="F", help="The family; `qddpas list` names them.")] = "random",
    seed: flag.Seed = 0,
    numbers: flag.Numbers,
    out: Annotated[
        Path | None,
        Option("-o", "--out", metavar="FILE", help="JSON, CSV, TSV or XLSX. [default: print JSON]"),
    ] = None,
    parameters: FamilyFlags,
) -> None:
    """Make a seeded instance."""
    from generators.registry import generate
    from problems.files.writing import write

    options: dict[str, Any] = {**numbers, **parameters}
    instance = generate(problem, n, family, seed, **options)
    if out:
        write(instance, out)
    else:
        print_json(instance.to_dict())
