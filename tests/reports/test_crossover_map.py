"""The map's shortcut, against the full search for a crossover."""

import math

import pytest

import qddpas
from estimates.inputs.computers import DEFAULT_CORES
from estimates.inputs.hardware import PRESETS
from estimates.search.reach import actual_toffoli
from reports.sections.problem.crossover_map import lines_of_equal_crossover
from tests.reports.support import record, studied


@pytest.fixture(scope="module")
def tuned():
    return studied([record()])[0].model.variants["tuned"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("hardware", "cores"),
    [("superconducting-1e-3", DEFAULT_CORES), ("trapped-ion-1e-3", 1000), ("neutral-atom-1e-3", 10**6)],
)
def test_a_machine_lies_between_the_lines_that_enclose_its_crossover(tuned, hardware, cores):
    n = qddpas.crossover("wt", variant="tuned", lead=10, hardware=PRESETS[hardware], cores=cores).time_n
    product = actual_toffoli(tuned.typical, tuned.pricing(hardware=PRESETS[hardware]), n) + math.log10(cores)
    lines = lines_of_equal_crossover(tuned)
    assert min(lines) < n < max(lines)
    assert {size for size, line in lines.items() if line >= product} == {size for size in lines if size >= n}
