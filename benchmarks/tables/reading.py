"""Speed of the readers beside another checkout: `python -m benchmarks.tables.reading CHECKOUT`."""

import argparse
import gzip
import io
import json
import os
import random
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.measuring import print_header, print_row
from problems.files.containers.saving import table_bytes
from problems.support.limits import MAX_CITIES, MAX_FILE_BYTES, MAX_JOBS

_ROUNDS = 5
# It runs under either checkout, and prints the seconds of CPU and of the clock that one `read` takes.
_TIMER = """
import json, logging, sys, time
from qddpas import InputError, read
logging.disable()
cpu, clock, refusal = time.process_time(), time.perf_counter(), None
try:
    read(*sys.argv[1:])
except InputError as error:
    refusal = str(error)
print(json.dumps([time.process_time() - cpu, time.perf_counter() - clock, refusal]))
"""
JOB_TABLES: dict[str, tuple[str, Callable[[random.Random, int], str]]] = {
    "wt": (
        "id,p,w,d",
        lambda rng, k: f"J{k},{rng.randint(1, 100)},{rng.randint(1, 10)},{rng.randint(1, 500_000)}",
    ),
    "wt, decimals": (
        "id,p,w,d",
        lambda rng, k: (
            f"J{k},{rng.randint(100, 9999) / 100},{rng.randint(1, 10)},{rng.randint(1, 10**6) / 10}"
        ),
    ),
    "wc-prec": (
        "id,p,w,predecessors",
        lambda rng, k: (
            f"J{k},{rng.randint(1, 100)},{rng.randint(1, 10)},{f'J{rng.randrange(k)}' if k else ''}"
        ),
    ),
    "flowshop": (
        "id,M1,M2,M3",
        lambda rng, k: f"J{k}," + ",".join(str(rng.randint(1, 99)) for _ in range(3)),
    ),
}


def job_table(kind: str, n: int = MAX_JOBS) -> str:
    (header, row), rng = JOB_TABLES[kind], random.Random(1)
    return "\n".join([header, *(row(rng, k) for k in range(n)), ""])


def distance_table(n: int) -> str:
    rng = random.Random(1)
    lengths = [str(rng.randint(1, 999)) for _ in range(2 * n)]
    rows = (",".join([f"c{a}", *lengths[a : 2 * a], "0", *lengths[2 * a + 1 : a + n]]) for a in range(n))
    return "\n".join([",".join(["", *(f"c{b}" for b in range(n))]), *rows, ""])


def _filled(head: str, piece: str, tail: str = "") -> bytes:
    """The piece is repeated up to the limit of a file's size."""
    return (head + piece * ((MAX_FILE_BYTES - len(head + tail)) // len(piece)) + tail).encode()


def _workbook(header: list[str], rows: int, cell: bytes = b"<c><v>7</v></c>") -> bytes:
    """The XML of one row is repeated, since a library would take minutes to write so many."""
    source, data = zipfile.ZipFile(io.BytesIO(table_bytes([header], ".xlsx"))), io.BytesIO()
    body = (b"<row>" + cell * len(header) + b"</row>") * rows + b"</sheetData>"
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b"</sheetData>", body))
    return data.getvalue()


def _machines(count: int) -> list[str]:
    return [f"M{machine}" for machine in range(1, count + 1)]


