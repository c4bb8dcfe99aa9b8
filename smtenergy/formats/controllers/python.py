"""A controller as a Python module that needs nothing but the standard library.

The user's text appears only in string literals, and never in a comment or a docstring.
"""

from smtenergy.strategies.controller import Controller

_MODULE = '''\
"""A controller for an energy game, written by smtenergy from a checked certificate.

Call `edge(state, level)` or `action(state, level)` before each of your moves.
"""

from fractions import Fraction

# Levels are given in this unit. The table counts whole steps of the resolution.
UNIT = {unit}
RESOLUTION = Fraction({resolution})

# By state: (low, high, budget, edge, action, visited). The first row that matches applies.
# A high of None has no end.
TABLE = {{
{table}}}


def edge(state, level, budget=None, visited=False):
    """The number of the edge to take, or None where you cannot win or have no move to choose.

    `budget` is what is left of the violations once this position is paid for. With none, the play
    begins here. `visited` says, under reach-survive, whether the play has been at a target.
    A level between two steps of the resolution counts as the lower one.
    """
    return _row(state, level, budget, visited)[0]


def action(state, level, budget=None, visited=False):
    """The name of the action of that edge, or None if there is no such edge or it has no name."""
    return _row(state, level, budget, visited)[1]


def _row(state, level, budget, visited):
    level = _steps(level)
    budget = {budget}
    visited = {visited}
    for low, high, needs, number, name, phase in TABLE.get(str(state), ()):
        if low <= level and (high is None or level <= high):
            if needs <= budget and phase == visited:
                return number, name
    return None, None


def _steps(amount):
    # A float stands for the decimal that it prints as.
    return Fraction(amount if isinstance(amount, int) else str(amount)) // RESOLUTION
'''


def write(controller: Controller) -> str:
    """The text of the module."""
    game = controller._game
    labels, bounds, lines = game.arena.labels, game.bounds, []
    for state, rules in controller._rules.items():
        lines.append(f"    {labels[state]!a}: [")
        for low, high, budget, edge, visited in rules:
            numbers = ", ".join(map(_integer, (low, high, budget, edge)))
            lines.append(f"        ({numbers}, {controller._action(edge)!a}, {visited}),")
        lines.append("    ],")
    allowed, soft = _integer(bounds.budget), _integer(bounds.soft)
    if bounds.soft is None:
        left = "0  # there is no soft bound"
    elif bounds.measure == "sum":
        left = f"{allowed} - max(0, level - {soft}) if budget is None else _steps(budget)"
    else:
        left = f"{allowed} - (level > {soft}) if budget is None else budget"
    return _MODULE.format(
        unit=ascii(game.scale.unit),
        resolution=ascii(str(game.scale.resolution or 1)),
        table="".join(f"{line}\n" for line in lines),
        budget=left,
        visited="bool(visited)" if controller.remembers else "False  # it makes no difference",
    )


def _integer(n: int | None) -> str:
    """Python refuses to read a very long decimal literal, but reads any in hexadecimal."""
    return str(n) if n is None or n.bit_length() < 2000 else hex(n)
