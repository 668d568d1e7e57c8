"""Files that were once misread or refused, each with its right outcome."""

import csv
import json

import pytest

from tests.support import SHARED, needs_shared

FOLDER = SHARED / "cases" / "files"
LINES = (FOLDER / "expected.tsv").read_text().splitlines()[1:] if FOLDER.is_dir() else []


@needs_shared
@pytest.mark.parametrize("row", list(csv.reader(LINES, delimiter="\t")), ids=lambda row: " ".join(row[:2]))
def test_the_outcome_is_the_expected_one(run, row):
    name, flags, expected, mentioned = [*row, ""][:4]
    done = run("solve", FOLDER / name, *flags.split(), "--solver", "brute-force", "--json")
    outcome = {0: done.out and str(json.loads(done.out)["objective"]), 2: "refused"}[done.status]
    assert outcome in expected.split(" or ") or expected == "any"
    assert mentioned in done.err.replace(name, "")