_POINTS = "TYPE: TSP\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
_WEIGHTS = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
_OVERSIZED: dict[str, Callable[[], bytes]] = {
    "a file of 64 MiB and a byte": lambda: b"1" * (MAX_FILE_BYTES + 1),
    "gzip of 1 GiB": lambda: gzip.compress(b"1 " * 2**23) * 64,
    "CSV, 10,001 jobs": lambda: job_table("wt", MAX_JOBS + 1).encode(),
    "CSV, 64 MiB of jobs": lambda: _filled("p,w,d\n", "1,2,3\n"),
    "CSV, 64 MiB under an unknown header": lambda: _filled("a,b,c\n", "1,2,3\n"),
    "CSV, 10,001 jobs on 100 machines": lambda: (
        ",".join(_machines(100)) + ("\n7" + ",7" * 99) * 10_001
    ).encode(),
    "CSV, 64 MiB on 900 machines": lambda: _filled(",".join(_machines(900)), "\n7" + ",7" * 899),
    "CSV, one row of 64 MiB": lambda: _filled("p,d\n", "1,"),
    "CSV, 2,001 cities": lambda: distance_table(MAX_CITIES + 1).encode(),
    "CSV, 3,500 cities": lambda: distance_table(3_500).encode(),
    "CSV, 64 MiB of points": lambda: _filled("x,y\n", "1,2\n"),
    "CSV, 64 MiB of roads, as tsp": lambda: _filled("from,to,distance\n", "a,b,2\n"),
    "Markdown, 64 MiB of jobs": lambda: _filled("| p | d |\n|---|---|\n", "| 1 | 2 |\n"),
    "bare numbers, 64 MiB of rows": lambda: _filled("", "1 2 3\n"),
    "bare numbers, 64 MiB on one line": lambda: _filled("", "7 "),
    "bare square of 2,001 cities": lambda: (("7 " * 2001 + "\n") * 2001).encode(),
    "bare square of 5,000 cities, as tsp": lambda: (("7 " * 5000 + "\n") * 5000).encode(),
    "Taillard, 64 MiB of rows": lambda: _filled("number of jobs\n2 2\n", "1 2\n"),
    "TSPLIB, 64 MiB of points": lambda: _filled(_POINTS, "1 2 3\n"),
    "TSPLIB, DIMENSION after 64 MiB": lambda: _filled(_WEIGHTS, "1\n", "DIMENSION: 5790\n"),
    "TSPLIB, 64 MiB under DIMENSION 9": lambda: _filled("DIMENSION: 9\n" + _WEIGHTS, "1 2 3 4\n"),
    "JSON, 64 MiB of jobs": lambda: _filled("[", '{"p": 1, "d": 2},', "{}]"),
    "JSON, 64 MiB of times": lambda: _filled('{"d": [1], "p": [', "17, ", "1]}"),
    "JSON, 2,001 cities": lambda: json.dumps({"distances": [[1.5] * 2001] * 2001}).encode(),
    "JSON, nested deeply after 64 MiB": lambda: _filled("[", "[17, 25, 12],\n", "[" * 40),
    "XLSX, 10,001 jobs": lambda: _workbook(["p", "w", "d"], MAX_JOBS + 1),
    "XLSX, 10,001 jobs on 20 machines": lambda: _workbook(_machines(20), MAX_JOBS + 1),
    "XLSX, 10,001 jobs on 100 machines": lambda: _workbook(_machines(100), MAX_JOBS + 1),
    "XLSX, 90,000 jobs as text": lambda: _workbook(
        ["p", "w", "d"], 90_000, b'<c t="inlineStr"><is><t>7</t></is></c>'
    ),
    "XLSX, 50,000 jobs on 100 machines": lambda: _workbook(_machines(100), 50_000),
    "XLSX, a million rows": lambda: _workbook(["a", "b", "c"], 10**6),
    "XLSX, 90,000 points": lambda: _workbook(["x", "y"], 90_000),
}


def _timed(checkout: Path, *arguments: object) -> tuple[float, float, str | None]:
    done = subprocess.run(
        [sys.executable, "-c", _TIMER, *map(str, arguments)],
        cwd=checkout,
        env={**os.environ, "PYTHONPATH": str(checkout)},
        capture_output=True,
        text=True,
        check=True,
    )
    cpu, clock, refusal = json.loads(done.stdout)
    return cpu, clock, refusal


def _read_seconds(checkout: Path, file: Path) -> float:
    cpu, _, refusal = _timed(checkout, file)
    if refusal:
        raise RuntimeError(refusal)
    return cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="the folder of the release to compare with")
    old, new = parser.parse_args().checkout.resolve(), Path(__file__).resolve().parents[2]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "input")
        print_header(f"{MAX_JOBS:,} jobs in CSV, least of {_ROUNDS}", "release, CPU s", "now, CPU s", "ratio")
        for kind in JOB_TABLES:
            file.write_text(job_table(kind))
            rounds = [(_read_seconds(old, file), _read_seconds(new, file)) for _ in range(_ROUNDS)]
            before, now = map(min, zip(*rounds, strict=True))
            print_row(kind, f"{before:.3f}", f"{now:.3f}", f"{now / before:.2f}")
        file.write_text(distance_table(MAX_CITIES))
        print_row(f"a table of {MAX_CITIES:,} cities, once", "", f"{_read_seconds(new, file):.3f}", "")
        print_header("refusal of", "CPU s", "clock s")
        for name, content in _OVERSIZED.items():
            file.write_bytes(content())
            cpu, clock, refusal = _timed(new, file, *["tsp"] * name.endswith("as tsp"))
            if "limit" not in (refusal or ""):
                raise RuntimeError(f"{name}: no limit is named: {refusal}")
            print_row(name, f"{cpu:.2f}", f"{clock:.2f}")


if __name__ == "__main__":
    main()
