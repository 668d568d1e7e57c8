"""Our own tuning of the two-level hybrid: four blocks, under a top search whose rounds grow."""

from solvers.hybrid.rounds.tuned import Amplification
from solvers.hybrid.variants.four_blocks import FourBlocks

VARIANT = FourBlocks(lambda domain, kind, log_failure: Amplification(domain, kind, "calibrated", log_failure))
