"""Files that were once misread or refused, each with its right outcome."""

import csv
import json
import re

import pytest

from tests.support import SHARED, needs_shared

TABLES = [SHARED / "cases" / folder / "expected.tsv" for folder in ("files", "more-files", "faults")]
CASES = [
    pytest.param(table.parent / row[0], *[*row, ""][1:4], id=" ".join(row[:2]))
    for table in TABLES
    if table.is_file()
    for row in csv.reader(table.read_text().splitlines()[1:], delimiter="\t")
]


@needs_shared
@pytest.mark.parametrize(("file", "flags", "expected", "mentioned"), CASES)
def test_the_outcome_is_the_expected_one(run, file, flags, expected, mentioned):
    if "cp-sat" in flags:
        pytest.importorskip("ortools")
    solver = [] if "--solver" in flags else ["--solver", "brute-force"]
    done, allowed = run("solve", file, *flags.split(), *solver, "--json"), expected.split(" or ")
    assert mentioned in done.err.replace(file.name, "")
    if done.status == 2 and len(allowed) > 1 and (advice := re.search("give (--problem tsp)$", done.err)):
        done, allowed = run("solve", file, *advice[1].split(), *solver, "--json"), allowed[:1]
    if done.status == 2:
        assert "refused" in allowed
    else:
        assert done.status == 0
        assert expected == "any" or json.loads(done.out)["objective"] == pytest.approx(
            float(allowed[0]), 1e-6
        )
