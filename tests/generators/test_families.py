"""Each family has the property that it claims, and never changes."""

import hashlib
import itertools
import math

import pytest

from generators import partition_family
from generators.registry import FAMILIES, generate
from harness.solving import solve
from problems.files.reading import read
from problems.recurrences import recurrence_of
from problems.support.errors import InputError
from problems.support.numbers import as_tuple
from tests.support import ALL_PROBLEMS, BEYOND_THE_PAPER, COMPOSED, SHARED, all_costs, needs_shared

TAILLARD_SEEDS = (873654221, 379008056, 1866992158, 216771124, 495070989)
TAILLARD_OPTIMA = (1278, 1359, 1081, 1293, 1235)
# Stored suites name instances by their arguments, so these must hold in every release.
PINNED = {
    "random": "fbfd6b13926a",
    "hard": "32fa0d153b89",
    "needle": "d4683baa51b2",
    "wide": "90427081d46c",
    "partition": "68c399524ff6",
}


@pytest.mark.parametrize("family", PINNED)
def test_the_same_arguments_give_the_same_instances_for_ever(family):
    cases = itertools.product(ALL_PROBLEMS, (1, 9, 20), (0, 1), ({}, {"p_max": 7, "w_max": 3}))
    digests = "".join(
        generate(problem, n, family, seed, **numbers).digest for problem, n, seed, numbers in cases
    )
    assert hashlib.sha256(digests.encode()).hexdigest()[:12] == PINNED[family]


def test_so_do_those_of_the_problems_beyond_the_paper():
    cases = itertools.product(BEYOND_THE_PAPER, (1, 20), ("random", "needle"))
    digests = "".join(generate(*case, seed=1).digest for case in cases)
    assert hashlib.sha256(digests.encode()).hexdigest()[:12] == "8d9c64921c89"


def test_taillards_seeds_give_his_optima():
    instances = (generate("flowshop", 20, seed=seed, machines=5) for seed in TAILLARD_SEEDS)
    assert tuple(solve(instance, "pruned").objective for instance in instances) == TAILLARD_OPTIMA


@needs_shared
@pytest.mark.parametrize("machines", [5, 10])
def test_taillards_seeds_give_his_files(machines):
    path = SHARED / "data" / "taillard" / f"tai20_{machines}.txt"
    seeds = [int(words[2]) for words in map(str.split, path.read_text().splitlines()) if len(words) == 5]
    made = [generate("flowshop", 20, seed=seed, machines=machines).digest for seed in seeds]
    assert made == [instance.digest for instance in read(path)]


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_random_instances_fill_their_ranges_and_are_feasible(problem):
    jobs = generate(problem, 200, p_max=5, w_max=3).jobs
    assert {time for job in jobs for time in as_tuple(job["p"])} == {1, 2, 3, 4, 5}
    assert problem == "flowshop" or {job["w"] for job in jobs} == {1, 2, 3}
    assert all(
        all_costs(generate(problem, 5, family, seed)) for family in FAMILIES[problem] for seed in range(3)
    )


def test_due_dates_follow_the_tardiness_factor_and_range():
    jobs = generate("wt", 500, tf=0.3, rdd=0.2).jobs
    shares = [job["d"] / sum(job["p"] for job in jobs) for job in jobs]
    assert (min(shares), max(shares)) == pytest.approx((0.6, 0.8), abs=0.005)


def test_the_file_order_of_random_precedence_is_infeasible():
    for seed in range(10):
        assert any(
            int(before) > int(after) for before, after in generate("wc-prec", 12, seed=seed).precedence
        )


@pytest.mark.parametrize("problem", [*ALL_PROBLEMS, *BEYOND_THE_PAPER])
def test_a_needle_has_exactly_one_optimal_sequence(problem):
    # With waiting, the enumeration tries every start too.
    sizes, usual = ((2, 4), {"p_max": 8}) if problem == "et" else ((2, 4, 6), {})
    for n, seed, numbers in itertools.product(sizes, range(4), (usual, {"p_max": 2, "w_max": 2})):
        costs = all_costs(generate(problem, n, "needle", seed, **numbers))
        assert costs.count(min(costs)) == 1


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_wide_subset_sums_all_differ_up_to_the_stated_n(problem):
    wide, usual = generate(problem, 10, "wide", 1), generate(problem, 10, seed=1)
    times = [as_tuple(job["p"])[0] for job in wide.jobs]
    assert len({sum(chosen) for size in range(11) for chosen in itertools.combinations(times, size)}) == 2**10
    assert wide.model.horizon > 5 * usual.model.horizon
    # wc-prec has one start time, so there only the registers grow.
    assert recurrence_of(wide).dimensions.costs > 5 * recurrence_of(usual).dimensions.costs
    largest = FAMILIES[problem]["wide"].largest_n
    assert generate(problem, largest, "wide").n == largest
    with pytest.raises(InputError, match=f"the limit is {largest}"):
        generate(problem, largest + 1, "wide")


