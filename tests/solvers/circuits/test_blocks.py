"""Each block on all its inputs, and its formula against its built circuit."""

import itertools
import math
import random

import pytest
from qiskit.quantum_info import Statevector

from solvers.circuits.blocks.arithmetic import Add, Less, Multiply, SubsetSum
from solvers.circuits.blocks.logic import AnyOf, ControlledSwap, Copy, CopyUnless, Load, PhaseFlip, Reflect
from solvers.circuits.blocks.memory import BucketBrigade, Ideal, Qroam, Qrom
from solvers.circuits.blocks.sets import Place, Precedence, Rank
from solvers.circuits.blocks.superposition import Dicke, Uniform
from solvers.circuits.simulation.building import flat_circuit
from solvers.circuits.simulation.classical import DirtyQubit
from solvers.circuits.simulation.simulators import aer_amplitudes, sparse_amplitudes
from solvers.contract import Unsupported
from tests.solvers.circuits.support import built_counts, every_input, outcomes, sets_of, stated_counts

WIDTHS = (1, 2, 3, 4)
WEIGHTS = (5, 0, 3, 14)
ARCS = ((0, 1), (2, 3), (0, 3), (2, 1))
TABLES = [(words, bits) for words in (1, 2, 3, 4, 5, 7, 8, 9, 23, 64, 100) for bits in (1, 2, 3)]
SUBSETS = [(n, k) for n in range(2, 10) for k in range(1, n)]


def table(memory, words, bits):
    rng = random.Random(words * bits)
    contents = [rng.getrandbits(bits) for _ in range(words)]
    return memory(words, bits, lambda: contents)


def precedence(arcs):
    return Precedence(4, arcs, lambda: ARCS[:arcs])


def assert_computes(block, inputs, function):
    results, flipped = outcomes(block, inputs)
    assert results == [function(*given) for given in inputs]
    assert not any(flipped)


@pytest.mark.parametrize("bits", WIDTHS)
def test_arithmetic_and_logic_on_all_inputs(bits):
    pairs, flagged = every_input(bits, bits), every_input(1, bits, bits)
    assert_computes(Add(bits), pairs, lambda a, b: (a, (a + b) % 2**bits))
    assert_computes(Copy(bits), pairs, lambda a, b: (a, a ^ b))
    assert_computes(Load(bits, 5), every_input(bits), lambda a: (a ^ 5 % 2**bits,))
    assert_computes(Less(bits), every_input(bits, bits, 1), lambda a, b, flag: (a, b, flag ^ (a < b)))
    assert_computes(AnyOf(bits), every_input(bits, 1), lambda a, flag: (a, flag ^ (a > 0)))
    assert_computes(ControlledSwap(bits), flagged, lambda swap, a, b: (swap, b, a) if swap else (swap, a, b))
    assert_computes(CopyUnless(bits), every_input(1, bits, 0), lambda no, a, _: (no, a, 0 if no else a))


@pytest.mark.parametrize(("left", "right"), list(itertools.product(WIDTHS, WIDTHS)))
def test_products_and_subset_sums_on_all_inputs(left, right):
    assert_computes(Multiply(left, right), every_input(left, right, 0), lambda a, b, _: (a, b, a * b))

    def gained(items, total):
        return items, (total + sum(w for i, w in enumerate(WEIGHTS) if items >> i & 1)) % 2**right

    assert_computes(SubsetSum(left, right, WEIGHTS.__getitem__), every_input(left, right), gained)


def test_any_of_in_groups_on_all_inputs():
    def tested(bits, flags):
        return bits, flags ^ bool(bits & 0b10101) ^ 2 * bool(bits & 0b01010)

    assert_computes(AnyOf(5, 2), every_input(5, 2), tested)


@pytest.mark.parametrize("bits", WIDTHS)
def test_the_reflection_flips_only_zero(bits):
    inputs = every_input(bits)
    assert outcomes(Reflect(bits), inputs) == (inputs, [value == 0 for (value,) in inputs])


@pytest.mark.parametrize(("n", "size"), [(n, size) for n in range(1, 7) for size in range(1, n + 1)])
def test_placing_and_ranking_every_set(n, size):
    sets = sorted(sets_of(size, 2**n - 1))

    def placed(pattern, parent, _):
        jobs = sets_of(1, parent)
        return pattern, parent, sum(job for place, job in enumerate(jobs) if pattern >> place & 1)

    assert_computes(Place(n, size), list(itertools.product(range(2**size), sets, [0])), placed)
    inputs = list(itertools.product(sets, range(64)))
    assert_computes(Rank(n, size, 6, 3), inputs, lambda jobs, at: (jobs, (at + 3 * sets.index(jobs)) % 64))


