"""The memory of the levels kernel, and what a position does to the budget."""

from typing import NamedTuple

from smtenergy.kernels.machine import Flag, Index, Integers, Wide

RESET, SEED, SPREAD, CLEAR, STAMP, FOLLOW, EMIT, DONE = range(8)
ALL, FREE, PAID = range(3)
NONE = -1
QUEUED, CLAIMED = 1, 2


class Configuration:
    """Level l of state q is at position q * width + l."""

    value: Wide
    time: Index  # when it took that value; with a history, the position there of its last version
    watch: Index  # the holder's edge that keeps the value as it is, counted from the first


class Control:
    """The question, the stage in progress, and the lengths of the lists."""

    reach: Flag
    summed: Flag
    consecutive: Flag
    history: Flag  # keep old values: under `consecutive` the player who must progress needs them
    keeps: Flag  # RESET saves the values as floors
    forgets: Flag  # RESET also wipes the times
    falling: Flag
    holds: Flag  # SEED starts from the targets
    recomputes: Flag  # SEED starts from each value that is out of date
    stamps: Flag  # each change gets a time of its own
    changed: Flag
    ranked: Flag  # the winner must progress
    whole: Flag  # claim all that the winner wins, and not only what the start can reach
    width: Wide
    soft: Wide
    lost: Wide  # the value where Player 1 loses
    start: Wide
    room: Wide  # that one step can need in a list
    stage: Wide
    steps: Wide  # left in this call
    scope: Wide  # the levels that the stage may change
    blank: Wide  # the value that RESET gives them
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
    targets: Integers
    helpers: Integers
    free_to: Integers  # by state, its highest free level
    first_out: Integers
    out_heads: Integers
    out_weights: Integers
    first_in: Integers
    in_tails: Integers
    in_weights: Integers
    in_turns: Integers  # which of its tail's edges this is
    table: list[Configuration]
    floors: Integers  # by configuration, its value before the last RESET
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


def lowest(board: Board, state: int) -> int:
    """The lowest level of a state that is in the scope."""
    return board.free_to[state] + 1 if board.control[0].scope == PAID else 0


def highest(board: Board, state: int) -> int:
    control = board.control[0]
    return board.free_to[state] if control.scope == FREE else control.width - 1


def cost(board: Board, state: int, level: int) -> int:
    """What a position takes from the budget."""
    control = board.control[0]
    if level <= control.soft or board.helpers[state]:
        return 0
    return level - control.soft if control.summed else 1


def refills(board: Board, state: int, level: int) -> bool:
    """Whether a position restores the whole budget."""
    control = board.control[0]
    return control.consecutive and level <= control.soft and not board.helpers[state]


def before(board: Board, state: int, level: int, needed: int) -> int:
    """The budget needed to arrive at a position, if `needed` must be left afterwards."""
    lost = board.control[0].lost
    if refills(board, state, level):
        return 0 if needed < lost else lost
    return min(needed + cost(board, state, level), lost)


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
