from dataclasses import replace

import pytest

from benchmarks.tables import baselines
from generators.registry import generate
from harness.solving import solve


@pytest.mark.parametrize(
    ("status", "objective", "bound", "is_fault"),
    [
        ("optimal", 10, None, False),
        ("optimal", 9, None, True),
        ("optimal", 11, None, True),
        ("feasible", 12, 10, False),
        ("feasible", 12, 11, True),
        ("feasible", 9, 0, True),
        ("infeasible", None, None, True),
        ("unsupported", None, None, False),
    ],
)
def test_an_answer_that_contradicts_the_optimum_is_a_fault(status, objective, bound, is_fault):
    result = replace(solve(generate("wt", 2), "pruned"), status=status, objective=objective, bound=bound)
    audit = baselines.Audit()
    audit.check(result, 10)
    assert bool(audit.faults) == is_fault


def test_a_wrong_optimum_fails_the_command(monkeypatch, capsys, tmp_path):
    instance = generate("flowshop", 20, seed=873654221, machines=5)
    for optimum, status in ((1278, 0), (1277, 1)):
        cases = baselines.InstanceSet(lambda data, optimum=optimum: [(instance, optimum)], 1)
        monkeypatch.setitem(baselines.SETS, "taillard", cases)
        assert baselines.main([str(tmp_path), "--sets", "taillard", "--peers"]) == status
    assert "but the optimum is 1277" in capsys.readouterr().out
