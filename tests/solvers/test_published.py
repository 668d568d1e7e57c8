"""Published optima. Each variant of the hybrid gets a failure of 1e-6 and a seed of its own."""

import pytest

from harness.solving import solve
from problems.files.reading import read
from tests.support import ALL_PROBLEMS, COMPOSED, SHARED, needs_shared, shared_cases

pytestmark = [needs_shared, pytest.mark.slow]
DATA = SHARED / "data"
WITI = [766, 799, 742, 688, 497, 440, 423, 417, 405, 393, 897]
VFR10_5 = [695, 698, 728, 697, 713, 748, 728, 683, 761, 664]
FLOW_SHOPS = [("orlib_flowshop/flowshop1.txt", "car1", 7038), ("orlib_flowshop/flowshop1.txt", "car3", 7312)]
FLOW_SHOPS += [(f"vrf/VFR10_5_{number}_Gap.txt", 1, optimum) for number, optimum in enumerate(VFR10_5, 1)]
FLOW_SHOPS += [("f3_csv/problem_3m_10j.csv", 1, 126)]


def hybrid_objectives(instance):
    runs = enumerate(("paper", "tuned"))
    return {solve(instance, variant=variant, failure=1e-6, seed=seed).objective for seed, variant in runs}


def test_the_wroclaw_instances():
    instances = read(DATA / "witi" / "witi.data.txt")
    assert [solve(instance, "dpas").objective for instance in instances] == WITI
    assert list(map(hybrid_objectives, instances)) == [{optimum} for optimum in WITI]


@pytest.mark.parametrize(("name", "which", "optimum"), FLOW_SHOPS)
def test_flow_shops(name, which, optimum):
    assert hybrid_objectives(read(DATA / name, instance=which)[0]) == {optimum}


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_every_case_with_no_time_limit(problem):
    cases = [case for case in shared_cases() if case[1].problem == problem]
    assert cases
    for name, instance, optimum in cases:
        assert hybrid_objectives(instance) == {optimum}, name
        result = solve(instance, "dpas", memory_limit="2GiB")
        if result.status == "too-large":
            assert problem in COMPOSED or result.dimensions["machines"] > 3, name
        else:
            assert result.objective == optimum, name
