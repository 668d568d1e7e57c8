"""The tuned plans under a shorter top search. Their callers give them the lean recurrences."""

from solvers.hybrid.rounds.lean import FixedAmplification
from solvers.hybrid.variants.four_blocks import FourBlocks

VARIANT = FourBlocks(
    lambda domain, kind, log_failure: FixedAmplification(domain, kind, "fixed list", log_failure)
)
