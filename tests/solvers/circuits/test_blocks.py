"""Each block on all its inputs, and its formula against its built circuit."""

import itertools
import math
import random
from functools import partial

import pytest
from qiskit.quantum_info import Statevector

from solvers.circuits.blocks import operations
from solvers.circuits.blocks.arithmetic import Add, Less
from solvers.circuits.blocks.block import bits_for, packed
from solvers.circuits.blocks.logic import (
    And,
    AnyInGroups,
    AnySet,
    ControlledSwap,
    Copy,
    CopyIf,
    Load,
    PhaseFlip,
    Reflect,
)
from solvers.circuits.blocks.memory import BucketBrigade, Ideal, Qroam, Qrom
from solvers.circuits.blocks.placing import Deposit, SetSwitches
from solvers.circuits.blocks.superposition import Dicke, Uniform
from solvers.circuits.side_tables import SideTables, rank_among, total_of
from solvers.circuits.simulation.building import flat_circuit, narrow_circuit
from solvers.circuits.simulation.classical import DirtyQubit
from solvers.circuits.simulation.simulators import aer_amplitudes, sparse_amplitudes
from solvers.contract import Unsupported
from tests.solvers.circuits.support import (
    built_counts,
    computing,
    every_input,
    outcomes,
    sets_of,
    stated_counts,
)

WIDTHS = (1, 2, 3, 4)
TABLES = [(length, bits, ()) for length in (1, 2, 3, 4, 5, 7, 8, 9, 23, 64, 100) for bits in (1, 2, 3)]
TABLES += [(length, 1, shape) for length in (1, 3, 4, 9) for shape in ((1,), (5,), (3, 1, 6), (2, 9))]
SUBSETS = [(n, k) for n in range(2, 10) for k in range(1, n)]


def table(memory, length, bits, shape=()):
    rng = random.Random(length * bits)
    contents = [rng.getrandbits(bits) for _ in range(length * math.prod(shape))]
    return memory(length, bits, lambda: contents, shape)


def assert_computes(block, inputs, function):
    results, flipped = outcomes(block, inputs)
    assert results == [function(*given) for given in inputs]
    assert not any(flipped)


def assert_operation(operation, widths, function):
    inputs = every_input(*widths[:-1], 0)
    assert_computes(
        computing(operation, *widths), inputs, lambda *given: (*given[:-1], function(*given[:-1]))
    )


@pytest.mark.parametrize("bits", WIDTHS)
def test_arithmetic_and_logic_on_all_inputs(bits):
    pairs, flagged = every_input(bits, bits), every_input(1, bits, bits)
    assert_computes(Copy(bits), pairs, lambda a, b: (a, a ^ b))
    assert_computes(Load(bits, 5), every_input(bits), lambda a: (a ^ 5 % 2**bits,))
    assert_computes(ControlledSwap(bits), flagged, lambda swap, a, b: (swap, b, a) if swap else (swap, a, b))
    assert_computes(CopyIf(bits), every_input(1, bits, 0), lambda yes, a, _: (yes, a, a * yes))
    added, _ = outcomes(Add(bits), every_input(bits, bits, 0))
    assert [result[:2] for result in added] == [(a, (a + b) % 2**bits) for a, b in pairs]
    assert_operation(operations.difference, (bits,) * 3, lambda a, b: (a - b) % 2**bits)
    assert_operation(partial(operations.union, step="test"), (bits,) * 3, lambda a, b: a | b)
    assert_operation(operations.any_set, (bits, 1), lambda a: a > 0)


@pytest.mark.parametrize(("left", "right"), list(itertools.product(WIDTHS, WIDTHS)))
def test_products_and_comparisons_on_all_inputs(left, right):
    assert_operation(
        partial(operations.product, step="test"), (left, right, left + right), lambda a, b: a * b
    )
    assert_operation(operations.is_less, (left, right, 1), lambda a, b: a < b)


def test_any_in_groups_on_all_inputs():
    def tested(bits, flags):
        return bits, flags ^ bool(bits & 0b10101) ^ 2 * bool(bits & 0b01010)

    assert_computes(AnyInGroups(5, 2), every_input(5, 2), tested)


@pytest.mark.parametrize("bits", WIDTHS)
def test_the_reflection_flips_only_zero(bits):
    inputs = every_input(bits)
    assert outcomes(Reflect(bits), inputs) == (inputs, [value == 0 for (value,) in inputs])


def placing(builder, pattern, parent):
    deposit = Deposit(len(parent), len(pattern))
    switches = builder.new(deposit.switches, "switches")
    line = builder.fitted(operations.copy_of(builder, pattern, "line"), deposit.ports[1])
    builder.apply(SetSwitches(len(parent), len(pattern)), parent, switches)
    builder.apply(deposit, switches, line, builder.new(deposit.switches, "ANDs"))
    return line[: len(parent)]


def placed(pattern, parent, _):
    return pattern, parent, sum(job for place, job in enumerate(sets_of(1, parent)) if pattern >> place & 1)


