"""Instances validate on construction, and the evaluator scores schedules in the user's units."""

import itertools
import pickle

import pytest

from problems.evaluator import evaluate, score
from problems.instance import Instance
from problems.models import INFINITE
from problems.support.errors import InputError
from problems.support.limits import MAX_JOBS, MAX_MACHINES
from tests.support import ALL_PROBLEMS, plain_cost, rough_instance

JOB = {"p": 1, "d": 1}


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_the_evaluator_and_the_solvers_model_both_follow_the_textbook(problem):
    for seed in range(8):
        instance = rough_instance(problem, 4, seed)
        for order in itertools.permutations(range(4)):
            expected = plain_cost(problem, [instance.jobs[job] for job in order], instance.precedence)
            cost = instance.model.cost(order)
            assert score(instance, order) == expected
            assert (None if cost == INFINITE else cost * instance.cost_unit) == expected


@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_the_json_form_and_pickling_give_the_instance_back(problem):
    instance = rough_instance(problem, 5, 0)
    assert Instance.from_dict(instance.to_dict()) == pickle.loads(pickle.dumps(instance)) == instance


def test_a_missing_id_is_the_position_and_a_missing_weight_is_1():
    instance = Instance("wt", [{"p": 2, "d": 0}, {"p": 3, "d": 0}])
    assert (instance.ids, evaluate(instance, [2, 1])) == (("1", "2"), 8)


def test_decimals_are_exact_and_a_finer_unit_costs_nothing_more():
    def in_unit(unit):
        return Instance("wt", [{"p": 22 * unit, "w": 3, "d": unit}, {"p": 3 * unit, "w": 1, "d": 0}])

    assert in_unit(0.1).model == in_unit(1).model == in_unit(1440).model
    assert evaluate(in_unit(0.1), [1, 2]) == 8.8


def test_an_operation_of_zero_length_still_takes_its_turn():
    instance = Instance("flowshop", [{"p": [0, 5, 0]}, {"p": [0, 0, 3]}])
    assert (evaluate(instance, [1, 2]), evaluate(instance, [2, 1])) == (8, 5)


@pytest.mark.parametrize("sequence", [[1], [1, 1], [1, 3], [1, 2, 2]])
def test_a_schedule_must_hold_each_job_once(sequence):
    with pytest.raises(InputError, match="every job exactly once"):
        evaluate(Instance("wt", [JOB, JOB]), sequence)


@pytest.mark.parametrize(
    ("problem", "jobs", "arcs", "message"),
    [
        ("wt", [], [], "no jobs"),
        ("tw", [JOB], [], "unknown problem 'tw'; did you mean 'wt'"),
        ("wt", [JOB, {"p": -1, "d": 0}], [], "job 2: p is -1, and must not be negative"),
        ("wt", [{"p": 1}], [], "job 1: d is missing"),
        ("wt", [{"p": "x", "d": 0}], [], "p is 'x', not a number"),
        ("wt", [{"p": True, "d": 0}], [], "not a number"),
        ("wt", [{"p": float("nan"), "d": 0}], [], "not a finite number"),
        ("wt", [{"p": 10**19, "d": 0}], [], r"the limit is 1e\+18"),
        ("wt", [{"p": 10**12, "w": 10**12, "d": 1}, JOB], [], r"the limit is 2\^60"),
        ("wt", [{**JOB, "id": "a"}, {**JOB, "id": "a"}], [], "'a' repeats that of job 1"),
        ("wt", [{**JOB, "id": 2}, JOB], [], "'2' repeats"),
        ("wt", [{"p": 1, "deadline": 1}], [], "a due date d may be missed"),
        ("wc-deadline", [JOB], [], "a due date d may be missed"),
        ("wt", [JOB, JOB], [[1, 2]], "takes no precedence"),
        ("wc-prec", [{"p": 1}] * 3, [[1, 2], [2, 3], [3, 1]], "cycle: '2' -> '3' -> '1' -> '2'"),
        ("wc-prec", [{"p": 1}], [[1, 1]], "cycle"),
        ("wc-prec", [{"p": 1}], [["z", 1]], "unknown predecessor 'z'"),
        ("flowshop", [{"p": [1, 2]}, {"p": [1]}], [], "job 2: p has 1 time, but job 1 has 2"),
        ("flowshop", [{"p": [1] * (MAX_MACHINES + 1)}], [], "the limit is 100"),
        ("wt", [JOB] * (MAX_JOBS + 1), [], "the limit is 10,000"),
    ],
)
def test_a_fault_is_named(problem, jobs, arcs, message):
    with pytest.raises(InputError, match=message):
        Instance(problem, jobs, arcs)


def test_the_limits_themselves_are_accepted():
    assert Instance("wt", [JOB] * MAX_JOBS).n == MAX_JOBS
    assert Instance("flowshop", [{"p": [1] * MAX_MACHINES}]).model.machines == MAX_MACHINES
