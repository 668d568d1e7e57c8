#!/usr/bin/env bash
# Two heuristics against the exact solvers. Results go to runs/ in the current folder.
set -euo pipefail
here=$(dirname "$0")

qddpas bench "$here/suite.toml" --out runs/annealing
