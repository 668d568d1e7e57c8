"""Stored records."""

import json

import pytest

import qddpas
from harness.store.records import locked_store, read_records
from harness.suites.suite import load_suite
from problems.support.errors import InputError
from tests.harness.support import stored
from tests.support import ROOT

REFERENCE = ROOT / "results" / "reference"


@pytest.fixture
def folder(tmp_path):
    with locked_store(tmp_path) as store:
        for seed in range(3):
            store.append(qddpas.solve(qddpas.generate("wt", 4, seed=seed), "dpas"))
    return tmp_path


@pytest.mark.parametrize(("cut", "kept"), [(1, 3), (2, 2), (200, 2)])
def test_a_torn_last_line_costs_no_other_record(folder, cut, kept):
    whole, path = stored(folder), folder / "runs.jsonl"
    path.write_bytes(path.read_bytes()[:-cut])
    assert read_records(folder) == whole[:kept]
    with locked_store(folder) as store:
        store.append(qddpas.solve(qddpas.generate("wt", 5), "dpas"))
    assert stored(folder)[:-1] == whole[:kept]
    assert (folder / "runs.torn").exists() == (kept < 3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"format": 2}', "line 1 has record format 2, and this qddpas reads format 1"),
        ("{torn", "line 1 is not a record"),
        ('{"format": 1, "id": 7}', "line 1 has no valid 'id'"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name_and_left_as_it_is(folder, line, message):
    path = folder / "runs.jsonl"
    path.write_text(text := f"{line}\n{path.read_text()}")
    with pytest.raises(InputError, match=message):
        qddpas.load_results(folder)
    with pytest.raises(InputError, match=message):
        qddpas.bench("quick", folder)
    assert path.read_text() == text


def test_the_frame_is_flat_and_keeps_huge_counts_exact(folder):
    records = stored(folder)
    records[0]["counts"]["operations"] = 10**30 + 1
    (folder / "runs.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    frame = qddpas.load_results(folder)
    assert list(frame["operations"]) == [10**30 + 1, 32, 32]
    assert list(frame["machine_cpu"]) == [record["machine"]["cpu"] for record in records]


@pytest.mark.slow
def test_the_reference_records_open_whole_and_are_the_reference_suites():
    """Ids must not move either, or a sweep that a user resumes would start again."""
    frame = qddpas.load_results(REFERENCE)
    assert sorted(frame["id"]) == sorted(task.id for task in load_suite("reference").tasks)
    assert len(frame) == len(stored(REFERENCE))
    assert (REFERENCE / "runs.jsonl").stat().st_size < 8e6
