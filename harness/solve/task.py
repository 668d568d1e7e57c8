"""One run: solve within the limits, score the schedule, and make the record."""

import gc
import hashlib
import json
import logging
import multiprocessing
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import ROUND_CEILING, Context
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from harness.solve.cost_values import table_hash
from harness.solve.host import describe_machine, describe_versions, usable_cores
from harness.solve.result import ANSWERED, ROUNDED, Result
from problems.evaluator import score
from problems.infeasibility import why_infeasible
from problems.instance import Instance
from problems.recurrences import recurrence_of
from problems.scaling.grid import TableTooLarge
from problems.support.errors import require_integer
from problems.support.numbers import Number, plain
from problems.support.units import human_bytes
from solvers.advice import has_file, in_less_memory, takers
from solvers.contract import Outcome, Refusal, Spread, TooWide
from solvers.host.memory import default_memory_limit, parse_bytes
from solvers.host.seconds import parse_seconds
from solvers.registry import BUILT_IN, SOLVERS, Solver, solver_named

if TYPE_CHECKING:
    from solvers.run import Run

MAX_SEED = 2**63 - 1
MAX_THREADS = 1024
_WORTH_COLLECTING = 2**25
_UPWARDS = Context(prec=2, rounding=ROUND_CEILING)


@dataclass(frozen=True)
class Limits:
    """What a solve may use. None: every usable core, no time limit, most of the free memory."""

    threads: int | None = None
    time_limit: float | None = None
    memory_limit: int | None = None

    @classmethod
    def checked(cls, threads: Any = None, time_limit: Any = None, memory_limit: Any = None) -> "Limits":
        memory = None if memory_limit is None else parse_bytes(memory_limit)
        has_no_unit = str(memory_limit).strip().replace(".", "", 1).isdecimal()
        # Batch systems count a bare number in megabytes, and a terabyte is about 2^20 of those.
        if memory and memory < (2**24 if has_no_unit else 2**20):
            hint = "; a size with no unit counts bytes, so write 4GiB or the like" * has_no_unit
            logging.getLogger("qddpas").warning("the memory limit is only %s%s", human_bytes(memory), hint)
        return cls(
            None if threads is None else require_integer("threads", threads, 1, MAX_THREADS),
            None if time_limit is None else parse_seconds(time_limit),
            memory,
        )


