"""`make compare`: asv on an earlier commit and on HEAD. It is strict on exact counts, and loose on times."""

import argparse
import itertools
import json
import math
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
WORK = ROOT / ".asv" / "compare"
# On a shared machine, times differ by up to half between runs.
TIME_FACTOR = 1.5
# A figure that is a float may differ in its last digits.
_TOLERANCE = 1e-9
_COUNT, _MORE_IS_BETTER = ".track_", ".track_largest_n"
TRAILER = "Accept-Counts"


def git(*arguments: str) -> str:
    done = subprocess.run(["git", *arguments], cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        raise SystemExit(f"error: git {' '.join(arguments)} failed")
    return done.stdout.strip()


def asv(*arguments: str) -> int:
    command = [sys.executable, "-m", "asv", "--config", str(WORK / "asv.conf.json"), *arguments]
    return subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL).returncode


def prepare() -> None:
    """Results go to a fresh folder, so that none of an earlier run is taken for this one's."""
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    settings = json.loads((ROOT / "asv.conf.json").read_text())
    settings |= {key: str(ROOT / settings[key]) for key in ("repo", "benchmark_dir", "env_dir")}
    (WORK / "asv.conf.json").write_text(json.dumps(settings | {"results_dir": str(WORK / "results")}))
    machines = Path.home() / ".asv-machine.json"
    if not machines.exists() or platform.node() not in json.loads(machines.read_text()):
        asv("machine", "--yes")


def cases(name: str, parameters: Sequence[Sequence[str]]) -> list[str]:
    """A benchmark's names, as asv matches them."""
    return [f"{name}({', '.join(one)})" if one else name for one in itertools.product(*parameters)]


def every_case() -> Iterator[str]:
    if asv("run", "--python=same", "--bench", "just-discover"):
        raise SystemExit("error: asv could not list the benchmarks")
    for name, about in json.loads((WORK / "results" / "benchmarks.json").read_text()).items():
        yield from cases(name, about["params"]) if name != "version" else ()


def counts_at(commit: str, pattern: str) -> dict[str, float]:
    """Those that failed are left out."""
    asv("run", "--quick", "--show-stderr", "--bench", pattern, f"{commit}^!")
    found: dict[str, Any] = {}
    for file in (WORK / "results").glob(f"*/{commit[:8]}-*.json"):
        for name, (values, parameters, *_) in json.loads(file.read_text())["results"].items():
            found |= zip(cases(name, parameters), values or (), strict=False)
    return {name: value for name, value in found.items() if value is not None and not math.isnan(value)}


def judged(name: str, old: Mapping[str, float], new: Mapping[str, float], accepted: Sequence[str]) -> str:
    if name not in new:
        return "FAILED"
    if name not in old:
        return "new"
    if math.isclose(old[name], new[name], rel_tol=_TOLERANCE):
        return "same"
    if (new[name] > old[name]) == (_MORE_IS_BETTER in name):
        return "better"
    return "accepted" if any(re.search(pattern, name) for pattern in accepted) else "WORSE"


def counts_hold(base: str, head: str, names: Sequence[str], pattern: str) -> bool:
    old, new = (counts_at(commit, pattern) for commit in (base, head))
    if not old:
        raise SystemExit(f"error: no count could be run at {base[:8]}, so nothing was compared")
    trailers = git("log", f"--format=%(trailers:key={TRAILER},valueonly)", f"{base}..{head}").splitlines()
    outcomes = {name: judged(name, old, new, list(filter(None, trailers))) for name in names}
    for name, outcome in outcomes.items():
        if outcome != "same":
            print(f"{outcome:9}{name}: {old.get(name)} -> {new.get(name)}")
    print(f"{list(outcomes.values()).count('same')} of {len(names)} counts are the same.")
    if "WORSE" in outcomes.values():
        print(f"If that is meant, end a commit's message with the line '{TRAILER}: REGEX'.")
    return not {"WORSE", "FAILED"} & set(outcomes.values())


def times_hold(base: str, head: str, pattern: str) -> bool:
    """A slowdown counts once a second comparison has shown one too."""
    command = "continuous", "--show-stderr", "--factor", str(TIME_FACTOR), "--bench", pattern, base, head
    return asv(*command) == 0 or asv(*command) == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", help="the commit to compare HEAD with")
    parser.add_argument("--bench", default="", type=re.compile, metavar="REGEX", help="picks benchmarks")
    given = parser.parse_args()
    base, head = (git("rev-parse", "--verify", f"{one}^{{commit}}") for one in (given.base, "HEAD"))
    if git("status", "--porcelain", "--untracked-files=no"):
        print("note: only commits are compared, so your uncommitted changes are left out", file=sys.stderr)
    prepare()
    if not (names := list(filter(given.bench.search, every_case()))):
        raise SystemExit(f"error: no benchmark matches {given.bench.pattern!r}")
    counts, times = ([name for name in names if (_COUNT in name) == wanted] for wanted in (True, False))

    def pattern(chosen: Sequence[str]) -> str:
        return f"^({'|'.join(map(re.escape, chosen))})$"

    if counts and not counts_hold(base, head, counts, pattern(counts)):
        raise SystemExit(1)
    if times and not times_hold(base, head, pattern(times)):
        raise SystemExit(1)


if __name__ == "__main__":
    main()
