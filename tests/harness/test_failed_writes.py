"""An output replaces an older file only when it is whole."""

import os
import stat
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

import qddpas
from tests.harness.support import qddpas as command

resource = pytest.importorskip("resource")
SOLVE = "solve jobs.json --solver brute-force"
WRITERS = [
    *(f"generate --problem wt -n 50 -o out/a.{kind}" for kind in ("csv", "tsv", "json", "xlsx")),
    "generate --problem tsp -n 20 -o out/a.tsp",
    *(f"{SOLVE} -o out/a.{kind}" for kind in ("csv", "json", "xlsx")),
    *(f"{SOLVE} --gantt out/a.{kind}" for kind in ("svg", "png", "pdf")),
    *(f"circuit jobs.json -o out/a.{kind}" for kind in ("qasm", "qpy", "png")),
]


@contextmanager
def files_of_at_most(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.mark.slow
@pytest.mark.parametrize("line", WRITERS)
def test_a_write_that_fails_half_way_leaves_the_older_file_and_no_other(line, run):
    assert run(line).status == 0
    path = Path(line.split()[-1])
    half = path.stat().st_size // 2
    path.write_bytes(b"older")
    with files_of_at_most(half):
        done = run(line)
    assert (done.status, contents("out")) == (3, {path: b"older"})
    assert f"{path}: cannot be written" in done.err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sources", "largest"), [("runs.jsonl", "index.html"), ("runs.jsonl runs.jsonl", "figures")]
)
def test_a_report_that_fails_half_way_leaves_whole_files(sources, largest, run):
    # A problem that qddpas does not know is not modelled, so the comparison has the only figure.
    Path("runs.jsonl").write_text(run(f"{SOLVE} --json").out.replace('"wt"', '"other"'))
    line = f"report {sources} --out out"
    assert run(line).status == 0
    before = contents("out")
    with files_of_at_most(max(len(data) for path, data in before.items() if largest in path.parts) - 1):
        done = run(line)
    assert (done.status, contents("out")) == (3, before)
    assert f"out/{largest}" in done.err


def test_a_file_with_two_names_keeps_both_and_survives_a_failure(run):
    Path("a.csv").write_text("older")
    os.link("a.csv", "b.csv")
    with files_of_at_most(20):
        assert run("generate --problem wt -n 50 -o a.csv").status == 3
    assert Path("b.csv").read_text() == "older"
    assert run("generate --problem wt -n 50 -o a.csv").status == 0
    assert qddpas.read("b.csv")[0].n == 50


def test_a_link_stays_a_link_and_its_target_keeps_its_mode(run):
    Path("real.csv").touch(0o640)
    Path("link.csv").symlink_to("real.csv")
    assert run("generate --problem wt -n 5 -o link.csv").status == 0
    assert Path("link.csv").is_symlink()
    assert (stat.S_IMODE(Path("real.csv").stat().st_mode), qddpas.read("real.csv")[0].n) == (0o640, 5)


def test_a_pipe_gets_the_content_and_stays_a_pipe(run):
    os.mkfifo("pipe.csv")
    heard = []
    reader = threading.Thread(target=lambda: heard.append(Path("pipe.csv").read_text()), daemon=True)
    reader.start()
    assert run("generate --problem wt -n 5 -o pipe.csv").status == 0
    reader.join()
    assert (len(heard[0].splitlines()), Path("pipe.csv").is_fifo()) == (6, True)


@pytest.mark.slow
def test_standard_output_can_be_named_as_a_file(tmp_path):
    (tmp_path / "out.csv").symlink_to("/dev/stdout")
    done = command("generate", "--problem", "wt", "-n", 5, "-o", tmp_path / "out.csv")
    assert done.stdout.startswith("id,p,w,d\n")
