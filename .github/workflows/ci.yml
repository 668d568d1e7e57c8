name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          # pip cannot install from a shallow clone.
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: bash .ci/run
  counts:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # HEAD is the pull request merged into its target, which is its first parent.
      - run: make compare BASE=HEAD^1 BENCH=track_
  lowest:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the lowest Typer, Qiskit and filelock that are allowed
        run: |
          sed -nE 's/^ *"(typer|qiskit|filelock)>=([0-9.]+)",$/\1==\2/p' pyproject.toml > "$RUNNER_TEMP/lowest.txt"
          python -m pip install -r "$RUNNER_TEMP/lowest.txt" -e . pytest
      - run: >-
          python -m pytest tests/harness/test_commands.py tests/harness/test_other_systems.py
          tests/solvers/circuits/test_export.py
  smoke:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install -c constraints.txt .
      - name: Solve, draw, sweep and report, outside the checkout
        working-directory: ${{ runner.temp }}
        run: |
          printf 'p,w,d\n3,1,3\n2,4,2\n' > jobs.csv
          qddpas solve jobs.csv --gantt chart.png --json | grep '"objective":2,'
          printf 'problems = "wt"\nsizes = [4, 6]\nsolvers = ["dpas", "hybrid"]\n' > smoke.toml
          qddpas bench smoke.toml --workers 2
          test -s runs/smoke/report/index.html
          test "$(grep -c '"objective":[0-9]' runs/smoke/runs.jsonl)" = 4
