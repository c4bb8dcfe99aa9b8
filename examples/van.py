"""The smallest battery that takes an electric van across the county, and its route.

county.csv has a row for each road: the energy that it takes, and of the place where it starts,
whether there is a charger and where it lies.
"""

from pathlib import Path

import smtenergy as se

trip = se.load(
    Path(__file__).with_name("county.csv"),
    weight="kWh",
    scale=-1,  # the table counts what is spent
    resolution="0.1",
    unit="kWh",
    initial="depot",
    targets=["clinic"],
    lower=2,  # a reserve
    weak=40,
    credit="full",
)

if __name__ == "__main__":
    print("Without charging:", se.capacity(trip.replace(reload=None)))
    print("One way:", battery := se.capacity(trip))
    print("For ever, to and fro:", se.capacity(trip.replace(objective="buchi")))
    se.draw(battery.win, "county.svg")
