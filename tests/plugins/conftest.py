import pytest

from generators.registry import FAMILIES
from problems.registry import PROBLEMS
from solvers.registry import SOLVERS


@pytest.fixture(autouse=True)
def forget_definitions():
    registries = [PROBLEMS, SOLVERS, FAMILIES, *FAMILIES.values()]
    before = [dict(registry) for registry in registries]
    yield
    for registry, entries in zip(registries, before, strict=True):
        registry.clear()
        registry.update(entries)
