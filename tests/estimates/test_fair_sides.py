"""Neither side gets more than its budget, or a worse method than the obvious one."""

import math

import pytest

import qddpas
from estimates.inputs.hardware import PRESETS, hardware_from


@pytest.mark.slow
@pytest.mark.parametrize("machines", [6, 10, 30])
def test_the_classical_side_does_no_worse_than_trying_every_order(machines):
    found = qddpas.verdict("flowshop", machines=machines, ram="1TB", within="1d")
    # Eight cores have 7e14 nanoseconds a day, and 14 jobs have under e * 14! = 2.4e11 prefixes.
    assert found.classical_n >= 14
    assert "neither side" not in str(found)


@pytest.mark.parametrize("qpus", [100, 10**5])
def test_the_qram_of_all_qpus_counts_against_the_memory(qpus):
    plan = {"variant": "lean", "middle": 6, "qpus": qpus}
    needed = qpus * qddpas.estimate("wt", 44, **plan).qram_bits // 8
    assert qddpas.estimate("wt", 44, ram=needed + 1, **plan).qram_bits
    with pytest.raises(qddpas.InputError, match="no lean plan fits"):
        qddpas.estimate("wt", 44, ram=needed - 1, **plan)


@pytest.fixture
def hardware(tmp_path):
    def from_file(text):
        (tmp_path / "mine.toml").write_text(text)
        return hardware_from(tmp_path / "mine.toml")

    return from_file


@pytest.mark.parametrize("base", PRESETS)
@pytest.mark.parametrize("key", ["gate_seconds", "measurement_seconds"])
def test_a_slower_gate_beside_any_base_slows_the_round(base, key, hardware):
    slow = hardware(f'base = "{base}"\n{key} = {100 * getattr(PRESETS[base], key)}')
    assert 2 < slow.round_seconds / PRESETS[base].round_seconds < 100


def test_a_key_without_effect_gets_a_note(hardware, caplog):
    found = hardware('base = "cultivation"\ngate_seconds = 1e-6\ncycle_seconds = 2e-6')
    assert math.isclose(found.round_seconds, 2e-6)
    assert "no effect to gate_seconds" in caplog.text


@pytest.mark.parametrize(
    "setting", ["gate_seconds = 20", "reaction_seconds = 3", "qram_read_seconds = 1e-15"]
)
def test_a_time_that_no_machine_has_gets_a_note(setting, hardware, caplog):
    hardware(f'base = "superconducting-1e-3"\n{setting}')
    assert f"{setting.split()[0]} is" in caplog.text


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_gets_no_note(name, caplog):
    hardware_from(name)
    assert caplog.text == ""


def test_a_tiny_failure_budget_costs_more_queries_but_only_logarithmically():
    usual, careful, absurd = (
        qddpas.estimate("wt", 40, variant="lean", failure=failure).queries
        for failure in (1e-3, 1e-30, 1e-300)
    )
    assert usual < careful < absurd < 100 * careful


def test_tables_that_do_a_tenth_of_the_classical_work_are_called_so():
    runs = [qddpas.verdict("wt", *budget).hybrid for budget in (("1PB", "1y"), ("1e15EB", "1e15y"))]
    assert -1 < runs[0]["log10_table_share"] < 0 and runs[1]["log10_table_share"] < -1
    assert [run["is_classical_in_disguise"] for run in runs] == [True, False]
