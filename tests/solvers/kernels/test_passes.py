"""The blocked kernel of a pass against the plain one, and that against the kernel of `dpas`."""

import numpy as np
import pytest

from generators.registry import generate
from problems.recurrences import recurrence_of
from solvers.kernels import additive
from solvers.kernels.job_matrix import job_matrix
from solvers.kernels.passes import passes_for
from solvers.kernels.passes.blocked import LOW_JOBS
from solvers.kernels.passes.layers import Layers
from solvers.kernels.passes.plain import table_of
from solvers.kernels.subsets import subsets_of_size
from solvers.run import Run
from tests.support import ADDITIVE

N = LOW_JOBS + 4


def assert_layers_equal_the_plain_table(one):
    table, everything = table_of(one), (1 << one.n) - 1
    assert len(set(table.tolist())) > 2
    for layer in Layers(one, Run()).up_to(one.n):
        subsets = subsets_of_size(one.n, layer.size)
        assert np.array_equal(layer.by_rank(), table[subsets])
        for index in (0, len(subsets) // 3, len(subsets) - 1):
            subset = layer.subset_at(index)
            assert layer[subset] == layer.values[index] == table[subset]
            opposite = type(layer)(one.n, one.n - layer.size, layer.values)
            assert opposite.subset_at(len(subsets) - 1 - index) == everything ^ subset


@pytest.mark.parametrize("top", [4, 10**12])
@pytest.mark.parametrize("problem", ADDITIVE)
def test_additive_passes_with_high_and_low_jobs(problem, top):
    recurrence = recurrence_of(generate(problem, N, seed=1, p_max=top))
    passes, whole, jobs = passes_for(recurrence, Run()), recurrence.whole(), job_matrix(recurrence.model)
    for one, rows in ((passes.forward(whole), jobs), (passes.backward(whole), additive.mirrored(jobs))):
        expected = np.empty(1 << N, dtype=passes.word)
        additive.fill(expected, rows, N, passes.infinite, Run())
        assert np.array_equal(table_of(one), expected)
        assert_layers_equal_the_plain_table(one)
        assert_layers_equal_the_plain_table(one.with_arcs_turned())


@pytest.mark.parametrize("top", [9, 10**12])
@pytest.mark.parametrize("problem", ["flowshop", "wu-release"])
def test_clock_passes_with_high_and_low_jobs(problem, top):
    recurrence = recurrence_of(generate(problem, N, seed=1, p_max=top), is_lean=True)
    passes = passes_for(recurrence, Run())
    for one in (passes.forward(recurrence.as_given()), passes.backward(recurrence.as_given())):
        assert_layers_equal_the_plain_table(one)
