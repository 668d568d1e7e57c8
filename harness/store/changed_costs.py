"""Whether a stored run saw the values that a user's own cost has now. Its id covers only the code.

A built-in solver's record is held to the whole table of costs, and a user's solver's to its objective and a
sample of the costs. A record with no hash is held to its objective and its range of costs. The check runs in
the command itself, before and after the runs, so it also finds a worker that saw another cost.
"""

import logging
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from harness.solve.cost_values import TABLE, sample_hash, table_hash
from harness.solve.result import ANSWERED, Result
from harness.store.records import Record
from problems.evaluator import evaluate
from problems.instance import Instance
from problems.recurrences import recurrence_of
from problems.support.errors import InputError

_UNKNOWN = "unknown"


@dataclass
class CostCheck:
    """Each set holds ids of records."""

    checked: set[str] = field(default_factory=set)
    changed: set[str] = field(default_factory=set)
    # A record with no hash of its own, as those of version 0.2, is held to the values that it first fitted.
    adopted: dict[str, str] = field(default_factory=dict)


def with_sampled_cost(result: Result, instance: Instance) -> Result:
    """A run that made a table has its hash already."""
    about = result.plugins.get("problem")
    if not about or "values" in about or result.status not in ANSWERED:
        return result
    try:
        values = sample_hash(instance)
    except InputError:  # The cost may fail at an end that the run never asked for.
        values = _UNKNOWN
    return replace(result, plugins=result.plugins | {"problem": about | {"values": values}})


def check_costs(
    instances: Iterable[Instance], records: Iterable[Record], adopted: Mapping[str, str]
) -> CostCheck:
    """Only runs that got through the cost are checked, since no limit would stop it here."""
    own = {instance.digest: instance for instance in instances if instance.definition.plugin}
    by_digest: dict[str, list[Record]] = defaultdict(list)
    for record in records if own else ():
        if str(record.get("digest")) in own and (record["status"] in ANSWERED or record.get("dimensions")):
            by_digest[record["digest"]].append(record)
    check, faults, notes = CostCheck(), {}, set()
    for digest, of_instance in by_digest.items():
        try:
            with own[digest].held() as instance, redirect_stdout(sys.stderr):
                _check_instance(instance, of_instance, adopted, check)
                if instance.is_restated and (note := instance.restated().note):
                    notes.add(note)
        except InputError as error:
            faults[own[digest].problem] = error
    # With no hash, a record can fit by chance. So it goes with any other such record of its problem.
    unhashed = [one for some in by_digest.values() for one in some if not _values_in(one, adopted)]
    doubted = {record["problem"] for record in unhashed if record["id"] in check.changed}
    for record in (record for record in unhashed if record["problem"] in doubted):
        check.changed.add(record["id"])
        check.adopted.pop(record["id"], None)
    for note in sorted(notes):
        logging.getLogger("qddpas").warning("%s", note)
    for problem, fault in faults.items():
        logging.getLogger("qddpas").warning(
            "stored runs of %s may be out of date, since its cost cannot be checked here: %s", problem, fault
        )
    return check


def _check_instance(
    instance: Instance, records: list[Record], adopted: Mapping[str, str], check: CostCheck
) -> None:
    @cache
    def hash_now(is_of_table: bool) -> str:
        return table_hash(instance.restated()) if is_of_table else sample_hash(instance)

    for record in records:
        key, then = record["id"], _values_in(record, adopted)
        if then:
            is_same = then == _UNKNOWN or then == hash_now(then.startswith(TABLE))
        else:
            is_same = _has_same_range(record, instance)
        sequence = record.get("sequence")
        if not is_same or (sequence and evaluate(instance, sequence) != record.get("objective")):
            check.changed.add(key)
        elif not then:
            with suppress(InputError):
                check.adopted[key] = hash_now(bool(record.get("dimensions")))
        check.checked.add(key)


def _values_in(record: Record, adopted: Mapping[str, str]) -> str | None:
    about: Any = (record.get("plugins") or {}).get("problem")
    return (
        str(about["values"]) if isinstance(about, dict) and "values" in about else adopted.get(record["id"])
    )


def _has_same_range(record: Record, instance: Instance) -> bool:
    costs = (record.get("dimensions") or {}).get("costs")
    return costs is None or costs == recurrence_of(instance).dimensions.costs