@dataclass(frozen=True)
class Task:
    """One run, with its options already checked."""

    instance: Instance
    solver: str
    options: Mapping[str, Any]
    seed: int
    limits: Limits = Limits()
    # The source is a generator's arguments, or a file's name.
    source: Mapping[str, Any] = field(default_factory=dict)
    # A worker's share of its machine applies to whatever `limits` leaves unset.
    share: Limits = Limits()
    # A user's own solver travels with the run, since a worker may not know it by its name.
    custom_solver: Solver | None = None
    # In a study of threads, each run but the first has its threads in its id.
    threads_in_id: bool = False
    # This counts the stored runs that would have had this id, and saw other values of a user's cost.
    revision: int = 0
    cluster: Spread | None = None

    def __post_init__(self) -> None:
        if self.solver in SOLVERS and SOLVERS[self.solver].plugin and not self.custom_solver:
            object.__setattr__(self, "custom_solver", SOLVERS[self.solver])

    @property
    def chosen_solver(self) -> Solver:
        if self.custom_solver:
            return self.custom_solver
        # On a worker, an earlier command's plug-in may still hold a built-in solver's name.
        named = solver_named(self.solver)
        return BUILT_IN.get(self.solver, named) if named.plugin else named

    @property
    def plugins(self) -> dict[str, dict[str, Any]]:
        """The user's own code in this run, with all that a report needs to know of it."""
        problem, solver, found = self.instance.definition, self.custom_solver, {}
        if problem.plugin:
            found["problem"] = problem.plugin.to_dict() | {
                "title": problem.title,
                "fields": list(problem.fields),
                "precedence": problem.has_precedence,
                **({"waits": True} if problem.waiting else {}),
                **({} if problem.total is sum else {"total": "max"}),
            }
        if solver and solver.plugin:
            found["solver"] = solver.plugin.to_dict() | {"exact": solver.is_exact}
        return found

    @cached_property
    def id(self) -> str:
        identity = [self.instance.digest, self.solver, dict(self.options), self.seed]
        if solver := self.plugins.get("solver"):
            identity.append(solver["fingerprint"])
        if self.threads_in_id:
            identity.append({"threads": self.limits.threads})
        if self.revision:
            identity.append({"revision": self.revision})
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:20]

    @property
    def threads(self) -> int:
        return self.limits.threads or self.share.threads or usable_cores()

    @property
    def memory_limit(self) -> int:
        return self.limits.memory_limit or self.share.memory_limit or default_memory_limit()

    def within(self, threads: int, memory: int) -> "Task":
        """The same run with a worker's share of a machine, where the limits leave that open."""
        return replace(self, share=Limits(threads, None, memory))

    def run(self, progress: Callable[[float], None] | None = None) -> Result:
        with self.instance.held() as instance:
            return replace(self, instance=instance)._run(progress)

    def _run(self, progress: Callable[[float], None] | None) -> Result:
        from solvers.run import Run  # This imports numba, which the parent of a sweep never needs.

        limits = self.threads, self.limits.time_limit, self.memory_limit
        run = Run(self.seed, *limits, self.options, progress, self.cluster)
        try:
            solve = self.chosen_solver.load()
            with run:
                if not self.custom_solver:
                    self._restate(run)
                outcome = self._on_the_most_digits(solve, run)
        except Refusal as refusal:
            outcome = Outcome(refusal.status, message=self._with_advice(refusal, run))
        except TableTooLarge as error:
            outcome = Outcome("too-large", message=str(error))
        except MemoryError:
            outcome = Outcome("too-large", message="the machine ran out of memory")
        if outcome.status in ("timeout", "too-large") and not self.instance.is_restated:
            outcome = self._without_table(outcome, run)
        if run.peak_bytes > _WORTH_COLLECTING:
            gc.collect()  # Caches tie tables into cycles, which would otherwise stay through the next solve.
        return self.record(outcome, run.seconds, run.peak_bytes)

    def _without_table(self, outcome: Outcome, run: "Run") -> Outcome:
        """An anytime solver always gives a schedule. A user's cost gets one more second for that."""
        if not (self.chosen_solver.is_anytime and has_file(self.solver, self.instance)):
            return outcome
        from solvers.classical.untabulated import sorted_schedule
        from solvers.custom.watched import within_limits
        from solvers.run import Run

        cause = f"not proved {run.limit_in_words}, while the costs were tabulated"
        work = partial(sorted_schedule, self.instance, cause if run.is_time_up else str(outcome.message))
        if not self.instance.definition.plugin:
            return work() or outcome
        with suppress(Refusal), Run(time_limit=1, hears_interrupts=False) as more:
            return within_limits(work, more) or outcome
        return outcome

    def _on_the_most_digits(self, solve: Callable[..., Outcome], run: "Run") -> Outcome:
        while True:
            try:
                return solve(self.instance, run)
            except TooWide as refusal:
                if not self.instance.narrow(refusal.limit):
                    raise

    def _with_advice(self, refusal: Refusal, run: "Run") -> str:
        if offer := in_less_memory(self.solver, refusal, self.instance, run):
            return f"{refusal}; {offer}"
        names = (*refusal.instead, self.instance.definition.practical_solver) if refusal.instead else ()
        others = takers((name for name in names if name != self.solver), self.instance, run.memory_limit)
        return f"{refusal}; use {others[0]}" if others else str(refusal)

    def _restate(self, run: "Run") -> None:
        """Tabulating a cost is part of the run, and is held to its limits."""
        if self.instance.definition.plugin:
            from solvers.custom.watched import within_limits

            with run.paused():
                self.instance.definition.plugin.load()
            within_limits(partial(self.instance.restated, run), run)
        # A sweep's workers leave the note to the command, which checks the costs too.
        if (note := self.instance.restated(run).note) and not multiprocessing.parent_process():
            logging.getLogger("qddpas").warning("%s", note)

    def record(self, outcome: Outcome, seconds: float | None = None, peak_bytes: int | None = None) -> Result:
        instance = self.instance
        objective = sequence = None
        # A user's own solver reads the jobs, which are never rounded.
        is_of_model = outcome.order is not None and not self.custom_solver and instance.is_restated
        error: Number = instance.restated().error if is_of_model else 0
        if (order := outcome.order) is not None:
            scored = score(instance, order)
            claimed = scored if outcome.cost is None else instance.restated().objective(outcome.cost)
            if scored is None or claimed is None or not claimed - error <= scored <= claimed + error:
                message = f"{self.solver} claims a cost of {claimed}, but the evaluator gives {scored}"
                if plugin := instance.definition.plugin:
                    message += f"; does {plugin} always give the same cost for the same job and end?"
                outcome = Outcome("error", counts=outcome.counts, message=message)
            else:
                objective = plain(scored)
                sequence = [instance.ids[job] for job in instance.definition.arranged(order)]
                outcome = _of_rounded_numbers(outcome, error) if error else outcome
        bound = outcome.bound
        if bound is not None and instance.is_restated:
            bound = instance.restated().objective(bound) - error
        return Result(
            id=self.id,
            problem=instance.problem,
            instance=instance.name,
            n=instance.n,
            solver=self.solver,
            options={**self.options, **outcome.options, **self._step()},
            seed=self.seed,
            status=outcome.status,
            message=_message(outcome, instance),
            objective=objective,
            unit=instance.objective_unit,
            sequence=sequence,
            bound=None if bound is None else plain(bound),
            seconds=seconds,
            peak_bytes=peak_bytes,
            counts=outcome.counts,
            requested=dict(self.options),
            digest=instance.digest,
            dimensions=self._dimensions(),
            source=dict(self.source),
            time_limit=self.limits.time_limit,
            memory_limit=self.limits.memory_limit,
            threads=self.threads,
            machine=dict(describe_machine()),
            versions=dict(describe_versions()),
            plugins=self._plugins_with_values(),
        )

    def _step(self) -> dict[str, int | float]:
        """With waiting, starts are multiples of this. A curved cost may gain from a finer one."""
        waiting = self.instance.definition.waiting
        return {"step": plain(waiting.step_for(self.instance.jobs))} if waiting else {}

    def _plugins_with_values(self) -> dict[str, dict[str, Any]]:
        plugins = self.plugins
        if "problem" in plugins and self.instance.is_restated:
            plugins["problem"]["values"] = table_hash(self.instance.restated())
        return plugins

    def _dimensions(self) -> dict[str, int]:
        """A table of costs has no known range unless this run has made it."""
        if not self.instance.is_restated or (self.custom_solver and self.instance.definition.table_form):
            return {}
        sizes = recurrence_of(self.instance).dimensions
        return {"times": sizes.times, "costs": sizes.costs, "machines": sizes.machines}


def _message(outcome: Outcome, instance: Instance) -> str | None:
    """An answer comes with what it ignores, and "infeasible" with a job that shows it, if one does."""
    cause = (outcome.status == "infeasible" and why_infeasible(instance)) or outcome.message
    return "; ".join(filter(None, (cause, *instance.ignored * (outcome.status in ANSWERED)))) or None


def _of_rounded_numbers(outcome: Outcome, error: Number) -> Outcome:
    """The rounding may have moved both this order's objective and the best one's."""
    most = _UPWARDS.divide(2 * error.numerator, error.denominator)
    note = f"{ROUNDED}, which adds at most {float(most):g} to the objective's distance from the optimum"
    status = "feasible" if outcome.status == "feasible" else "approximate"
    return replace(outcome, status=status, message="; ".join(filter(None, (outcome.message, note))))
