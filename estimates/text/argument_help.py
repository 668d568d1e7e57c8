"""The arguments that estimates, crossovers, verdicts and curves share, as their docstrings give them."""

from estimates.inputs.hardware import DEFAULT_HARDWARE
from problems.support.docstrings import with_help
from solvers.hybrid.option_help import ANY_PLAN, PAPERS_PLAN

_SUBJECT = """
    problem: An `Instance`, or the name of a problem, such as "wt", for an instance with typical numbers.
    n: With a name, the number of jobs, up to 1,000.
"""
_NUMBERS = """
    p_max: Typical jobs take the mean of the times from 1 to this. The default is 100.
    w_max: They have the mean of the weights from 1 to this. The default is 10.
    machines: The machines of a typical flow shop. The default is 3.
"""
_MACHINE = f"""
    memory: How the hybrid reads its table. "ideal" is a quantum memory (QRAM) that costs no gates, and
        "bucket-brigade", "qrom" and "qroam" are made of gates.
    hardware: The quantum computer: a `Hardware`, the name of a preset, or the path of a TOML file with the
        fields of a `Hardware`. The default is "{DEFAULT_HARDWARE}".
    qpus: The quantum computers that share the search, and gain the square root of their number. The
        default is 1.
    cores: The cores of the classical computer, which runs the baseline and builds the hybrid's table. The
        default is 8.
    operation_seconds: The time of one classical operation on one core. The default is as measured.
"""
_RAM = """
    ram: The memory of each side, in bytes or as "1PB". Each then takes its fastest method that fits. The
        default is no limit.
"""
_VARIANT = """
    variant: "paper", the default, is the algorithm as printed. "tuned" has cheaper searches, and "lean"
        cheaper recurrences too, which makes it the best. "floor" is a bound that no circuit reaches.
"""

with_shared_help = with_help(
    subject=_SUBJECT,
    numbers=_NUMBERS,
    computers=_MACHINE,
    ram=_RAM,
    variant=_VARIANT,
    any_plan=ANY_PLAN,
    papers_plan=PAPERS_PLAN,
)
