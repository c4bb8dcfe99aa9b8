"""Search over states and levels, under an interval or a soft bound.

A configuration is a state and a level. Its *value* is the least budget with which Player 1 can
arrive there and win, and one above the whole budget if there is none. So the budget is no
dimension of the search. Levels up to `soft` are *low*, and the others *high*.

All work is done by *sweeps*. In one, values only fall (Player 1 pushes them, and Player 2 holds
them) or only rise, in Dijkstra's order. `schedule` says which sweeps each kind of game needs.
"""

from smtenergy.kernels.levels.schedule import advance

__all__ = ["advance"]
