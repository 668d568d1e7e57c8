"""What every solver in the registry must do. A new solver is tested here as soon as it is registered."""

import sys
from functools import cache

import pytest

from generators.registry import generate
from harness.solving import solve
from problems.evaluator import evaluate
from solvers.registry import SOLVERS
from tests.support import ALL_PROBLEMS, enumerated_optimum, needs_shared, rough_instance, shared_cases

# The problems that a solver must refuse; it must take all the others.
REFUSED = {
    "ideals": set(ALL_PROBLEMS) - {"wc-prec"},
    "inclusion-exclusion": {"wc-prec"},
    "buckets": {"wc-release"},
    "didp": {"flowshop"},
}
OPTIONS = {"hybrid": {"failure": 1e-6}}
SEEDS = {"hybrid": (0, 1, 2)}
# For each solver, arguments of an instance that it accepts but needs many seconds and megabytes for.
DEMANDING = {
    "hybrid": {"problem": "wt", "n": 24},
    "dpas": {"problem": "wt", "n": 27},
    "buckets": {"problem": "wt", "n": 29},
    "dichotomic": {"problem": "wt", "n": 20},
    "pareto": {"problem": "flowshop", "n": 21, "machines": 5},
    "ideals": {"problem": "wc-prec", "n": 34, "density": 0.02},
    "inclusion-exclusion": {"problem": "wc-release", "n": 16},
    "brute-force": {"problem": "wt", "n": 13},
}
DEMANDING_FOR_SEARCH = {"problem": "wc-prec", "n": 100, "density": 0.02}
# Its memory does not grow, so no limit is ever reached.
CONSTANT_MEMORY = {"brute-force"}
# A case with larger numbers need not be accepted, and is given up after this long.
CASE_SECONDS = 0.15


@pytest.fixture(params=SOLVERS)
def solver(request):
    if not SOLVERS[request.param].installed:
        pytest.skip(f"the {request.param} extra is not installed")
    return request.param


def run(instance, solver, **arguments):
    return solve(instance, solver, **OPTIONS.get(solver, {}), **arguments)


def supported(solver):
    return [problem for problem in ALL_PROBLEMS if problem not in REFUSED.get(solver, ())]


def assert_optimum(result, instance, optimum):
    assert result.objective == optimum, (instance.to_dict(), result.status, result.message)
    if optimum is None:
        assert (result.status, result.sequence) == ("infeasible", None)
    else:
        assert result.status in (("optimal", "probable") if result.solver == "hybrid" else ("optimal",))
        assert evaluate(instance, result.sequence) == optimum


@cache
def rough_cases(problem):
    instances = [rough_instance(problem, 1 + seed % 6, seed, top=2 + seed % 3) for seed in range(12)]
    return [(instance, enumerated_optimum(instance)) for instance in instances]


@pytest.mark.slow
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_the_optimum_of_rough_instances_or_a_refusal_with_its_reason(solver, problem):
    for instance, optimum in rough_cases(problem):
        for seed in SEEDS.get(solver, (0,)):
            result = run(instance, solver, seed=seed)
            if problem in supported(solver):
                assert_optimum(result, instance, optimum)
            else:
                assert (result.status, bool(result.message)) == ("unsupported", True)


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_the_shared_cases(solver, problem):
    cases = [case for case in shared_cases() if case[1].problem == problem]
    assert cases
    for name, instance, optimum in cases if problem in supported(solver) else ():
        is_required = "small-numbers" in name
        for seed in SEEDS.get(solver, (0,)):
            result = run(instance, solver, seed=seed, time_limit=None if is_required else CASE_SECONDS)
            if not is_required and result.status in ("too-large", "timeout"):
                break
            if (solver, result.status) == ("buckets", "unsupported") and instance.model.machines > 3:
                break
            if not is_required and result.status == "feasible":
                assert result.bound <= optimum <= result.objective
            else:
                assert_optimum(result, instance, optimum)


def test_work_is_counted_and_grows_with_the_instance(solver):
    problem = "wc-prec" if "wc-prec" in supported(solver) else "wc-release"
    small, large = (run(generate(problem, n, seed=1, p_max=9, w_max=3), solver).counts for n in (3, 9))
    for key in ("queries", "table_operations") if solver == "hybrid" else ("operations", "states"):
        assert type(small[key]) is int
        assert 0 <= small[key] <= large[key] > 0
    assert small != large


def test_the_same_seed_gives_the_same_record(solver):
    def record(instance):
        fields = run(instance, solver, seed=5).to_dict()
        counts = {key: value for key, value in fields["counts"].items() if "seconds" not in key}
        return {**fields, "counts": counts, "seconds": None, "peak_bytes": None}

    for problem in supported(solver):
        instance = generate(problem, 7, seed=2, p_max=5, w_max=3)
        assert record(instance) == record(instance)


@pytest.mark.slow
def test_a_time_limit_ends_the_solve(solver):
    result = run(generate(**DEMANDING.get(solver, DEMANDING_FOR_SEARCH)), solver, time_limit=0.05)
    assert result.status in ("timeout", "feasible")
    assert "time limit" in result.message


def test_a_memory_limit_ends_the_solve(solver):
    if solver in CONSTANT_MEMORY:
        instance = generate("wt", 7)
        assert_optimum(run(instance, solver, memory_limit="16MiB"), instance, enumerated_optimum(instance))
        return
    result = run(
        generate(**DEMANDING.get(solver, DEMANDING_FOR_SEARCH)), solver, memory_limit="128KiB", time_limit=60
    )
    assert result.status in ("too-large", "feasible")
    assert "memory limit" in result.message


@pytest.mark.parametrize("name", [name for name, solver in SOLVERS.items() if solver.requires])
def test_a_missing_extra_names_the_install_command(name, monkeypatch):
    monkeypatch.setitem(sys.modules, SOLVERS[name].requires, None)
    result = solve(generate("wt", 4), name)
    assert result.status == "unsupported"
    assert f"pip install '.[{name}]'" in result.message
