"""The smallest battery with which a satellite sends pictures home again and again.

An orbit has nine slots of 10 minutes, of which the last three are in the Earth's shadow. The site
to photograph comes by in slot 4, and the ground station in slot 7. A link may fail.
"""

from typing import NamedTuple

import smtenergy as se


class Orbit(NamedTuple):
    slot: int
    memory: str  # "empty", "full", or "sent" just after a link has worked


def moves(now: Orbit):
    slot, gain = (now.slot + 1) % 9, 3 if now.slot < 6 else -4
    yield "idle", gain, Orbit(slot, "full" if now.memory == "full" else "empty")
    if now.slot == 4 and now.memory == "empty":
        yield "photograph", gain - 5, Orbit(slot, "full")
    if now.slot == 7 and now.memory == "full":
        yield "send", gain - 9, Orbit(slot, "sent")
        yield "send", gain - 9, Orbit(slot, "full")


satellite = se.explore(
    Orbit(0, "empty"),
    moves,
    targets=lambda state: state.memory == "sent",
    objective="buchi",
    outcomes="chance",
    unit="Wh",
)

if __name__ == "__main__":
    print("To stay alive:", se.capacity(satellite.replace(objective="survive")))
    print("To do its job:", battery := se.capacity(satellite))
    print("Against a jammer:", se.capacity(satellite.replace(opponent="player2")))
    se.draw(se.controller(satellite.replace(weak=battery.weak)), "satellite.svg")
