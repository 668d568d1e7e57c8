"""Files load back as the circuit that the summary describes."""

import json

import pytest
from matplotlib.image import imread
from qiskit import qasm3, qpy

from generators.registry import generate
from problems.recurrences import recurrence_of
from problems.support.errors import InputError
from solvers.circuits.export import write_circuit
from solvers.circuits.simulation.building import UNCOMPUTE_LABEL
from solvers.circuits.simulation.simulators import sparse_amplitudes
from solvers.contract import TooLarge
from solvers.hybrid.plan import make_plan
from tests.solvers.circuits.support import enumerating_solver, every_split, grover_chance
from tests.support import ALL_PROBLEMS, rough_instance


def loaded(path):
    with path.open("rb") as file:
        return qpy.load(file)[0]


@pytest.mark.parametrize("part", ["inner", "nested"])
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_qpy_holds_the_counts_of_the_summary(problem, part, tmp_path):
    summary = write_circuit(rough_instance(problem, 3, 0, top=2, machines=2), tmp_path / "run.qpy", part)
    circuit = loaded(tmp_path / "run.qpy")
    names = circuit.count_ops()
    uncomputing = sum(step.label == UNCOMPUTE_LABEL for step in circuit.data)
    assert (circuit.num_qubits, names["measure"]) == (summary["width"], summary["index_qubits"])
    assert (names["ccx"], names["ccx"] - uncomputing) == (summary["toffoli_unitary"], summary["toffoli"])
    assert circuit.size() - names["measure"] == summary["gates"]
    assert names["ry"] + names.get("p", 0) == summary["rotations"] + summary["t_gates"]
    assert json.loads(json.dumps(summary)) == summary


@pytest.mark.slow
@pytest.mark.parametrize("problem", ALL_PROBLEMS)
def test_a_tuned_run_has_its_fixed_lists_and_measures_the_value_too(problem, tmp_path):
    instance, path = rough_instance(problem, 4, 0, top=1, machines=2), tmp_path / "run.qpy"
    summary = write_circuit(instance, path, "nested", schedule="full", variant="tuned")
    halves = make_plan(recurrence_of(instance).dimensions, variant="tuned").top.parts
    assert {tuple(search["rounds"]) for search in summary["inner_iterations"]} == {halves[0].rounds.each}
    assert [register.name for register in loaded(path).cregs] == ["outcome", "outcome_value"]
    assert loaded(path).count_ops()["ccx"] == summary["toffoli_unitary"]


@pytest.mark.parametrize("part", ["inner", "nested"])
@pytest.mark.parametrize(
    ("problem", "name"), [("flowshop", "shop_clock"), ("wu-release", "late_clock"), ("wc-release", "idle")]
)
def test_a_lean_run_is_built_on_the_lean_recurrence(problem, name, part, tmp_path):
    summary = write_circuit(rough_instance(problem, 4, 0, top=1), tmp_path / "run.qpy", part, variant="lean")
    assert summary["recurrence"] == name
    assert loaded(tmp_path / "run.qpy").count_ops()["ccx"] == summary["toffoli_unitary"]


def test_qpy_is_in_a_format_that_the_oldest_qiskit_allowed_reads(tmp_path):
    """Qiskit 2.3 reads formats up to 17, and the format's number follows the file's first six bytes."""
    write_circuit(generate("wt", 3), tmp_path / "run.qpy")
    assert (tmp_path / "run.qpy").read_bytes()[:7] == b"QISKIT" + bytes([17])


@pytest.mark.slow
def test_qasm_loads_back_as_the_same_gates_as_qpy(tmp_path):
    instance = rough_instance("wc-prec", 3, 1, top=1)
    for name in ("run.qasm", "run.qpy"):
        write_circuit(instance, tmp_path / name, "nested")
    flat, named = loaded(tmp_path / "run.qpy"), qasm3.load(str(tmp_path / "run.qasm"))

    def gates(circuit, qubits):
        for step in circuit.data:
            places = [qubits[circuit.find_bit(qubit).index] for qubit in step.qubits]
            if step.name in ("x", "z", "h", "cx", "cz", "ccx", "ry", "p", "measure"):
                yield step.name, places, [round(float(angle), 9) for angle in step.params]
            else:
                yield from gates(step.operation.definition, places)

    assert list(gates(named, range(named.num_qubits))) == list(gates(flat, range(flat.num_qubits)))


def test_the_exported_inner_run_amplifies_what_its_threshold_marks(tmp_path):
    instance = generate("wc-deadline", 8, seed=1, p_max=5)
    summary = write_circuit(instance, tmp_path / "run.qpy", seed=1)
    recurrence = recurrence_of(instance)
    jobs = sum(1 << instance.ids.index(name) for name in summary["jobs"])
    subproblem, solve = recurrence.whole(0)._replace(jobs=jobs), enumerating_solver(recurrence)
    splits = zip(every_split(recurrence, 0b1111, 2), every_split(recurrence, jobs, 2), strict=True)
    marked = [
        at.first
        for at, split in splits
        if recurrence.combine(subproblem, split, solve) < summary["threshold"]
    ]
    assert 0 < len(marked) < summary["domain"] == 6 and len(marked) != 3
    state = sparse_amplitudes(loaded(tmp_path / "run.qpy").remove_final_measurements(inplace=False))
    assert sum(abs(state.get(at, 0)) ** 2 for at in marked) == pytest.approx(grover_chance(len(marked), 6, 1))


def test_the_full_schedule_comes_from_the_seed(tmp_path):
    instance = rough_instance("wc-prec", 5, 0)
    texts = []
    for seed in (1, 1, 2):
        summary = write_circuit(instance, tmp_path / "run.qasm", "nested", seed, schedule="full")
        texts.append((tmp_path / "run.qasm").read_text())
    assert texts[0] == texts[1] != texts[2]
    assert len(summary["inner_iterations"][0]["rounds"]) > 10


@pytest.mark.slow
def test_a_drawing_needs_no_table_so_it_may_be_of_a_large_instance(tmp_path):
    summary = write_circuit(generate("wt", 24), tmp_path / "run.png", "nested")
    picture = imread(tmp_path / "run.png")
    assert min(picture.shape[:2]) > 1000 and picture.std() > 0.05
    assert summary["table_words"] > 10**8


def test_too_large_a_circuit_is_refused_with_a_size_that_fits(tmp_path):
    with pytest.raises(TooLarge, match=r"table words.*n = \d+ would fit"):
        write_circuit(generate("wt", 24), tmp_path / "run.qasm", "nested")
    with pytest.raises(TooLarge, match="limit for QPY"):
        write_circuit(generate("wt", 8), tmp_path / "run.qpy", "nested", schedule="full")
    with pytest.raises(TooLarge, match="1000 jobs"):
        write_circuit(generate("wt", 1000), tmp_path / "run.qasm")
    with pytest.raises(TooLarge, match="qubits"):
        write_circuit(generate("flowshop", 20, machines=5), tmp_path / "run.png", "nested", memory="qroam")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("n", "name", "options", "message"),
    [
        (4, "run.txt", {}, r"\.qasm, \.qpy, \.png"),
        (4, "run.qpy", {"part": "outer"}, "inner, nested"),
        (4, "run.qpy", {"memory": "ideal"}, "qrom, qroam"),
        (4, "run.qpy", {"iterations": -1}, "at least 0"),
        (1, "run.qpy", {}, "two jobs"),
    ],
)
def test_bad_requests_name_the_cause(n, name, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        write_circuit(generate("wt", n), tmp_path / name, **options)
