"""`qddpas.fit`, on data whose growth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import linregress, t

import qddpas

N = np.repeat([8, 12, 16, 20], 3)


def noisy(rng, spread=0.2):
    return pd.DataFrame({"n": N, "cost": 3 * 1.728**N * np.exp(rng.normal(0, spread, len(N)))})


@pytest.mark.slow
@pytest.mark.parametrize("spread", [0.2, N / 70], ids=["even noise", "noise that grows with n"])
def test_the_interval_and_the_band_cover_the_truth_as_often_as_they_say(spread):
    rng = np.random.default_rng(1)
    fits = [qddpas.fit(noisy(rng, spread), "cost") for _ in range(2000)]
    assert 0.93 <= np.mean([fit.low <= 1.728 <= fit.high for fit in fits]) <= 0.97
    bands = np.array([fit.log10_band(14) for fit in fits]) - np.log10(3 * 1.728**14)
    assert 0.93 <= np.mean(bands[:, 0] * bands[:, 2] <= 0) <= 0.97


def test_it_agrees_with_scipy_at_another_level():
    frame = noisy(np.random.default_rng(2))
    fit, line = (
        qddpas.fit(frame, "cost", model="polynomial", level=0.8),
        linregress(np.log(N), np.log(frame["cost"])),
    )
    margin = t.ppf(0.9, 10) * line.stderr
    assert (fit.low, fit.degree, fit.high) == pytest.approx(line.slope + np.array([-margin, 0, margin]))
    assert fit.predict([30, 40]) == pytest.approx(np.exp(line.intercept) * np.array([30, 40]) ** line.slope)
    assert fit.base is None


def test_a_polynomial_is_preferred_over_a_narrow_range_only_on_evidence():
    rng, n = np.random.default_rng(3), np.repeat([50, 100, 150, 200], 3)
    cubic = qddpas.fit(pd.DataFrame({"n": n, "cost": n**3 * rng.lognormal(0, 0.1, 12)}), "cost")
    assert cubic.better.degree == pytest.approx(3, abs=0.2)
    narrow = (pd.DataFrame({"n": N + 30, "cost": 1.05**N * rng.lognormal(0, 0.2, 12)}) for _ in range(100))
    assert sum(bool(qddpas.fit(frame, "cost").better) for frame in narrow) < 5


def test_counts_past_a_floats_range_are_fitted():
    frame = pd.DataFrame(
        {"n": [1100, 1200, 1300], "cost": pd.Series([3**1100, 3**1200, 3**1300], dtype=object)}
    )
    assert qddpas.fit(frame, "cost").base == pytest.approx(3)


def test_a_size_with_a_run_at_a_limit_is_left_out_and_counted():
    frame = pd.DataFrame({"n": N, "seconds": np.minimum(2.0**N, 10**5), "status": "optimal"})
    frame.loc[10:, "status"] = "timeout"
    fit = qddpas.fit(frame, "seconds")
    assert (fit.base, fit.sizes, fit.runs, fit.at_limit) == (pytest.approx(2), (8, 16), 9, 2)


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({"solver": ["dpas", "pruned"] * 6}, {}, "more than one solver"),
        ({"cost": 0}, {}, "row 0: cost is 0"),
        ({"cost": "slow"}, {}, "numbers above 0"),
        ({"n": 8}, {}, "12 runs at 1 size"),
        ({}, {"y": "costs"}, "no column 'costs'"),
        ({}, {"level": 95}, "level"),
        ({}, {"model": "linear"}, "exponential"),
    ],
)
def test_bad_input_names_its_cause(changes, options, words):
    with pytest.raises(qddpas.InputError, match=words):
        qddpas.fit(noisy(np.random.default_rng(0)).assign(**changes), **{"y": "cost", **options})
