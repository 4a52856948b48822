"""An invariant of round robin that is true, but does not carry itself through a turn."""

from round_robin_ef1 import GOODS, GREEDY, TURNS, lead, runs

from fairmms_proofs import kernel
from fairmms_proofs.kernel import agent, given, i, j, m, t

# --8<-- [start:invariant]
AHEAD = kernel.induction(
    "she is ahead", t, given(agent(i), agent(j), t <= m, lead >= 0), using=[TURNS, GREEDY, GOODS]
)
# --8<-- [end:invariant]
CLAIM = kernel.for_all_sizes("too-weak", "She is ahead in round robin.", [AHEAD], runs)