@pytest.mark.parametrize("arcs", WIDTHS)
def test_precedence_on_all_inputs(arcs):
    def checked(first, second, flag):
        broken = any(second >> before & 1 and first >> after & 1 for before, after in ARCS[:arcs])
        return first, second, flag ^ broken

    assert_computes(precedence(arcs), every_input(4, 4, 1), checked)


@pytest.mark.parametrize("memory", [Qrom, Qroam])
def test_a_read_gives_the_word_and_is_clean_even_past_the_end(memory):
    for words, bits in TABLES:
        read = table(memory, words, bits)
        results, _ = outcomes(read, every_input(read.ports[0], 0))
        assert [(at, word % 2**bits) for at, word in results[:words]] == list(enumerate(read.contents()))
    assert table(Qroam, 100, 1).row_bits > 1


def test_superpositions_are_exactly_uniform():
    cases = [(Dicke(n, k), sets_of(k, 2**n - 1)) for n, k in SUBSETS]
    for block, wanted in cases + [(Uniform(values), range(values)) for values in range(2, 70)]:
        state = aer_amplitudes(flat_circuit(block))
        assert state == pytest.approx(dict.fromkeys(wanted, len(wanted) ** -0.5), abs=1e-12), block


def test_every_formula_equals_the_built_count():
    blocks = [
        PhaseFlip(),
        *(
            kind(bits)
            for bits in WIDTHS
            for kind in (Add, Less, Copy, AnyOf, CopyUnless, ControlledSwap, Reflect)
        ),
        *itertools.starmap(AnyOf, SUBSETS),
        *(Multiply(left, right) for left in WIDTHS for right in WIDTHS),
        *(SubsetSum(items, bits, WEIGHTS.__getitem__) for items in WIDTHS for bits in WIDTHS),
        *(Place(n, size) for n, size in [(1, 1), *SUBSETS]),
        *(Rank(n, size, bits) for n, size in [(1, 1), *SUBSETS[:10]] for bits in WIDTHS),
        *map(precedence, WIDTHS),
        *(table(memory, *shape) for memory in (Qrom, Qroam) for shape in TABLES),
        *itertools.starmap(Dicke, SUBSETS),
        *map(Uniform, range(2, 70)),
    ]
    for block in blocks:
        assert built_counts(block) == stated_counts(block.cost), block


def test_costs_are_the_published_ones():
    def toffolis(block):
        return block.cost.total.toffolis

    assert [toffolis(kind(32)) for kind in (Add, Less, ControlledSwap)] == [31, 32, 32]
    assert toffolis(Multiply(7, 20)) == 2 * 7 * 20 - 20
    assert toffolis(Qrom(1000, 9, list)) == 998
    assert toffolis(BucketBrigade(1024, 1, list)) == 3 * 1024 - 4
    assert Dicke(20, 7).gate_counts.rotations == 2 * (20 * 7 - 28)
    for words, bits in itertools.product((3, 50, 1000, 10**6 + 1), (1, 7, 40)):
        blocks = (2**power for power in range(words.bit_length()))
        least = min(max(0, math.ceil(words / block) - 2) + bits * (block - 1) for block in blocks)
        assert toffolis(Qroam(words, bits, list)) == least


def test_a_modelled_memory_refuses_to_be_built():
    with pytest.raises(Unsupported, match="qrom or qroam"):
        flat_circuit(table(Ideal, 4, 2))


def test_the_classical_run_notices_dirt():
    with pytest.raises(DirtyQubit, match="tagged 'and'"):
        outcomes(CopyUnless(2), every_input(1, 2, 2))
    with pytest.raises(DirtyQubit, match="scratch"):
        outcomes(Rank(3, 2, 2), [(0b001, 0)])


def test_both_simulators_agree_with_qiskit_on_the_order_of_qubits():
    circuit = flat_circuit(Uniform(11))
    circuit.x(0)
    circuit.z(1)
    expected = {key: value for key, value in enumerate(Statevector(circuit).data) if abs(value) > 1e-9}
    assert sparse_amplitudes(circuit) == pytest.approx(expected)
    assert aer_amplitudes(circuit) == pytest.approx(expected)
