"""Waiting and the largest cost, against an enumeration of orders and of start times."""

import itertools
import json
import logging
import math
import random
from fractions import Fraction
from types import SimpleNamespace

import pytest

import qddpas
from problems.files.schedules import write_schedule
from solvers.classical.pruned.largest_cost.edge_finding import earlier_deadlines, later_releases
from solvers.registry import SOLVERS
from tests.support import (
    BEYOND_THE_PAPER,
    SHARED,
    enumerated_optimum,
    needs_shared,
    plain_cost,
    rough_instance,
)

HYBRIDS = [
    ("hybrid", {"failure": 1e-6, "variant": variant, "table": table})
    for variant, table in (("paper", "built"), ("tuned", "on-demand"), ("lean", "built"))
]
EXACT = [("dpas", {}), ("brute-force", {})]
OPTIONS = {"waits": {"waits": True}, "max": {"total": "max"}}


class Case:
    """Random costs of any shape that the option allows, in halves of `unit`, with every schedule's value."""

    def __init__(self, seed, n, option, **more):
        rng, self.is_max = random.Random(f"{seed} {option}"), option == "max"
        self.unit = (1, Fraction(1, 3), 2)[seed % 3]
        ranges = {"p": (0, 2), "d": (-2, 4), **({"r": (0, 3)} if seed % 2 else {})}
        self.jobs = [
            {"id": f"j{at}", **{field: self.unit * rng.randint(*ends) for field, ends in ranges.items()}}
            for at in range(n)
        ]
        self.jobs[0]["p"] = self.unit
        pairs = itertools.combinations(rng.sample(self.jobs, n), 2) if seed % 4 > 1 else ()
        self.arcs = [(before["id"], after["id"]) for before, after in pairs if rng.random() < 0.3]
        self.step = self.unit * more.get("step", 1)
        free = 0 if self.is_max else max(0, int(2 * max(job["d"] for job in self.jobs) / self.unit) + 1)
        self.rows = {job["id"]: self._row(rng, free, seed % 5 > 2) for job in self.jobs}
        options = OPTIONS[option] | ({"waits": True, "step": self.step} if more else {})
        qddpas.define_problem("own", list(ranges), precedence=bool(self.arcs), **options)(self.cost)
        self.instance = qddpas.Instance("own", self.jobs, self.arcs)

    @staticmethod
    def _row(rng, free, forbids):
        costs = [Fraction(rng.randint(-6, 12), rng.choice((1, 1, 4))) for _ in range(free + 90)]
        shaped = [None if forbids and rng.random() < 0.3 else cost for cost in costs[: max(0, free - 1)]]
        rising = list(
            itertools.accumulate(costs[len(shaped) :], lambda total, more: total + max(0, more - 6))
        )
        last = rng.randint(0, 24) if forbids else len(rising)
        return shaped + [cost if at < last else None for at, cost in enumerate(rising)]

    def cost(self, job, end):
        return self.rows[job["id"]][int(2 * end / self.unit)]

    def timings(self, order, free=0, spare=None):
        """Every list of starts with the jobs' costs. It waits for longer than the product ever considers."""
        if not order:
            yield (), ()
            return
        spare = int(5 * self.unit / self.step) + 1 if spare is None else spare
        job, first = order[0], math.ceil(max(free, order[0].get("r", 0)) / self.step)
        for wait in range(2 if self.is_max else spare + 1):
            start = (first + wait) * self.step
            if (cost := self.cost(job, start + job["p"])) is not None:
                for starts, costs in self.timings(order[1:], start + job["p"], spare - wait):
                    yield (start, *starts), (cost, *costs)

    def best_timing(self, order):
        """The least objective with its earliest starts, or None."""
        ids, total = [job["id"] for job in order], max if self.is_max else sum
        if any(ids.index(before) > ids.index(after) for before, after in self.arcs):
            return None
        return min(((total(costs), starts) for starts, costs in self.timings(order)), default=None)

    def optimum(self):
        return min(
            (best[0] for best in map(self.best_timing, itertools.permutations(self.jobs)) if best),
            default=None,
        )


