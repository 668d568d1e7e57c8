"""An instance in its user's units and ids, validated on construction."""

import copy
import hashlib
import json
import logging
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, cast

from problems.display.jobs import jobs_page
from problems.display.page import Page, Shown
from problems.models import Model
from problems.plugins.loading import latest
from problems.problem import Columns, Extras, Job, Problem, Restated, Watch
from problems.registry import BUILT_IN, PROBLEMS, problem_named
from problems.scaling.rounding import rounded
from problems.support.errors import InputError, quoted, require_known_keys
from problems.support.finder import Finder
from problems.support.frames import is_frame
from problems.support.limits import MAX_MAGNITUDE
from problems.support.numbers import Number, as_decimal, as_written, in_full
from problems.validation import checked_arcs, checked_jobs, checked_text

if TYPE_CHECKING:
    from pandas import DataFrame


class Instance(Shown):
    """The jobs of one problem, checked when it is made. It prints as a table, and a notebook draws it.

    A job has an "id", which by default is its position from 1, and its problem's fields. "p" is the
    processing time, "w" the weight, "d" the due date, "r" the release date, and "e" the weight of earliness.
    A missing weight is 1. The problems minimise:

    - "wt" (p, w, d): the weighted sum of tardiness
    - "wc-deadline" (p, w, deadline): the weighted sum of the ends, with hard deadlines
    - "wc-prec" (p, w): the same, with precedence
    - "wc-release" (p, w, r): the same, with release dates
    - "wu-release" (p, w, r, d): the weight of the late jobs
    - "wt-release" (p, w, r, d): the weighted sum of tardiness, with release dates
    - "lmax-release" (p, r, d): the largest lateness
    - "et" (p, d, e, w, r): the weighted sum of earliness and tardiness, where the machine may wait
    - "flowshop" (p, as a list with a time for each machine): the end of the last job
    - "tsp" (no fields): the length of a round trip through the jobs, which are cities

    Args:
        problem: One of those names, or one that `define_problem` gave.
        jobs: A list with a dict for each job, or a pandas DataFrame with a row for each. Its headers and
            units are read as a file's are.
        precedence: Pairs of ids, each of which puts its first job before its second.
        name: What outputs call it.
        unit: The unit of the times, such as "hours", which objectives and schedules then show. It changes no
            number, and no run's id.
        **extras: For "tsp", `distances`, with a row for each city and None for no road, and optionally
            `coordinates`, with a pair for each city.

    Attributes:
        problem: The problem's name.
        jobs: Each job's id and fields, as whole numbers or fractions.
        ids: The jobs' ids, as text.
        n: The number of jobs.
        digest: A hash of the content, without the name and the unit.
        ignored: A sentence on each constraint that its file or DataFrame held, and that its problem does not
            take. A result repeats them in its `message`.

    Raises:
        InputError: It names the job and the cause.
    """

    _in_brief = ("problem", "name", "n")

    def __init__(
        self,
        problem: str | Problem,
        jobs: "Sequence[Mapping[str, Any]] | DataFrame",
        precedence: Sequence[Sequence[Any]] = (),
        name: str = "",
        *,
        unit: str | None = None,
        **extras: Any,
    ) -> None:
        self._made_for = latest(problem_named(problem))
        self.name = checked_text("the name", name)
        self.ignored: tuple[str, ...] = ()
        if is_frame(jobs) and extras.keys() & self.definition.extra_keys:
            # With the distances given, it only names the cities.
            jobs = cast("DataFrame", jobs).to_dict("records")
        elif is_frame(jobs):
            read = _from_frame(self.definition, jobs, unit)
            jobs, unit, extras = read.jobs, unit or read.unit, {**read.extras, **extras}
            self.ignored = read.ignored
            precedence = (
                [*precedence, *read.precedence] if isinstance(precedence, list | tuple) else precedence
            )
        self.unit: str | None = None if unit is None else checked_text("the unit", unit)
        self.jobs: tuple[Job, ...] = checked_jobs(self.definition, jobs)
        self.ids: tuple[str, ...] = tuple(job["id"] for job in self.jobs)
        self.precedence: tuple[tuple[str, str], ...] = checked_arcs(self.definition, precedence, self.ids)
        require_known_keys(extras, ("problem", "name", "jobs", "precedence", *self.definition.extra_keys))
        self.extras: Extras = MappingProxyType(self.definition.checked_extras(extras, self.ids))
        self._digests: dict[str | None, str] = {}
        self._is_held, self._must_tell_of_rounding = False, True
        self._restated = None if self.definition.table_form else self._fitting(None)

    @property
    def definition(self) -> Problem:
        """The problem as it is now defined."""
        then, now = self._made_for, latest(self._made_for)
        if now is then or not (then.plugin and now.plugin):
            return then
        if _shape(now) != _shape(then):
            raise now.plugin.fault(
                f"{now.name} now takes {_shape(now)}, and this instance was made for {_shape(then)}; "
                "read or make it again"
            )
        if then.plugin.holds_values:
            logging.getLogger("qddpas").warning(
                "%s was defined again, and its earlier instances now have the new cost; to keep both "
                "costs, give each a name of its own",
                now.name,
            )
        self._made_for = now
        return now

    @contextmanager
    def held(self) -> Iterator["Instance"]:
        """A copy for one solve, within which a cost is tabulated only once."""
        held = copy.copy(self)
        held._is_held, at_first = True, held._restated
        try:
            yield held
        finally:
            held._is_held, held._restated = False, at_first

    def narrow(self, limit: int) -> bool:
        """Round a held copy's model until its magnitude is below the limit, if that can be done."""
        assert self._is_held, "rounding for one solver must not reach the others"
        if not self.definition.rounding_effect or not (narrower := self._rounded(self._restate(None), limit)):
            return False
        self._restated = narrower
        return True

    def restated(self, watch: Watch | None = None) -> Restated:
        """The instance in whole numbers. Outside `held`, a table of costs is made at every call."""
        restated = self._restated or self._fitting(watch)
        if self._is_held:
            self._restated = restated
        elif restated.error and self._must_tell_of_rounding:  # A solve tells of it in its record.
            self._must_tell_of_rounding = False
            logging.getLogger("qddpas").warning(
                "the numbers of %s are rounded, so that its costs fit 60 bits", self.name or "the instance"
            )
        return restated

    def _fitting(self, watch: Watch | None) -> Restated:
        restated = self._restate(watch)
        if restated.model.magnitude >= MAX_MAGNITUDE:
            # Many unlike fractions can need a finer common unit than their decimals do.
            self.jobs = tuple(MappingProxyType(_converted(job, as_decimal, tuple)) for job in self.jobs)
            self.extras = MappingProxyType(_converted(self.extras, as_decimal, tuple))
            restated = self._restate(watch)
        if restated.model.magnitude < MAX_MAGNITUDE:
            return restated
        if narrower := self._rounded(restated, MAX_MAGNITUDE):
            return narrower
        raise InputError(
            f"in whole units, costs could reach 2^{restated.model.magnitude.bit_length() - 1}; "
            "the limit is 2^60 (1.2e18). Round the times and weights to fewer digits"
        )

    def _rounded(self, exact: Restated, limit: int) -> Restated | None:
        return rounded(self.definition, self.jobs, self._given(), exact, limit)

    @property
    def is_restated(self) -> bool:
        return self._restated is not None

    @property
    def model(self) -> Model:
        return self.restated().model

    @property
    def cost_unit(self) -> Fraction:
        return self.restated().cost_unit

    @property
    def objective_unit(self) -> str | None:
        return self.definition.objective_unit(self.jobs, self.unit)

    @property
    def problem(self) -> str:
        return self._made_for.name

    @property
    def n(self) -> int:
        return len(self.jobs)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Instance":
        """Build an instance from the JSON form, which `to_dict` gives."""
        if not isinstance(data, Mapping):
            raise InputError(f"an instance must be an object with 'problem' and 'jobs', not {quoted(data)}")
        extra_keys = problem_named(data["problem"]).extra_keys if "problem" in data else ()
        require_known_keys(data, ("problem", "name", "jobs", "precedence", *extra_keys))
        if "problem" not in data:
            raise InputError(f"'problem' is missing; it is one of {', '.join(PROBLEMS)}")
        if "jobs" not in data:
            raise InputError("'jobs' is missing")
        optional = {
            key: data[key] for key in ("precedence", "name", *extra_keys) if data.get(key) is not None
        }
        return cls(data["problem"], data["jobs"], **optional)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form: the "problem", the "jobs", and any "name", "precedence" and extras."""
        data: dict[str, Any] = {"problem": self.problem}
        if self.name:
            data["name"] = self.name
        data["jobs"] = [_converted(job, as_written, list) for job in self.jobs]
        data |= _converted(self.extras, as_written, list)
        if self._made_for.has_precedence:
            data["precedence"] = [list(arc) for arc in self.precedence]
        return data

    @property
    def digest(self) -> str:
        """A hash of the content, without the name. The code of a user's own cost is part of the content."""
        plugin = latest(self._made_for).plugin
        return self._digest_with(plugin.fingerprint if plugin else None)

    def _digest_with(self, fingerprint: str | None) -> str:
        if fingerprint not in self._digests:
            left_out = ("name", *self._made_for.drawing_keys)
            content = {key: value for key, value in self.to_dict().items() if key not in left_out}
            if fingerprint is not None:
                content["plugin"] = fingerprint
            text = json.dumps(in_full(content), sort_keys=True)
            self._digests[fingerprint] = hashlib.sha256(text.encode()).hexdigest()[:16]
        return self._digests[fingerprint]

    def _restate(self, watch: Watch | None) -> Restated:
        return self.definition.restated(self.jobs, self._given(), watch)

    def _given(self) -> Columns:
        positions = {name: position for position, name in enumerate(self.ids)}
        predecessors = [0] * self.n
        for before, after in self.precedence:
            predecessors[positions[after]] |= 1 << positions[before]
        return {**self.extras, "predecessors": tuple(predecessors)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and (self.name, self.digest) == (other.name, other.digest)

    def __hash__(self) -> int:
        return hash(self._digest_with(None))  # It must outlast a new definition of the problem.

    def __copy__(self) -> "Instance":
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _is_held=False)
        twin._restated = None if self._made_for.table_form else self._restated
        return twin

    def __deepcopy__(self, memo: object) -> "Instance":
        """Its parts never change, and a copied definition would be cut off from later ones."""
        return copy.copy(self)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"unit": self.unit, "ignored": self.ignored}
        # The process that receives a user's own problem may not know it by its name.
        if self.definition.plugin:
            return Instance.from_dict, ({**self.to_dict(), "problem": self.definition},), state
        return _built_in, (self.to_dict(),), state

    def _page(self) -> Page:
        return jobs_page(self)


