"""The least tank for an oil pump, and a controller for it.

A machine draws oil in a cycle of ten slots of 2 s. The pump may run once in each slot, and the
volume must stay at 4.9 l or above. The argument is the ticks a second, which is 10 by default.
"""

import sys
from decimal import Decimal
from typing import NamedTuple

import smtenergy as se

DRAWS = [Decimal(tenths) / 10 for tenths in (0, 12, 0, 0, 12, 25, 0, 17, 5, 0)]  # l/s
PUMP = Decimal("2.2")  # l/s


class Moment(NamedTuple):
    tick: int
    pump: str  # "ready" to run in this slot, "on", or "done"


def oil_pump(ticks: int) -> se.Game:
    def moves(now: Moment):
        drawn, tick = DRAWS[now.tick // (2 * ticks)], (now.tick + 1) % (20 * ticks)
        new_slot = tick % (2 * ticks) == 0
        resting = "ready" if new_slot or now.pump == "ready" else "done"
        yield "off", -drawn / ticks, Moment(tick, resting)
        if now.pump != "done":
            yield "on", (PUMP - drawn) / ticks, Moment(tick, "ready" if new_slot else "on")

    step = Decimal("0.1") / ticks
    return se.explore(Moment(0, "ready"), moves, lower="4.9", resolution=step, unit="l")


if __name__ == "__main__":
    game = oil_pump(int(sys.argv[1]) if len(sys.argv) > 1 else 10)
    tank = se.capacity(game, bound="upper")
    print(tank)
    roomy = game.replace(upper=tank.upper + Decimal("0.3"))
    se.draw(se.controller(roomy), "oil-pump.svg")