def assert_gives(optimum, instance, runs, seed=0):
    for solver, options in runs:
        result = qddpas.solve(instance, solver, seed=seed, threads=1, **options)
        assert result.objective == (None if optimum is None else float(optimum)), (
            solver,
            seed,
            result.message,
        )
        assert result.status in (("infeasible",) if optimum is None else ("optimal", "probable"))


def solvers_for(option):
    return [
        *EXACT,
        *HYBRIDS,
        ("pruned", {}),
        *((name, {}) for name in ("pareto", "buckets") if option == "max"),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("option", OPTIONS)
def test_each_solver_gives_the_enumerated_optimum(option):
    optima = []
    for seed in range(40):
        case = Case(seed, 1 + seed % 7 % (5 if option == "max" else 4), option)
        optima.append(case.optimum())
        assert_gives(optima[-1], case.instance, solvers_for(option), seed)
    assert None in optima and len(set(optima)) > 15 and min(filter(None, optima)) < 0


@pytest.mark.parametrize("option", OPTIONS)
@pytest.mark.parametrize("step", [Fraction(1, 2), 2])
def test_starts_are_multiples_of_a_step_that_is_finer_or_coarser_than_the_times(option, step):
    for seed in range(12):
        case = Case(seed, 3, option, step=step)
        assert_gives(case.optimum(), case.instance, EXACT + HYBRIDS[-1:], seed)
        assert qddpas.solve(case.instance, "dpas").options["step"] == float(case.step)


@pytest.mark.parametrize("option", OPTIONS)
def test_a_sequence_stands_for_its_best_timing_and_the_earliest_of_equals(option):
    for seed in range(40):
        case = Case(seed, 4, option)
        best, instance = case.best_timing(case.jobs), case.instance
        assert qddpas.evaluate(instance, instance.ids) == (best and float(best[0]))
        if best:
            assert (
                tuple(one.start for one in instance.definition.timetable(instance.jobs, range(4))) == best[1]
            )
            assert instance.restated().objective(instance.model.cost(range(4))) == best[0]


@pytest.mark.slow
@pytest.mark.parametrize("option", OPTIONS)
def test_larger_instances_agree_with_brute_force_and_no_solver_is_silently_wrong(option):
    others = [name for name, solver in SOLVERS.items() if solver.installed and name != "hybrid"]
    for seed in (2, 3, 6, 7, 10, 12):
        instance = Case(seed, 8, option).instance
        optimum = qddpas.solve(instance, "brute-force").objective
        assert_gives(
            optimum, instance, [*HYBRIDS, ("hybrid", {"failure": 1e-6, "variant": "lean", "middle": 2})]
        )
        for result in (qddpas.solve(instance, name) for name in others):
            assert result.status == "unsupported" or result.objective == optimum, result.solver


@pytest.mark.parametrize("option", OPTIONS)
def test_the_qiskit_backend_gives_it_too(option):
    case = next(one for seed in (6, 7, 10, 11, 15) if (one := Case(seed, 4, option)).arcs and one.optimum())
    assert_gives(case.optimum(), case.instance, [("hybrid", {"backend": "qiskit", "failure": 1e-4})])


@pytest.mark.slow
@pytest.mark.parametrize("problem", BEYOND_THE_PAPER)
def test_the_ready_made_problems(problem):
    others = [name for name, solver in SOLVERS.items() if solver.installed and name != "hybrid"]
    for seed in range(15):
        instance = rough_instance(problem, 1 + seed % 5, seed, top=2 + seed % 2)
        optimum = enumerated_optimum(instance)
        assert_gives(optimum, instance, EXACT + HYBRIDS, seed)
        for result in (qddpas.solve(instance, name) for name in others):
            assert result.status == "unsupported" or (result.status, result.objective) == ("optimal", optimum)


def test_et_has_the_table_and_the_timing_of_the_same_cost_as_a_plug_in():
    qddpas.define_problem("own", like="et", waits=True)(qddpas.generate("et", 1).definition.job_cost)
    for seed in range(40):
        unit = (1, Fraction(2, 3))[seed % 2]
        whole = rough_instance("et", 1 + seed % 9, seed, top=5)
        jobs = [
            {key: value if key in ("id", "w") else value * unit for key, value in job.items()}
            for job in whole.jobs
        ]
        ours, own = qddpas.Instance("et", jobs), qddpas.Instance("own", jobs)
        assert ours.restated() == own.restated()
        first, second = (one.definition.timetable(one.jobs, range(one.n)) for one in (ours, own))
        assert first == second
        assert qddpas.evaluate(whole, whole.ids) == plain_cost("et", whole.jobs)


def test_due_dates_off_the_grid_of_the_times(tmp_path, run):
    instance = qddpas.Instance("et", [{"p": 10, "d": 25}, {"p": 20, "d": 65}])
    assert_gives(0, instance, EXACT + HYBRIDS)
    write_schedule(instance, ["1", "2"], tmp_path / "plan.csv", {})
    assert (tmp_path / "plan.csv").read_text("utf-8-sig").split() == ["id,start,end", "1,15,25", "2,45,65"]
    qddpas.write(instance, "two.json")
    assert "multiples of a step of 5" in run("solve two.json --solver dpas --gantt plan.svg").out
    assert "waiting" in (tmp_path / "plan.svg").read_text()


def test_a_problem_like_et_reads_its_headers(tmp_path):
    qddpas.define_problem("own", like="et", waits=True)(lambda job, end: 0)
    (tmp_path / "jobs.csv").write_text("p,d,Earliness weight,Late penalty\n3,4,2,5\n")
    (job,) = qddpas.read(tmp_path / "jobs.csv", "own")[0].jobs
    assert (job["e"], job["w"], job["r"]) == (2, 5, 0)


def test_et_needs_no_table_to_be_made_or_scored():
    instance = qddpas.Instance("et", [{"p": 10**9 + 1, "d": 10**12 * at} for at in range(1, 2001)])
    assert qddpas.evaluate(instance, instance.ids) == 0
    assert qddpas.solve(instance, "dpas").status == "too-large"


def test_a_time_in_place_of_true_and_defaults():
    @qddpas.define_problem("shifts", "p target e", waits=9, defaults={"e": 2, "target": 9})
    def cost(job, end):
        return job["e"] * abs(end - job["target"])

    instance = qddpas.Instance("shifts", [{"p": 1, "target": 4, "e": 5}, {"p": 2}, {"p": 3, "e": 1}])
    assert (instance.jobs[1]["e"], qddpas.solve(instance, "dpas").objective) == (2, 2)
    assert qddpas.estimate("shifts", 20).assumptions["dimensions"]["span"] == 10


@pytest.mark.parametrize(
    ("options", "cost", "said"),
    [
        (
            {"waits": True},
            lambda job, end: abs(end - 7),
            r"due date, 4, but job 'a' costs 3 at 4 and costs 2 at 5",
        ),
        (
            {"waits": 5},
            lambda job, end: None if end == 6 else 0,
            r"after 5, but job 'a' may not end at 6 and",
        ),
        ({"total": "max"}, lambda job, end: abs(end - 3), r"'max'.* job 'a' costs 1 at 2 and costs 0 at 3"),
        ({"total": "max", "waits": True}, lambda job, end: -(end > 7), r"'max'.* job 'a' costs 0 at 7 and"),
    ],
)
def test_a_cost_that_breaks_its_condition_is_refused_with_the_job_and_the_time(options, cost, said):
    qddpas.define_problem("own", "p d", **options)(cost)
    with pytest.raises(qddpas.InputError, match=said):
        qddpas.solve(qddpas.Instance("own", [{"id": "a", "p": 2, "d": 4}, {"p": 3, "d": 1}]), "dpas")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"fields": "p", "waits": True}, "give that time in place of True"),
        ({"waits": "yes"}, "waits is 'yes', not a number"),
        ({"step": 2}, "add waits=True"),
        ({"waits": True, "step": 0}, "step must be more than 0"),
        ({"total": "min"}, "total"),
        ({"defaults": {"e": 1}}, "'e'"),
        ({"defaults": {"d": "soon"}}, "in defaults, d is 'soon'"),
        ({"defaults": [1]}, "defaults must map"),
    ],
)
def test_a_bad_option_is_named(options, said):
    with pytest.raises(qddpas.InputError, match=said):
        qddpas.define_problem("own", **{"fields": "p d", **options})(lambda job, end: 0)


