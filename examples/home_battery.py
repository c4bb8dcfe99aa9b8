"""The smallest battery for a house off the grid, and when to run its washing machine.

Each hour the house draws its load, and the sky is clear or overcast, whichever is worse.
The washing machine must run once a day, between 7 and 21 o'clock. Amounts are in kWh.
"""

from decimal import Decimal
from typing import NamedTuple

import smtenergy as se

LOAD = [Decimal(kwh) for kwh in ["0.2"] * 6 + ["0.6"] * 2 + ["0.3"] * 9 + ["0.9"] * 5 + ["0.4"] * 2]
SUN = dict(
    enumerate(map(Decimal, ["0.6", "1.8", "3", "4", "4.4", "4.4", "4", "3", "1.8", "0.6"]), 7)
)
OVERCAST, WASH = Decimal("0.5"), Decimal("1.6")


class Time(NamedTuple):
    hour: int
    laundry: str


def moves(now: Time):
    hour, sun = (now.hour + 1) % 24, SUN.get(now.hour, 0)
    for gain in sorted({sun - LOAD[now.hour], sun * OVERCAST - LOAD[now.hour]}):
        if now.laundry == "done" or now.hour < 20:
            yield "wait", gain, Time(hour, now.laundry if hour else "to do")
        if now.laundry == "to do" and now.hour >= 7:
            yield "wash", gain - WASH, Time(hour, "done")


house = se.explore(Time(17, "done"), moves, weak=10, credit="full", resolution="0.05", unit="kWh")

if __name__ == "__main__":
    print(se.capacity(house))
    controller = se.controller(house)
    print("At noon with 4 kWh:", controller.action(Time(12, "to do"), 4))
    se.save(controller, "house.c")
    se.draw(controller, "house.svg")