def require_instance(taker: str, given: object) -> None:
    if not isinstance(given, Instance):
        hint = "; read() returns a list of them" * isinstance(given, list)
        hint += "; make one with Instance(problem, frame)" * is_frame(given)
        raise InputError(f"{taker} takes one Instance, not {quoted(given)}{hint}")


def _built_in(data: Mapping[str, Any]) -> Instance:
    """A plug-in may have taken the problem's name in this process."""
    return Instance.from_dict({**data, "problem": BUILT_IN[data["problem"]]})


# The readers build instances, so this file cannot import them.
READERS: Finder[Callable[[Any, str], list[Instance]]] = Finder("problems.files")


def _from_frame(problem: Problem, frame: Any, unit: Any) -> Instance:
    """The frame, read as a file's table would be."""
    reader = READERS.find("reading")
    assert reader
    try:
        (read,) = reader(frame, problem.name)
    except InputError as error:
        hint = ". qddpas.read takes a DataFrame too, and such flags as arguments" * (" --" in str(error))
        raise InputError(f"{error}{hint}") from None
    if unit is not None and read.unit not in (None, unit):
        raise InputError(f"the unit is {quoted(unit)}, but the DataFrame's times are in {read.unit}")
    return read


def _shape(problem: Problem) -> str:
    return ", ".join(sorted(problem.fields)) + " and arcs" * problem.has_precedence


def _converted(job: Mapping[str, Any], convert: Callable[[Number], Any], row: type) -> dict[str, Any]:
    """The job with each of its numbers converted. `row` holds a list, such as a flow shop's times."""

    def converted(value: Any) -> Any:
        if isinstance(value, tuple):
            return row(map(converted, value))
        return value if value is None or isinstance(value, str | bool) else convert(value)

    return {field: converted(value) for field, value in job.items()}
