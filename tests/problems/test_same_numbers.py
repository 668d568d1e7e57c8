"""A change of unit, of width or of container loses nothing."""

import random
from datetime import timedelta
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import qddpas
from tests.support import enumerated_optimum

TIMES = ["p", "d", "r"]
WHOLE = ["int8", "uint8", "int16", "uint32", "int64", "Int16", "UInt64", "float16", "object"]
DECIMAL = ["float16", "float32", "float64", "longdouble", "Float32", "Float64", "object", "str"]
DECIMAL += [pd.SparseDtype("float32")]


def tight_jobs(seed):
    """Each due date is met exactly in some order, so the least change of a number changes the answer."""
    rng, end, jobs = random.Random(seed), 0, []
    for _ in range(5):
        p = rng.randint(1, 9)
        end += p
        jobs.append({"p": p, "w": rng.randint(1, 9), "d": end - (rng.random() < 0.2), "r": end - p})
    return pd.DataFrame(rng.sample(jobs, 5))


def answer(jobs):
    instance = jobs if isinstance(jobs, qddpas.Instance) else qddpas.Instance("wu-release", jobs)
    result = qddpas.solve(instance, "brute-force")
    assert result.status == "optimal"
    return result.objective


def expected(jobs):
    return enumerated_optimum(qddpas.Instance("wu-release", jobs.to_dict("records")))


def saved(frame, path):
    frame.to_excel(path, index=False) if path.suffix == ".xlsx" else frame.to_csv(path, index=False)
    return qddpas.read(path, problem="wu-release")[0]


@pytest.mark.parametrize("seed", range(6))
def test_numbers_give_one_answer_in_every_width_and_container(seed, tmp_path):
    whole = tight_jobs(seed)
    tenths = whole.assign(**{field: whole[field] / 10 for field in TIMES})
    narrow = tenths.astype("float32")
    forms = [
        *(whole.astype(dtype) for dtype in WHOLE),
        *(tenths.astype(str).astype(dtype) for dtype in DECIMAL[:4]),
        *(tenths.astype(dtype) for dtype in DECIMAL[4:]),
        narrow.astype("category"),
        tenths.astype({"p": "float32", "d": "float16"}),
        tenths.to_dict("records"),
        [dict(zip(narrow, row, strict=True)) for row in narrow.to_numpy()],
        *(saved(tenths, tmp_path / name) for name in ("jobs.csv", "jobs.xlsx")),
    ]
    assert [answer(form) for form in forms] == [expected(whole)] * len(forms)


@pytest.mark.slow
@pytest.mark.parametrize("unit", ["ns", "us", "ms", "s", "min", "h", "D"])
@pytest.mark.parametrize("seed", range(3))
def test_durations_give_one_answer_in_every_unit_and_container(seed, unit, tmp_path):
    whole = tight_jobs(seed)
    spans = whole.assign(**{field: pd.to_timedelta(whole[field], unit=unit) for field in TIMES})
    instance = qddpas.Instance("wu-release", spans)
    forms = [instance, spans.astype(object), spans.astype({"p": "category"})]
    for name in ("jobs.json", "jobs.csv", "jobs.xlsx"):
        qddpas.write(instance, tmp_path / name)
        forms += qddpas.read(tmp_path / name, problem="wu-release")
        assert forms[-1].digest == instance.digest
    forms.append(saved(spans, tmp_path / "pandas.csv"))
    if unit not in ("ns", "us"):
        forms.append(spans.astype(dict.fromkeys(TIMES, "timedelta64[ms]")))
        forms.append(saved(spans, tmp_path / "pandas.xlsx"))
    assert [answer(form) for form in forms] == [expected(whole)] * len(forms)


def test_short_durations_are_exact_hours():
    spans = [timedelta(milliseconds=70), pd.Timedelta(1, "ns")]
    jobs = qddpas.Instance("wt", pd.DataFrame({"p": spans, "d": spans})).jobs
    assert [job["p"] for job in jobs] == [Fraction(7, 360_000), Fraction(1, 3600 * 10**9)]


@pytest.mark.parametrize("width", [np.float16, np.float32])
def test_narrow_distances_mean_the_decimals_that_they_print_as(width):
    roads = width([[0, 0.7, 0.1], [0.7, 0, 0.3], [0.1, 0.3, 0]])
    for distances in (roads, list(roads)):
        assert qddpas.solve(qddpas.Instance("tsp", [{}] * 3, distances=distances), "dpas").objective == 1.1
