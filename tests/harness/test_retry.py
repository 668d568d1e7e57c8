import json

import pytest

import qddpas
from tests.plugins.conftest import forget_definitions

__all__ = ["forget_definitions"]
PLUGIN = "import qddpas\n@qddpas.define_problem('own', like='wt')\ndef own(job, end):\n    return end * end\n"
SUITE = 'plugins = "own.py"\nproblems = ["own", "tsp"]\nsizes = 4\nseeds = 1\nsolvers = "pruned"\n'


@pytest.mark.slow
def test_only_a_retry_repeats_what_pruned_once_refused_and_now_takes(tmp_path):
    def swept(**options):
        qddpas.bench(tmp_path / "suite.toml", tmp_path / "out", **options)
        return [json.loads(line) for line in store.read_text().splitlines()]

    store = tmp_path / "out" / "runs.jsonl"
    (tmp_path / "own.py").write_text(PLUGIN)
    (tmp_path / "suite.toml").write_text(SUITE)
    own, tour = swept()
    refused = own | {"status": "unsupported", "objective": None, "sequence": None, "counts": {}}
    store.write_text("".join(json.dumps(record) + "\n" for record in (refused, tour)))
    assert swept() == [refused, tour]
    again = {record["problem"]: record for record in swept(retry=True)}
    assert (again["own"]["status"], again["own"]["objective"]) == ("optimal", own["objective"])
    assert again["tsp"] == tour
