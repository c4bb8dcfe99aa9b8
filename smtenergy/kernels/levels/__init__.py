"""Search over states and levels, under an interval or a soft bound.

A configuration is a state and a level. Its *value* is the least budget with which Player 1 can
arrive there and win, and one above the whole budget if there is none. So the budget is no
dimension of the search. A level is *free* if a play can keep coming back to it
at no cost, as it can up to `soft`. The others are *paid*.

All work is done by *sweeps*. In one, values only fall (Player 1 pushes them, and Player 2 holds
them) or only rise, in Dijkstra's order. `engines.levels.search` says which sweeps a game needs.
"""

from smtenergy.kernels.levels.stages import advance

__all__ = ["advance"]
