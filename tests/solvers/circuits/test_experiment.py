"""`qddpas.circuit`, against Aer's own counts and against enumeration."""

import json
import math
import runpy

import pytest
from qiskit import qasm3, qpy
from qiskit_aer import AerSimulator

import qddpas
from problems.registry import BUILT_IN
from solvers.circuits.simulation.simulators import sparse_amplitudes
from tests.support import ROOT

SHOTS = 4000


def small(problem, n, seed=1):
    return qddpas.generate(problem, n, seed=seed, p_max=3, w_max=2)


def assert_hit_rate(circuit, marked, chance):
    counts = (
        AerSimulator(seed_simulator=1, max_parallel_threads=1).run(circuit, shots=SHOTS).result().get_counts()
    )
    hits = sum(counts.get(key, 0) for key in marked)
    assert abs(hits - SHOTS * chance) <= 4 * math.sqrt(SHOTS * chance * (1 - chance)) + 0.5


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["paper", "lean"])
@pytest.mark.parametrize("problem", BUILT_IN)
def test_aer_hits_the_marked_keys_as_often_as_the_chance_says(problem, variant):
    instance = small(problem, 6 if problem == "flowshop" else 7)
    for iterations in range(4):
        run = qddpas.circuit(instance, part="index", iterations=iterations, seed=2, variant=variant)
        assert_hit_rate(run.circuit, run.marked, run.chance)
        assert iterations or run.chance == pytest.approx(len(run.marked) / run.domain)


def test_the_key_of_the_job_that_should_go_first_is_always_marked():
    instance = qddpas.Instance("wt", [{"p": 3, "w": 1, "d": 0}, {"p": 1, "w": 5, "d": 0}])
    marked = {frozenset(qddpas.circuit(instance, part="index", seed=seed).marked) for seed in range(40)}
    assert marked == {frozenset({"10"}), frozenset({"01", "10"})}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "n", "options"),
    [
        ("wt", 5, {"part": "inner", "iterations": 2}),
        ("wt", 5, {"part": "nested"}),
        ("wt", 4, {"part": "nested", "variant": "lean"}),
        ("wu-release", 3, {"part": "nested"}),
        ("wt", 4, {"part": "nested", "iterations": 0}),
    ],
)
def test_the_gates_give_the_marked_keys_that_chance(problem, n, options):
    run = qddpas.circuit(small(problem, n), seed=3, **options)
    bits = run.circuit.num_clbits
    state = sparse_amplitudes(run.circuit.remove_final_measurements(inplace=False))
    hits = [amplitude for key, amplitude in state.items() if f"{key % 2**bits:0{bits}b}" in run.marked]
    assert run.marked and sum(abs(one) ** 2 for one in hits) == pytest.approx(run.chance, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["qasm", "qpy"])
def test_the_command_writes_the_same_run(suffix, run):
    qddpas.write(instance := small("wt", 8), "jobs.json")
    summary = json.loads(run(f"circuit jobs.json --part index --iterations 2 -o run.{suffix} --json").out)
    own = qddpas.circuit(instance, part="index", iterations=2)
    assert (set(summary["marked"]), summary["chance"], summary["width"]) == (own.marked, own.chance, 4)
    with open(f"run.{suffix}", "rb") as file:
        loaded = qpy.load(file)[0] if suffix == "qpy" else qasm3.loads(file.read().decode())
    assert_hit_rate(loaded, own.marked, own.chance)


@pytest.mark.parametrize("part", ["index", "inner"])
def test_no_iterations_can_be_written_and_drawn(part, run):
    for suffix in ("qasm", "png"):
        assert run(f"circuit jobs.json --part {part} --iterations 0 -o run.{suffix}").status == 0


def test_an_index_that_is_too_wide_is_refused_with_the_n_that_fits():
    with pytest.raises(qddpas.InputError, match=r"the index circuit has .* limit is .* n = "):
        qddpas.circuit(small("flowshop", 24), part="index")


@pytest.mark.slow
def test_the_example_plots_less_amplification_for_more_noise(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda figure, *_, **__: drawn.append(figure))
    main = runpy.run_path(ROOT / "examples" / "noise" / "noise.py")["main"]
    main.__globals__["ITERATIONS"] = range(3)
    main(tmp_path / "noise.png")
    ideal, clean, *noisy, _ = (list(line.get_ydata()) for line in drawn[0].axes[0].lines)
    assert clean == pytest.approx(ideal, abs=0.04)
    peaks = [line[2] for line in (clean, *noisy)]
    assert peaks == sorted(peaks, reverse=True) and peaks[-1] < peaks[0] / 2
