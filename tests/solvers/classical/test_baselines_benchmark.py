import json
from dataclasses import replace

import pytest

from benchmarks.tables import baselines, hard_instances, sips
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


@pytest.mark.parametrize(
    ("own", "pareto", "cell", "faults"),
    [
        ({}, {"seconds": 0.5}, "12.0", 0),
        ({}, {"status": "timeout"}, "3.0", 0),
        ({"seconds": 1.5}, {"status": "timeout"}, "never slower", 0),
        ({"status": "timeout"}, {}, "inf", 0),
        ({}, {"objective": 9}, "3.0", 1),
    ],
)
def test_prunings_loss_is_to_the_quicker_baseline_that_finished(
    monkeypatch, capsys, own, pareto, cell, faults
):
    usual = replace(solve(generate("wt", 2), "pruned"), objective=10, seconds=2.0)
    changes = {"pruned": {"seconds": 6.0, **own}, "dpas": {}, "pareto": pareto}
    monkeypatch.setattr(hard_instances, "_CASES", [("wt", (2,), 1, {})])
    monkeypatch.setattr(hard_instances, "solve", lambda _, name, time_limit: replace(usual, **changes[name]))
    audit = baselines.Audit()
    hard_instances.loss_table(audit)
    assert f"| {cell} |" in capsys.readouterr().out.strip().splitlines()[-1][-16:]
    assert len(audit.faults) == faults


@pytest.mark.parametrize(("printed", "status"), [(3, 0), (4, 1)])
def test_the_comparison_with_sips_checks_both_sides(printed, status, tmp_path, capsys):
    jobs = [{"p": 2, "w": 3, "d": 1}, {"p": 1, "w": 1, "d": 9}]
    cases, peer = tmp_path / "cases.jsonl", tmp_path / "peer"
    cases.write_text(json.dumps({"instance": {"problem": "wt", "jobs": jobs}, "optimum": 3}))
    peer.write_text(f'#!/bin/sh\ngrep -qx "2 1 3" "$1" && echo f={printed}\n')
    peer.chmod(0o755)
    assert sips.main([str(tmp_path), "--sips", str(peer), "--cases", str(cases), "--sets"]) == status
    assert "| cases.jsonl | 1 |" in capsys.readouterr().out
