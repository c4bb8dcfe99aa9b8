"""Least credits under a lower or weak bound, by strategy improvement on potentials.

Each state has a *potential* that only rises: its credit in a survive game, which starts at 0, and
minus its credit in a reach game, where a state is first given some credit that is enough. One
player *pushes* potentials up (Player 2 to survive, Player 1 to reach) and the other *holds* them.
The *gap* of an edge is how far it would lift its tail: head's potential + cost − tail's potential.

The invariant: where a potential has risen, the pusher's chosen edge, or each edge of the holder,
has a gap of 0 or more, and those of gap 0 (*tight* edges) form no cycle. So every cycle that the
pusher allows is strictly in her favour, and the potentials are at any time a layer of her
certificate. Once no state is forced to rise, they are the holder's thresholds.

See Schewe, "An optimal strategy improvement algorithm for solving parity and payoff games" (2008),
and Cadilhac, Casares and Ohlmann, "Fast value iteration" (arXiv 2110.07346).
"""

from smtenergy.kernels.credit.schedule import advance

__all__ = ["advance"]