@pytest.mark.parametrize(("n", "size"), SUBSETS)
def test_placing_ranking_and_timing_every_set(n, size):
    sets, times = sorted(sets_of(size, 2**n - 1)), [5, 0, 3, 14, 1, 9, 2, 6, 7]
    assert_computes(
        computing(placing, size, n, n), list(itertools.product(range(2**size), sets, [0])), placed
    )
    sides, rank = SideTables(n, Qrom), rank_among(n, size)

    def looked_up(builder, jobs):
        return [*itertools.chain(*sides.look_up(builder, jobs, [total_of("time", times, 5), rank]).values())]

    def known(jobs, _):
        return jobs, sum(time for job, time in enumerate(times) if jobs >> job & 1) % 32 + 32 * sets.index(
            jobs
        )

    assert_computes(computing(looked_up, n, 5 + rank.bits), [(jobs, 0) for jobs in sets], known)


@pytest.mark.parametrize(("n", "size"), [(17, 8), (24, 6), (33, 17), (48, 24), (62, 31)])
def test_placing_within_large_sets(n, size):
    rng = random.Random(n)
    inputs = [
        (rng.getrandbits(size), sum(1 << job for job in rng.sample(range(n), size)), 0) for _ in range(200)
    ]
    assert_computes(computing(placing, size, n, n), inputs, placed)


@pytest.mark.parametrize("memory", [Qrom, Qroam])
def test_a_read_gives_the_word_and_is_clean_even_in_the_gaps(memory):
    for length, bits, shape in TABLES:
        read, axes = table(memory, length, bits, shape), (*shape, length)
        results, _ = outcomes(read, every_input(read.ports[0], 0))
        widths = tuple(map(bits_for, axes[::-1]))
        addresses = [packed(at[::-1], widths) for at in itertools.product(*map(range, axes))]
        assert [(at, results[at][1] % 2**bits) for at in addresses] == list(
            zip(addresses, read.contents(), strict=True)
        )
        assert read.words <= addresses[-1] + 1 <= read.cells
    assert table(Qroam, 100, 1).row_bits > 1


def test_superpositions_are_exactly_uniform():
    cases = [(Dicke(n, k), sets_of(k, 2**n - 1)) for n, k in SUBSETS]
    for block, wanted in cases + [(Uniform(values), range(values)) for values in range(2, 70)]:
        state = aer_amplitudes(flat_circuit(block))
        phase = state[wanted[0]] / abs(state[wanted[0]])
        assert state == pytest.approx(dict.fromkeys(wanted, phase * len(wanted) ** -0.5), abs=1e-12), block
        assert aer_amplitudes(narrow_circuit(block)) == pytest.approx(state, abs=1e-12)


def test_every_formula_equals_the_built_count():
    blocks = [
        PhaseFlip(),
        *(kind(bits) for bits in WIDTHS for kind in (Add, Less, Copy, And, CopyIf, ControlledSwap, Reflect)),
        *map(AnySet, WIDTHS[1:]),
        *(kind(n, k) for n, k in SUBSETS for kind in (AnyInGroups, SetSwitches, Deposit, Dicke)),
        *(Dicke(14, k) for k in range(1, 14)),
        *(table(memory, *shape) for memory in (Qrom, Qroam) for shape in TABLES),
        *map(Uniform, range(2, 70)),
    ]
    for block in blocks:
        assert built_counts(block) == stated_counts(block.cost), block


def test_costs_are_the_published_ones():
    def toffolis(block):
        return block.cost.total.toffolis

    assert [toffolis(kind(32)) for kind in (Add, Less, ControlledSwap)] == [31, 32, 32]
    assert toffolis(computing(partial(operations.product, step="test"), 7, 20, 27)) == 2 * 7 * 20 - 20
    assert toffolis(Deposit(64, 32)) == 32 * 6
    assert toffolis(Qrom(1000, 9, list)) == 998
    assert toffolis(BucketBrigade(1024, 1, list)) == 3 * 1024 - 4
    assert Dicke(20, 7).gate_counts.rotations + Dicke(20, 7).gate_counts.t_gates == 2 * (20 * 7 - 28)
    for words, bits in itertools.product((3, 50, 1000, 10**6 + 1), (1, 7, 40)):
        blocks = (2**power for power in range(words.bit_length()))
        least = min(max(0, math.ceil(words / block) - 2) + bits * (block - 1) for block in blocks)
        assert toffolis(Qroam(words, bits, list)) == least


def test_a_modelled_memory_refuses_to_be_built():
    with pytest.raises(Unsupported, match="qrom or qroam"):
        flat_circuit(table(Ideal, 4, 2))


def test_the_classical_run_notices_dirt():
    with pytest.raises(DirtyQubit, match="tagged 'and'"):
        outcomes(CopyIf(2), every_input(1, 2, 2))
    with pytest.raises(DirtyQubit, match="scratch"):
        outcomes(SetSwitches(3, 2), [(0b001, 0)])


@pytest.mark.slow
def test_both_simulators_agree_with_qiskit_on_the_order_of_qubits():
    circuit = flat_circuit(Uniform(11))
    circuit.x(0)
    circuit.z(1)
    expected = {key: value for key, value in enumerate(Statevector(circuit).data) if abs(value) > 1e-9}
    assert sparse_amplitudes(circuit) == pytest.approx(expected)
    assert aer_amplitudes(circuit) == pytest.approx(expected)
