"""Records as a flat pandas table."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

_ALWAYS = (
    *("format", "id", "problem", "instance", "n", "solver", "seed"),
    *("status", "objective", "sequence", "seconds", "peak_bytes"),
)
# The keys of these tables become columns as they are; those of other tables get their table's name in front.
_UNPREFIXED = ("counts", "options", "dimensions")


def is_complete(status: pd.Series, is_users_own: Any) -> pd.Series:
    """Other runs were cut short, or never ran. A heuristic seeks no proof, so `feasible` is all its work."""
    answered = status.isin(("optimal", "probable", "approximate", "infeasible"))
    return answered | (status.isin(("feasible",)) & is_users_own)


def flatten(records: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """One row a record. Whole numbers stay exact: Int64 where they fit, Python integers where not."""
    columns: dict[str, list[Any]] = {name: [] for name in _ALWAYS}
    count = 0
    for record in records:
        for name, value in _flat(record).items():
            column = columns.setdefault(name, [])
            if len(column) < count:
                column.extend([None] * (count - len(column)))
            column.append(value)
        count += 1
    return pd.DataFrame(
        {name: _series(values + [None] * (count - len(values))) for name, values in columns.items()}
    )


def _flat(record: Mapping[str, Any]) -> dict[str, Any]:
    row = {key: value for key, value in record.items() if not isinstance(value, dict)}
    for key, table in record.items():
        if isinstance(table, dict):
            for name, value in table.items():
                column = name if key in _UNPREFIXED and name not in row else f"{key}_{name}"
                row[column] = json.dumps(value) if isinstance(value, dict | list) else value
    return row


def _series(values: list[Any]) -> pd.Series:
    kinds = set(map(type, values)) - {type(None)}
    largest = max((abs(value) for value in values if type(value) is int), default=0) if int in kinds else 0
    if kinds == {int} and largest < 2**63:
        return pd.Series(pd.array(values, dtype="Int64" if None in values else "int64"))
    if kinds <= {int, float} and largest <= 2**53:
        return pd.Series(values, dtype=float)
    return pd.Series(values, dtype="str" if kinds == {str} else object)
