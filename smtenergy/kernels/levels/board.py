"""The memory of the levels kernel, and what a position does to the budget."""

from typing import NamedTuple

from smtenergy.kernels.machine import Flag, Index, Integers, Wide

BEGIN, RESET, SEED, SPREAD, RECORD, FOLLOW, EMIT, DONE = range(8)
NONE = -1
QUEUED, CLAIMED = 1, 2


class Configuration:
    """Level l of state q is at position q * width + l."""

    value: Wide
    time: Index  # when it took that value; with a history, the position there of its last version
    watch: Index  # the holder's edge that keeps the value as it is, counted from her first


class Control:
    """The question, the sweep in progress, and the lengths of the lists."""

    reach: Flag
    summed: Flag
    consecutive: Flag
    certify: Flag  # stop once the start is decided, and write a certificate
    history: Flag  # keep old values: under `consecutive` the player who must progress needs them
    falling: Flag
    changed: Flag
    width: Wide
    soft: Wide
    lost: Wide  # the value where Player 1 loses
    start: Wide
    room: Wide  # that one step can need in a list
    stage: Wide
    steps: Wide  # left in this call
    sweeps: Wide
    low: Wide  # the sweep changes the levels from `low` to `high`
    high: Wide
    blank: Wide  # the value that it gives them first, or NONE
    cursor: Wide
    key: Wide  # of the configurations in `queue`
    climbs: Wide
    time: Wide
    winner: Wide
    first: Wide  # `queue` is a ring
    queued: Wide
    heap: Wide
    versions: Wide
    rows: Wide


class Board(NamedTuple):
    """The arena with its edges sorted both ways, the working memory, and the certificate."""

    control: list[Control]
    owners: Integers
    goal: Integers
    first_out: Integers
    out_heads: Integers
    out_weights: Integers
    first_in: Integers
    in_tails: Integers
    in_weights: Integers
    in_turns: Integers  # which of its tail's edges this is
    table: list[Configuration]
    marks: Integers
    queue: Integers
    heap_keys: Integers
    heap_items: Integers
    version_places: Integers
    version_values: Integers
    version_times: Integers
    version_earlier: Integers
    version_marks: Integers
    row_places: Integers
    row_lengths: Integers
    row_values: Integers
    row_slots: Integers
    row_times: Integers


def cost(control: Control, level: int) -> int:
    """What a position at this level takes from the budget."""
    if level <= control.soft:
        return 0
    return level - control.soft if control.summed else 1


def before(control: Control, level: int, needed: int) -> int:
    """The budget needed to arrive at a level, if `needed` must be left afterwards."""
    if control.consecutive and level <= control.soft:
        return 0 if needed < control.lost else control.lost
    return min(needed + cost(control, level), control.lost)


def successor(board: Board, level: int, slot: int) -> int:
    """The configuration after an edge, or NONE if it leaves the bounds."""
    arrival, width = level + board.out_weights[slot], board.control[0].width
    return board.out_heads[slot] * width + arrival if 0 <= arrival < width else NONE


def enqueue(board: Board, item: int) -> None:
    control = board.control[0]
    at = control.first + control.queued
    board.queue[at if at < len(board.queue) else at - len(board.queue)] = item
    control.queued += 1


def dequeue(board: Board) -> int:
    control = board.control[0]
    item = board.queue[control.first]
    control.first = control.first + 1 if control.first + 1 < len(board.queue) else 0
    control.queued -= 1
    return item


def record(board: Board, place: int) -> None:
    """Add a configuration's value to its history. Version 0 stands for none."""
    control, at = board.control[0], board.table[place]
    control.versions += 1
    version = control.versions
    board.version_places[version], board.version_values[version] = place, at.value
    board.version_times[version], board.version_earlier[version] = control.time, at.time
    at.time = version


def is_cramped(board: Board) -> bool:
    """Whether a list must grow before the next step."""
    control = board.control[0]
    return (
        control.heap + control.room > len(board.heap_keys)
        or (control.history and control.versions + control.room > len(board.version_places))
        or control.rows + 1 > len(board.row_places)
    )