@pytest.mark.parametrize(("slope", "notes"), [(1, 1), (0, 0)])
def test_a_cost_that_falls_without_waiting_gets_a_note(slope, notes, caplog):
    qddpas.define_problem("own", "p d")(lambda job, end: max(slope * (job["d"] - end), end - job["d"]))
    with caplog.at_level(logging.WARNING, "qddpas"):
        qddpas.solve(qddpas.Instance("own", [{"p": 2, "d": 9}, {"p": 3, "d": 1}]), "dpas")
    assert caplog.text.count("waits=True") == notes


def test_pruned_proves_largest_costs_that_need_branching():
    branched = 0
    for seed in range(60):
        instance = qddpas.generate("lmax-release", 11, seed=seed, spread=0.4 + seed % 4 / 5)
        result = qddpas.solve(instance, "pruned")
        assert (result.status, result.objective) == ("optimal", qddpas.solve(instance, "dpas").objective)
        branched += result.counts["states"] > 2
    assert branched > 5


def test_edge_finding_keeps_every_schedule_that_fits():
    rng, narrowed, run = random.Random(0), 0, SimpleNamespace(stop=[False])
    for _ in range(300):
        p, release = ([rng.randint(0, top) for _ in range(4)] for top in (5, 8))
        deadline = [time + date + rng.randint(0, 9) for time, date in zip(p, release, strict=True)]
        later, sooner = (rule(p, release, deadline, run) for rule in (later_releases, earlier_deadlines))
        for order in itertools.permutations(range(4)):
            ends, starts = [0], [math.inf]
            for early, late in zip(order, order[::-1], strict=True):
                ends.append(max(ends[-1], release[early]) + p[early])
                starts.insert(0, min(starts[0], deadline[late]) - p[late])
            if all(end <= deadline[job] for job, end in zip(order, ends[1:], strict=True)):
                narrowed += (later, sooner) != (release, deadline)
                for job, end, start in zip(order, ends[1:], starts[:-1], strict=True):
                    assert end - p[job] >= later[job] and start + p[job] <= sooner[job]
    assert narrowed > 100


@pytest.mark.parametrize("problem", BEYOND_THE_PAPER)
def test_a_typical_estimate_has_the_ranges_of_the_same_cost_as_a_plug_in(problem):
    ours = qddpas.generate(problem, 1).definition
    qddpas.define_problem("own", like=problem, waits=bool(ours.waiting), total=ours.total.__name__)(
        ours.job_cost
    )
    own, built_in = (qddpas.estimate(name, 40).assumptions["dimensions"] for name in ("own", problem))
    assert 1 / 4 < own.pop("costs") / built_in.pop("costs") < 4
    assert own == built_in


@pytest.mark.slow
@needs_shared
def test_the_cases_that_sipsi_solved():
    cases = [json.loads(line) for line in (SHARED / "cases" / "waiting.jsonl").read_text().splitlines()]
    small = [case for case in cases if len(case["instance"]["jobs"]) <= 12]
    assert len(small) == 12
    for case in small:
        runs = [("dpas", {"variant": "lean"}), ("hybrid", {"variant": "lean", "failure": 1e-4})]
        assert_gives(case["optimum"], qddpas.Instance.from_dict(case["instance"]), runs)
