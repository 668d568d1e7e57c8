"""Whoever follows a refusal's advice gets the file read."""

import re

import pytest

# What a user would put in place of the advice's capitals.
VALUES = {"DATE": "2026-02-01", "p=NAME": "p=Dauer", "d=NAME": "d=Frist", "w=NAME": "w=wieght"}
ADVICE = re.compile(r"(--[a-z]+|(?<= )-n) (?:for |with )?([\w=,:-]*[\w-])")


def advised(message, **values):
    """Each flag that the message offers, with its value."""
    known = VALUES | values
    offers = [(flag, known.get(flag, known.get(value, value))) for flag, value in ADVICE.findall(message)]
    return [offer for offer in offers if offer[1] != "FIELD=NAME"]


def read_by_advice(run, flags, values, depth=0):
    done = run("solve jobs.txt --solver brute-force", *flags)
    if done.status == 0:
        return 1
    offers = advised(done.err, **values)
    assert offers and depth < 3, (flags, done.err)
    # A message may offer several readings. Each must lead to an instance, by further advice if need be.
    return sum(read_by_advice(run, [*flags, *offer], values, depth + 1) for offer in offers)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "flags", "values"),
    [
        ("job,Dauer\nA,3\nB,4\n", "--problem wc-prec", {}),
        ("job,Dauer,Frist\nA,3,4\n", "--problem wt", {}),
        ("job,Dauer,Sewing\nA,3,4\nB,5,1\n", "", {}),
        ("p,wieght,d\n1,2,3\n", "", {}),
        ("p,Dauer,duration,d\n1,2,3,4\n", "", {}),
        ("p,w\n1,2\n", "", {}),
        ("p,w,r,deadline\n1,2,0,5\n", "", {}),
        ("p,M1,M2,d\n1,2,3,4\n", "", {}),
        ("p;d\n1,234;5\n", "", {}),
        ("p,d\n1.200,5\n300,5\n", "", {}),
        ("p,due\n1,03/05/2026\n", "", {}),
        ("p,due\n1:30,9:30\n", "", {}),
        ("p,due\n1:30,4\n", "", {}),
        ("p (h),r (min),d\n1,2,3\n", "", {}),
        ("job,machine,p,d\nA,x,1,5\nA,y,2,5\n", "", {}),
        ("1 2 3\n4 5 6\n", "", {}),
        ("1 2 3\n4 5 6\n", "-n 2", {}),
        ("1 2 3\n4 5 6\n", "--problem wc-release", {}),
        ("1 2 3\n4 5 6\n", "--problem wu-release", {}),
        ("1 2 3\n4 5 6\n", "--problem flowshop", {}),
        ("1 2 3\n4 5 6\n7 8 9\n", "--fields p,w,d", {}),
        ("2\n3 4 5\n1 5 4\n", "", {}),
        ("2\n3 4 5 6\n1 5 4 6\n", "", {}),
        ("4\n3 4 5 6\n1 5 4 6\n", "", {}),
        ("2 2\n1 2\n3 4\n", "", {}),
        ("5 6\n3 4\n7 7\n", "", {"-n": "2"}),
        ("1 2 3 4\n5 6 7 8\n9 9 9 9\n", "", {"-n": "4"}),
        ("1 2 3 4\n5 6 7 8\n", "", {"-n": "4"}),
        ("1 2 3 4\n5 6\n", "", {"-n": "2"}),
        ("1 2\n4 5\n6 7\n", "--fields p,w", {}),
        ("1,5 2 3\n", "--format pwd", {}),
        ('{"a": [[1, 2]], "dauer": [[3, 4]]}', "", {}),
    ],
)
def test_every_flag_that_a_refusal_offers_leads_to_an_answer(run, tmp_path, text, flags, values):
    (tmp_path / "jobs.txt").write_text(text)
    assert run(f"solve jobs.txt --solver brute-force {flags}").status == 2
    assert read_by_advice(run, flags.split(), values) >= 1


@pytest.mark.parametrize(
    ("text", "advice", "mended"),
    [
        ("A,3,2,4\nB,1,1,1\n", "put a row such as id,p,w,d above", "id,p,w,d\nA,3,2,4\nB,1,1,1\n"),
        ("p,d,d\n1,2,3\n", "rename one", "p,d,old\n1,2,3\n"),
        ("p (h),d (working days)\n1,2\n", "write all times in one unit", "p (h),d (h)\n1,16\n"),
        (
            "job,stage,p\nA,1,1\nA,2,1\nB,1,1\n",
            "with a time of 0",
            "job,stage,p\nA,1,1\nA,2,1\nB,1,1\nB,2,0\n",
        ),
        ("p,d\n1,2\n#N/A,#N/A\n", "delete the row", "p,d\n1,2\n"),
        (
            '{"p": [1, 2], "w": [1, 1], "arcs": [[1, 2]]}',
            "call it 'precedence'",
            '{"p": [1, 2], "w": [1, 1], "precedence": [[1, 2]]}',
        ),
    ],
)
def test_a_file_mended_as_advised_is_read(run, tmp_path, text, advice, mended):
    (tmp_path / "jobs.txt").write_text(text)
    assert advice in run("solve jobs.txt --solver brute-force").err
    (tmp_path / "jobs.txt").write_text(mended)
    assert run("solve jobs.txt --solver brute-force").status == 0
