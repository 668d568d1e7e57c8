#!/usr/bin/env bash
# Late work, from its definition to a report. Results go to runs/ in the current folder.
set -euo pipefail
here=$(dirname "$0")

qddpas solve "$here/jobs.csv" --plugin "$here/late_work.py" --problem late-work --solver dpas
qddpas estimate --plugin "$here/late_work.py" --problem late-work -n 60
qddpas bench "$here/suite.toml" --out runs/late-work
