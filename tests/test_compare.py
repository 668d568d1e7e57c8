"""How `make compare` judges a count."""

import pytest

from benchmarks.compare import cases, judged

QUERIES, REACH = "counts.Counts.track_queries('wt')", "headlines.Verdict.track_largest_n_hybrid('wt')"


@pytest.mark.parametrize(
    ("name", "new", "accepted", "outcome"),
    [
        (QUERIES, 1000, [], "same"),
        (QUERIES, 1001, [], "WORSE"),
        (QUERIES, 999, [], "better"),
        (QUERIES, 1001, ["t_count"], "WORSE"),
        (QUERIES, 1001, ["t_count", "track_queries"], "accepted"),
        (QUERIES, None, ["track_queries"], "FAILED"),
        (REACH, 999, [], "WORSE"),
        (REACH, 1001, [], "better"),
    ],
)
def test_any_change_for_the_worse_fails_unless_it_is_accepted(name, new, accepted, outcome):
    assert judged(name, {name: 1000}, {name: new} if new else {}, accepted) == outcome


def test_cases_are_named_as_asv_names_them():
    assert cases("a", [["1", "2"], ["'x'"]]) + cases("b", []) == ["a(1, 'x')", "a(2, 'x')", "b"]
