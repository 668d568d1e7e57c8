"""Tuned kernels against their plain versions."""

import itertools
import subprocess
import sys

import numpy as np
import pytest

from harness.solving import solve
from problems.instance import Instance
from solvers.kernels import additive, subsets
from solvers.kernels.job_matrix import job_matrix
from solvers.run import Run
from tests.support import ADDITIVE, ROOT, enumerated_optimum, rough_instance


@pytest.mark.parametrize(("top", "word"), [(4, np.int32), (10**5, np.int32), (10**12, np.int64)])
@pytest.mark.parametrize("problem", ADDITIVE)
def test_the_tuned_table_equals_the_plain_one_forward_and_backward(problem, top, word):
    model = rough_instance(problem, additive.TUNED_FROM, 0, top).model
    chosen, infinite = additive.word_for(model)
    assert chosen is word
    for jobs in (job_matrix(model), additive.mirrored(job_matrix(model))):
        tuned, plain = np.empty((2, 1 << model.n), dtype=word)
        with Run(threads=2) as run:
            additive.fill(tuned, jobs, model.n, infinite, run)
        additive.fill_plain(plain, jobs, model.n, infinite)
        assert np.array_equal(tuned, plain)


@pytest.mark.parametrize("solver", ["dpas", "hybrid", "dichotomic", "pruned", "brute-force"])
@pytest.mark.parametrize("scale", [2**23, 2**26, 2**31, 2**52])
def test_costs_do_not_overflow_on_either_side_of_32_bits(solver, scale):
    instance = Instance("wt", [{"p": scale + job, "w": 1 + job % 3, "d": 7 * job} for job in range(6)])
    options = {"failure": 1e-6, "table": "on-demand"} if solver == "hybrid" else {}
    assert solve(instance, solver, **options).objective == enumerated_optimum(instance)


def test_subsets_are_ranked_in_the_order_of_their_masks():
    masks = sorted(sum(1 << job for job in jobs) for jobs in itertools.combinations(range(8), 3))
    assert (
        subsets.subsets_of_size(8, 3).tolist() == [subsets.subset_at(rank, 3) for rank in range(56)] == masks
    )
    assert [subsets.rank_of(mask) for mask in masks] == list(range(56))
    assert (subsets.spread(0b101, 0b110100), subsets.gather(0b100101, 0b110100)) == (0b100100, 0b101)


@pytest.mark.slow
def test_a_kernel_made_from_a_step_is_cached_for_each_step_and_follows_its_edits(tmp_path):
    head = "from solvers.host.compiled import kernel\n"
    (tmp_path / "maker.py").write_text(
        f"{head}def made(step):\n    @kernel\n    def walk(): return step()\n    return walk\n"
    )
    script = (
        f"import sys; sys.path.append({str(tmp_path)!r}); import maker, steps\n"
        "for walk in map(maker.made, (steps.one, steps.other)): print(walk(), len(walk.stats.cache_hits))"
    )

    def write(value):
        steps = f"{head}@kernel\ndef one(): return 1\n@kernel\ndef other(): return {value}\n"
        (tmp_path / "steps.py").write_text(steps)

    def values_and_hits():
        return list(map(int, subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).split()))

    write(2)
    assert [values_and_hits(), values_and_hits()] == [[1, 0, 2, 0], [1, 1, 2, 1]]
    write(33)
    assert values_and_hits() == [1, 0, 33, 0]


@pytest.mark.slow
def test_a_cached_kernel_is_compiled_again_when_its_callee_changes(tmp_path):
    """The stamp is set through a private attribute of numba, so this fails if that moves."""
    head = "from solvers.host.compiled import kernel\n"
    (tmp_path / "caller.py").write_text(
        f"{head}from callee import inner\n@kernel\ndef outer(): return inner()\n"
    )
    for value in (1, 22):
        (tmp_path / "callee.py").write_text(f"{head}@kernel\ndef inner(): return {value}\n")
        script = f"import sys; sys.path.append({str(tmp_path)!r}); import caller; print(caller.outer())"
        assert int(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)) == value
