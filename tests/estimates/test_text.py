"""What people read of estimates, crossovers and verdicts: in the terminal, in Python and in a notebook."""

import json
import math
from dataclasses import replace

import pytest

import qddpas
from estimates.inputs.hardware import PRESETS
from estimates.text.answer_page import answer_page
from estimates.text.estimate_text import estimates_page
from problems.display.blocks import TextTable
from problems.registry import PROBLEMS
from problems.support.units import human_decimal_bytes
from tests.support import HOSTILE, assert_drawn_as_printed


def fits_a_screen(text):
    return len(text.splitlines()) <= 25 and max(map(len, text.splitlines())) <= 100


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("flags", ["", "--qpus 9 --ram 100EB --memory qroam", "--variant paper --levels 3"])
def test_an_estimate_opens_with_its_fastest_real_variant_and_fits_a_screen(run, problem, flags):
    out = run(f"estimate --problem {problem} -n 20 {flags}").out
    variants = next(line.split()[1:] for line in out.splitlines() if line.startswith("variant"))
    records = [
        json.loads(run(f"estimate --problem {problem} -n 20 {flags} --variant {variant} --json").out)
        for variant in reversed(variants)
    ]
    best = min(records, key=lambda record: record["log10_runtime_seconds"])
    name = "hybrid" if best["variant"] == "paper" else f"{best['variant']} hybrid"
    assert out.startswith(f"At n = 20 the {name} is ")
    assert f"than {best['classical']['name']}:" in out.splitlines()[0]
    assert "floor" not in out and fits_a_screen(out)


def test_a_faster_floor_is_never_the_answer_and_alone_it_says_what_it_is(run):
    details = run("estimate --problem wc-prec -n 60 --details").out
    assert "lean hybrid is" in details.splitlines()[0] and "slower" in details.splitlines()[0]
    assert "times faster" in details and "code distance" in details
    opening = run("estimate --problem wt -n 60 --variant floor").out.partition("\n\n")[0]
    assert "a bound that no circuit reaches" in " ".join(opening.split())


@pytest.mark.slow
def test_people_get_a_lead_of_ten_over_the_best_baseline_and_programs_a_lead_of_one(run):
    out = run("crossover --problem wu-release").out
    tuned, lean = (qddpas.crossover("wu-release", variant=name, lead=10) for name in ("tuned", "lean"))
    assert tuned.time_n < lean.time_n < tuned.better_rival["time_n"]
    assert out.startswith(f"From n = {lean.time_n} the lean hybrid is 10 times as fast as lean DPAS")
    assert fits_a_screen(out)
    assert json.loads(run("crossover --problem wt --json").out)["lead"] == 1
    opening = run("crossover --problem wt --variant lean --lead 1").out.partition("\n\n")[0]
    assert "means nothing" in " ".join(opening.split())


def test_never_names_the_baseline_too():
    assert "never faster than DPAS, up to n = 1,000" in qddpas.crossover("wt", memory="qrom").answer
    assert (
        "the best classical method that fits, since none of its plans fits in 1 B"
        in qddpas.crossover("wt", ram=1).answer
    )


@pytest.mark.parametrize(
    ("command", "call"),
    [
        (
            "estimate jobs.json --variant lean",
            lambda: qddpas.estimate(*qddpas.read("jobs.json"), variant="lean"),
        ),
        ("estimate --problem wt -n 9 --variant paper", lambda: qddpas.estimate("wt", 9)),
        ("crossover --problem wt --variant paper --lead 1", lambda: qddpas.crossover("wt")),
        ("verdict --problem wt --ram 1MB", lambda: qddpas.verdict("wt", "1MB")),
    ],
)
def test_python_prints_and_draws_what_the_terminal_does_and_json_holds_the_version(run, command, call):
    found = call()
    assert run(command).out == f"{found}\n"
    assert_drawn_as_printed(found)
    if hasattr(found, "details"):
        assert run(command, "--details").out == f"{found.details}\n"
    assert json.loads(run(command, "--json").out)["version"] == found.version == qddpas.__version__
    assert len(repr(found)) <= 100


def test_users_names_stay_text_and_long_ones_leave_the_screen_whole():
    instance = qddpas.Instance("wt", qddpas.generate("wt", 5).jobs, name=HOSTILE * 40)
    found = qddpas.estimate(instance, hardware=replace(PRESETS["fast-memory"], name=HOSTILE * 40))
    assert fits_a_screen(str(found)) and "\x1b" not in str(found.details)
    assert_drawn_as_printed(found)


def test_notes_that_a_screen_cannot_hold_are_counted_and_the_details_have_them():
    def page(details):
        notes = [f"Remark {number}." for number in range(30)]
        return str(answer_page(["Answer."], TextTable([("a", "b")]), [], notes, details))

    assert len(page(False).splitlines()) == 25
    assert f"{30 - page(False).count('Remark')} more notes" in page(False)
    assert page(True).count("Remark") == 30


def test_a_budget_just_below_the_next_unit_is_written_without_an_exponent():
    sizes = (999, 1000, 999_400_000, 999_600_000, 10**9, 10**21)
    written = ["999 B", "1 KB", "999 MB", "999.6 MB", "1 GB", "1.0e21 bytes"]
    assert [human_decimal_bytes(size) for size in sizes] == written


def test_curves_follow_the_answer():
    page = estimates_page([qddpas.estimate("wt", 9)], log10_curves={"a curve": math.log10(2500)})
    assert str(page).splitlines()[-1].split() == ["a", "curve", "2.5e3"]