@pytest.mark.parametrize("problem", [*COMPOSED, "flowshop"])
def test_wide_fronts_grow_exponentially(problem):
    def largest_front(n, family):
        return solve(generate(problem, n, family, 1), "pareto").counts["largest_front"]

    for n in (6, 8, 10):
        assert largest_front(n, "wide") >= math.comb(n - 1, (n - 1) // 2)
    assert largest_front(10, "wide") > 2 * largest_front(10, "random")


@pytest.mark.parametrize("problem", ["wt", "wc-deadline", "wc-prec", *COMPOSED])
def test_no_hard_job_dominates_another(problem):
    instance = generate(problem, 14, "hard", 3)

    def no_worse(first, second):
        return (
            first["p"] <= second["p"]
            and first["w"] >= second["w"]
            and first.get("r", 0) <= second.get("r", 0)
        )

    assert not any(itertools.starmap(no_worse, itertools.permutations(instance.jobs, 2)))
    assert len(instance.precedence) <= instance.n


def test_hard_flow_shop_times_are_job_correlated():
    jobs = generate("flowshop", 30, "hard", machines=5).jobs
    assert max(max(job["p"]) - min(job["p"]) for job in jobs) <= 10
    assert max(job["p"][0] for job in jobs) - min(job["p"][0] for job in jobs) > 50


def pruning_count(problem, n, family, count="states"):
    return sum(solve(generate(problem, n, family, seed), "pruned").counts[count] for seed in range(8))


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_hard_instances_cost_pruning_more_than_random_ones(problem):
    n = 14 if problem == "flowshop" else 20
    # On these two the bounds mostly finish without a label, so the work is in tuning them.
    count = "operations" if problem in ("wt", "wc-deadline") else "states"
    assert pruning_count(problem, n, "hard", count) > pruning_count(problem, n, "random", count)


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_partition_instances_cost_pruning_more_than_hard_ones(problem):
    assert pruning_count(problem, 14, "partition") > 2 * pruning_count(problem, 14, "hard")


def subset_sums(numbers):
    return {
        sum(chosen) for size in range(len(numbers) + 1) for chosen in itertools.combinations(numbers, size)
    }


# What each reduction's optimum is, exactly when the numbers split into equal halves.
THRESHOLDS = {
    "wt": lambda pairs, half: pairs + half,
    "wc-deadline": lambda pairs, half: pairs + half,
    "wc-release": lambda pairs, half: pairs + 3 * half + 2,
    "wu-release": lambda pairs, half: 0,
    "flowshop": lambda pairs, half: 2 * half + 1,
}


@pytest.mark.parametrize("problem", THRESHOLDS)
def test_a_partition_instance_meets_its_threshold_exactly_when_the_numbers_split(problem, monkeypatch):
    answers = set()
    for numbers in itertools.combinations((1, 2, 3, 5, 9, 14), 4):
        half, is_odd = divmod(sum(numbers), 2)
        if not is_odd:
            monkeypatch.setattr(
                partition_family, "_numbers", lambda draws, drawn=(list(numbers), half): drawn
            )
            threshold = THRESHOLDS[problem](
                sum(map(math.prod, itertools.combinations_with_replacement(numbers, 2))), half
            )
            optimum = min(all_costs(generate(problem, 5, "partition")))
            assert optimum == threshold if half in subset_sums(numbers) else optimum > threshold
            answers.add(half in subset_sums(numbers))
    assert answers == {False, True}


def test_the_numbers_of_a_partition_instance_never_split():
    for n, seed in itertools.product(range(2, 12), range(5)):
        numbers = [job["p"] for job in generate("wt", n, "partition", seed).jobs if job["p"] > 1]
        assert len(numbers) == n - 1
        assert sum(numbers) / 2 not in subset_sums(numbers)


def test_the_precedence_reduction_costs_a_constant_plus_the_best_linear_arrangement():
    for n, seed in itertools.product((5, 9, 13), range(3)):
        instance = generate("wc-prec", n, "partition", seed)
        vertices = [job["id"] for job in instance.jobs if job["p"]]
        edges = [
            [before for before, after in instance.precedence if after == job["id"]]
            for job in instance.jobs
            if not job["p"]
        ]
        shortest = min(
            sum(abs(line.index(u) - line.index(v)) for u, v in edges)
            for line in itertools.permutations(vertices)
        )
        assert solve(instance, "dpas").objective == shortest + len(vertices) ** 2 * (len(vertices) + 1) // 2


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_partition_instances_exist_at_every_size_up_to_the_stated_one(problem):
    sizes = [*range(1, 13), FAMILIES[problem]["partition"].largest_n]
    assert [generate(problem, n, "partition").n for n in sizes] == sizes


@pytest.mark.parametrize(
    ("problem", "arguments", "message"),
    [
        ("flowshop", {"family": "partition", "machines": 2}, "Johnson's rule"),
        ("wt", {"n": 0}, "at least 1"),
        ("wt", {"family": "neddle"}, "did you mean 'needle'"),
        ("wt", {"density": 0.5}, "unknown parameter"),
        ("wt", {"tf": 2}, "from 0 to 1"),
        ("wt", {"machines": 3}, "for flow shops"),
        ("wc-deadline", {"location": 0.1}, "no feasible deadlines"),
    ],
)
def test_bad_arguments_are_named(problem, arguments, message):
    with pytest.raises(InputError, match=message):
        generate(problem, **{"n": 5, **arguments})
