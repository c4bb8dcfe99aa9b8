"""Value iteration for a survive game: credits from below, at a few nanoseconds an edge.

A *pass* raises each state in turn to what its best move needs. Passes cannot tell how far a loop
goes, so they may never end. But they end on most random games, and wherever they stop, the credit
kernel can go on from there.

An edge of cost c counts here as c · 2^bits − 1. So a *value* is credit · 2^bits − *depth*, where
the depth is the number of moves that the credit pays for. That has two uses. The states are sorted
by depth every few passes, so that one pass carries a change along whole plays. And a move that
needs exactly its state's credit leads to a lower depth, so such moves form no cycle: this is the
credit kernel's invariant. With 2^bits above the number of states, no depth of a fixed point wraps.
"""

from smtenergy.kernels.iteration.passes import advance

__all__ = ["advance"]
