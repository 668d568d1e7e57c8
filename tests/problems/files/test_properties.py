"""Seeded properties of the readers and writers."""

import csv
import random

import openpyxl
import pytest

from problems.files.reading import FORMATS, read
from problems.files.writing import write
from problems.instance import Instance
from problems.support.errors import InputError
from tests.support import ALL_PROBLEMS, rough_instance

SUFFIXES = (".json", ".csv", ".tsv", ".xlsx")
AWKWARD_IDS = ["=1+1", "a, b", 'say "x"', "<b>$x$", "007", "Ünï", "p", "-", "x;y", "@a", "1.50", "M1", "'q"]
LAYOUTS = [b"data.1:\n1\n5 1 7\n", b"2 3\n0 1 1 2 2 3\n0 4 1 5 2 6\n", b"2\n5 70 1\n6 80 2\n"]
LAYOUTS += [b"number of jobs\n2 1 7 5 5\nprocessing times :\n1 4\n", b"instance a\n++\nb\n1 1\n0 4\n++\n"]
SPLINTERS = [
    b",",
    b";",
    b'"',
    b"\n",
    b" ",
    b"-",
    b".",
    b"[",
    b"{",
    b"}",
    b"0",
    b"1e999",
    b"null",
    b"\0",
    b"\xff",
    b"[]",
]


def awkward_instance(problem, seed):
    rng = random.Random(seed)
    plain = rough_instance(problem, rng.randint(1, 7), seed, top=50, machines=rng.randint(1, 4))
    ids, unit = (
        dict(zip(plain.ids, rng.sample(AWKWARD_IDS, plain.n), strict=True)),
        rng.choice([1, 0.1, 0.001]),
    )

    def scaled(value):
        return [time * unit for time in value] if isinstance(value, tuple) else value * unit

    jobs = [
        {key: ids[value] if key == "id" else scaled(value) for key, value in job.items()}
        for job in plain.jobs
    ]
    return Instance(problem, jobs, [(ids[before], ids[after]) for before, after in plain.precedence], "jobs")


@pytest.mark.slow
@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_write_then_read_is_the_identity(problem, suffix, tmp_path):
    for seed in range(20):
        instance = awkward_instance(problem, seed)
        write(instance, tmp_path / f"jobs{suffix}")
        assert read(tmp_path / f"jobs{suffix}") == [instance]


def test_a_table_that_would_lose_something_is_not_written(tmp_path):
    with pytest.raises(InputError, match=r"write it as \.json"):
        write(Instance("wt", [{"id": " padded ", "p": 1, "d": 1}]), tmp_path / "jobs.csv")
    assert not (tmp_path / "jobs.csv").exists()


def test_an_id_is_never_written_as_a_formula(tmp_path):
    instance = Instance("wt", [{"id": "=1+1", "p": 1, "d": 1}])
    for suffix in (".csv", ".xlsx"):
        write(instance, tmp_path / f"jobs{suffix}")
    assert list(csv.reader((tmp_path / "jobs.csv").read_text().splitlines()))[1][0] == "'=1+1"
    assert openpyxl.load_workbook(tmp_path / "jobs.xlsx").active["A2"].data_type == "s"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_any_bytes_give_an_instance_or_one_clear_line(seed, tmp_path):
    rng, samples, outcomes = random.Random(seed), [*LAYOUTS, random.Random(seed).randbytes(60)], set()
    for problem in ALL_PROBLEMS:
        for suffix in SUFFIXES:
            write(awkward_instance(problem, seed), tmp_path / f"sample{suffix}")
            samples.append((tmp_path / f"sample{suffix}").read_bytes())
    for _ in range(700):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 4)):
            at = rng.randint(0, len(data))
            data[at : at + rng.choice([0, 1, 1, 3, 30])] = rng.choice([*SPLINTERS, b"", rng.randbytes(1)])
        (tmp_path / "file").write_bytes(data)
        options = rng.choice(
            [{}, {}, {"format": rng.choice(FORMATS)}, {"problem": rng.choice(ALL_PROBLEMS)}, {"n": 2}]
        )
        try:
            outcome = type(read(tmp_path / "file", **options)[0])
        except InputError as error:
            outcome = InputError
            assert str(error).isprintable(), bytes(data)
        outcomes.add(outcome)
    assert outcomes == {Instance, InputError}
