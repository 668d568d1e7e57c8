"""The plain causes for which an instance has no schedule."""

from itertools import accumulate

from problems.instance import Instance
from problems.support.errors import listed, quoted
from problems.support.numbers import plain


def why_infeasible(instance: Instance) -> str | None:
    """None where no single job or city shows it. A user's own deadline means only what their cost says."""
    if "distances" in instance.extras:
        return _cut_off_city(instance)
    is_built_in = "deadline" in instance.definition.fields and not instance.definition.plugin
    return _missed_deadline(instance) if is_built_in else None


def _missed_deadline(instance: Instance) -> str | None:
    jobs = sorted(instance.jobs, key=lambda job: job["deadline"])
    if long := next((job for job in jobs if job["p"] > job["deadline"]), None):
        time, deadline = plain(long["p"]), plain(long["deadline"])
        return f"job {quoted(long['id'])} takes {time}, which is longer than its deadline of {deadline}"
    for count, (job, end) in enumerate(zip(jobs, accumulate(job["p"] for job in jobs), strict=True), 1):
        if end > job["deadline"]:
            names = listed(one["id"] for one in reversed(jobs[:count]))
            return (
                f"the jobs {names} take {plain(end)} together, but must all end by {plain(job['deadline'])}"
            )
    return None


def _cut_off_city(instance: Instance) -> str | None:
    rows = instance.extras["distances"]
    for way, lines in (("from", rows), ("to", zip(*rows, strict=True))):
        for city, lengths in zip(instance.ids, lines, strict=True):
            if lengths.count(None) == instance.n - 1:
                return f"no road leads {way} {quoted(city)}"
    return None
