"""`pruned` on irregular costs that are full of ties, with nothing to fall back on."""

import itertools
import random

import pytest

import qddpas
from solvers.classical.incumbent import Incumbent
from solvers.classical.pruned.single_machine import beam, full_table
from solvers.classical.pruned.single_machine.relaxations import slots
from tests.plugins.conftest import forget_definitions
from tests.support import SHARED, needs_shared

__all__ = ["forget_definitions"]
pytestmark = pytest.mark.usefixtures("no_fallback")
KINDS = ["any shape", "release", "waits", "waits and release"]
SEEDS = 48


def irregular(seed, n, kind, lengths=None):
    """Few different costs, some of them negative, with forbidden ends and arcs in turn."""
    rng = random.Random(f"{seed} {kind}")
    low, high = lengths or rng.choice([(0, 2), (1, 1), (1, 3), (1, 12)])
    span, top, forbids = n * high, rng.choice((1, 2, 9)), rng.choice((0, 0, 0.2))
    fields = {"p": (low, high), **({"r": (0, span // 3)} if "release" in kind else {})}
    jobs = [
        {"id": f"j{at}", **{name: rng.randint(*ends) for name, ends in fields.items()}} for at in range(n)
    ]
    jobs[0]["p"] = high
    free = {"any shape": 3 * span, "release": 0}.get(kind, span * 2 // 3)

    def row():
        shaped = [None if rng.random() < forbids else rng.randint(-1, top) for _ in range(free)]
        rising = itertools.accumulate(rng.choice((0, 0, top)) for _ in range(3 * span))
        last = rng.randint(span // 2, 3 * span) if forbids else 3 * span
        return shaped + [cost if at < last else None for at, cost in enumerate(rising)]

    shapes = [row() for _ in range(rng.choice((1, 2, n, n, n)))]
    rows = {job["id"]: rng.choice(shapes) for job in jobs}
    pairs = itertools.combinations(rng.sample(list(rows), n), 2) if seed % 3 == 0 else ()
    arcs = [pair for pair in pairs if rng.random() < 0.15]
    waits = {"waits": free, "step": 1} if "waits" in kind else {}
    qddpas.define_problem("own", list(fields), precedence=True, **waits)(
        lambda job, end: rows[job["id"]][end]
    )
    return qddpas.Instance("own", jobs, arcs)


def assert_agrees(instance, solver, **limits):
    ours, theirs = qddpas.solve(instance, "pruned", **limits), qddpas.solve(instance, solver, threads=1)
    assert (ours.status, ours.objective) == (theirs.status, theirs.objective), instance.to_dict()
    return ours.status


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_no_rule_costs_the_optimum(kind, weak_heuristics, either_relaxation):
    statuses = {
        assert_agrees(
            irregular(seed, 2 + seed % 8, kind), "dpas" if seed % 8 > 3 else "brute-force", threads=1
        )
        for seed in range(SEEDS)
    }
    assert "optimal" in statuses and statuses <= {"optimal", "infeasible"}


@pytest.mark.parametrize("kind", KINDS)
def test_a_coarse_grid_of_times_costs_no_optimum(kind, weak_heuristics, monkeypatch):
    for seed in range(SEEDS // 2):
        monkeypatch.setattr(slots, "_unit", lambda *_, unit=2 + seed % 5: unit)
        assert_agrees(irregular(seed, 3 + seed % 5, kind, (1, 12)), "dpas", threads=1)


@pytest.mark.parametrize("kind", KINDS)
def test_the_whole_search_agrees_with_dpas(kind):
    for seed in range(SEEDS // 4):
        assert_agrees(irregular(seed, 10 + seed % 3, kind), "dpas", seed=seed)


@pytest.mark.parametrize("kind", KINDS)
def test_the_fallback_finishes_any_table(kind, weak_heuristics, monkeypatch):
    monkeypatch.setattr(full_table, "is_due", lambda *_: True)
    for seed in range(SEEDS // 4):
        assert_agrees(irregular(seed, 5, kind), "brute-force")


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_on_the_way_passes_the_optimum(kind, weak_heuristics, monkeypatch):
    offered, raise_bound = [], Incumbent.raise_bound

    def recorded(best, bound):
        raise_bound(best, bound)
        offered.append(best.bound)

    monkeypatch.setattr(Incumbent, "raise_bound", recorded)
    short = 0
    for seed in range(20):
        instance = irregular(seed, 8, kind, (1, 4))
        optimum = qddpas.solve(instance, "dpas").objective
        offered.clear()
        qddpas.solve(instance, "pruned")
        if optimum is not None:
            with instance.held() as held:
                bounds = [held.restated().objective(bound) for bound in offered]
            assert max(bounds) == optimum
            short += min(bounds) < optimum
    assert short > 5


@pytest.mark.slow
@pytest.mark.parametrize("problem", ["wt", "et", "wt-release", "wc-prec", "wu-release"])
def test_a_record_is_the_same_on_any_number_of_threads(problem, monkeypatch):
    monkeypatch.setattr(beam, "_ROWS_A_PIECE", 16)
    for seed in range(3):
        instance = qddpas.generate(problem, 30, seed=seed)
        one, *others = (qddpas.solve(instance, "pruned", seed=5, threads=threads) for threads in (1, 2, 5))
        assert one.status == "optimal"
        assert [(other.sequence, other.counts) for other in others] == [(one.sequence, one.counts)] * 2


def test_a_table_that_is_tardiness_but_for_one_entry_is_not_solved_as_tardiness():
    jobs = qddpas.generate("wt", 9, seed=3).to_dict()["jobs"]
    first = qddpas.solve(qddpas.Instance("wt", jobs), "dpas").sequence[0]
    (its_end,) = (job["p"] for job in jobs if job["id"] == first)
    for dent in (0, 10**4):
        qddpas.define_problem("own", like="wt")(
            lambda job, end, dent=dent: job["w"] * max(0, end - job["d"]) + dent * (end == its_end)
        )
        instance = qddpas.Instance("own", jobs)
        assert_agrees(instance, "dpas")


@needs_shared
def test_published_optima_with_waiting():
    folder = SHARED / "data" / "orlib_sch"
    rows = [line.split("\t") for line in (folder / "optima.tsv").read_text().splitlines()]
    optima = [int(row[3]) for row in rows if row[0] == "sch20.txt" and row[2] == "0.8"]
    instances = qddpas.read(folder / "sch20.txt", format="orlib-sch", due_fraction=0.8)
    assert [qddpas.solve(instance, "pruned").objective for instance in instances] == optima
