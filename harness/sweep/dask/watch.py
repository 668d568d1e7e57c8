"""Who is on a Dask cluster, and whether their versions are ours."""

import asyncio
import logging
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib import import_module, metadata
from typing import Any

_COMPARED = ("qddpas", "distributed")
_ANSWER_SECONDS = 10
logger = logging.getLogger("qddpas")


class ClusterWatch:
    """Workers come and go during a sweep, so call `look` again and again."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._compared: set[str] = set()
        self._had_workers: bool | None = None
        # Each difference is told once, of the first machine that had it.
        self._differences: dict[str, str] = {}

    @property
    def differences(self) -> list[str]:
        return list(self._differences.values())

    def look(self) -> None:
        client = self._client
        if self._had_workers is None:
            self._compare("the scheduler", self._ask("versions", packages=["qddpas"]))
        workers = set(client.nthreads())
        if not workers and self._had_workers is None:
            logger.warning("the scheduler has no workers yet; waiting for one")
        elif not workers and self._had_workers:
            logger.warning("the last Dask worker has gone; waiting for another. Finished runs are stored")
        elif workers and self._had_workers is False:
            logger.warning("a Dask worker has joined")
        self._had_workers = bool(workers)
        if new := sorted(workers - self._compared):
            self._compared.update(new)
            question = {"op": "versions", "packages": ["qddpas"]}
            answers = self._ask("broadcast", msg=question, workers=new, on_error="ignore")
            for worker, versions in answers.items():
                if self._compare(f"the worker at {worker}", versions):
                    self._require_importable(worker)

    def _ask(self, question: str, **arguments: Any) -> dict[str, Any]:
        """Dask's public `get_versions` would let one frozen worker hold up the others' results.

        Should these private names go, versions are no longer compared.
        """
        try:
            remote = getattr(self._client.scheduler, question)
            return self._client.sync(remote, callback_timeout=_ANSWER_SECONDS, **arguments)
        except (TimeoutError, AttributeError):
            return {}

    def _compare(self, who: str, versions: Mapping[str, Any]) -> bool:
        """Whether anything differs. Near versions often work together, so that is only a warning."""
        found = _differences(versions)
        for difference in found:
            if difference not in self._differences:
                self._differences[difference] = f"{who} {difference}"
                logger.warning("%s %s; install the same version everywhere", who, difference)
        return bool(found)

    def _require_importable(self, worker: str) -> None:
        """Dask would lose the worker over each run that it cannot load, and blame the runs."""
        answers = self._client.run(
            import_module, "harness.sweep.dask.cluster", workers=[worker], on_error="return"
        )
        if isinstance(error := answers.get(worker), ImportError):
            raise ImportError(f"the worker at {worker} cannot import qddpas: {error}")


def scheduler_differences(address: str) -> list[str]:
    """Asks without a client, which cannot even connect to a scheduler of a distant version."""
    from distributed import Security, rpc

    async def ask() -> Any:
        credentials = Security().get_connection_args("client")
        async with rpc(address, connection_args=credentials) as scheduler:
            return await asyncio.wait_for(scheduler.versions(packages=["qddpas"]), _ANSWER_SECONDS)

    with suppress(Exception):  # This only adds to the message of another error.
        return [f"the scheduler {difference}" for difference in _differences(asyncio.run(ask()))]
    return []


def _differences(versions: Mapping[str, Any]) -> list[str]:
    def named(package: str, version: str | None) -> str:
        return f"{package} {version}" if version else f"no {package} installed"

    theirs = versions.get("packages", {})
    return [
        f"has {named(package, theirs[package])}, and this machine has {named(package, _our_version(package))}"
        for package in _COMPARED
        if package in theirs and theirs[package] != _our_version(package)
    ]


@cache
def _our_version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None
