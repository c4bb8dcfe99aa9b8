"""An arena at its coordinates: the streets, the chargers, and the route of one play."""

from collections.abc import Mapping
from itertools import chain, pairwise
from math import atan2, cos, degrees, radians
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox

from smtenergy.model.arena import Arena
from smtenergy.model.game import Game
from smtenergy.model.numbers import Array
from smtenergy.reports.pictures.canvas import GREEN, INK, RED, SMALL, STRONG, Canvas, Key, Point
from smtenergy.reports.pictures.labels import quantity
from smtenergy.reports.pictures.names import short_names
from smtenergy.reports.pictures.subject import Subject
from smtenergy.reports.pictures.unrolling import Position, unroll
from smtenergy.strategies.playout import Playout

_SMALL_PAGE, _LARGE_PAGE = (470.0, 340.0), (700.0, 620.0)
_NAMED = 40
"""A map of up to so many states has all their names."""

_STREET, _LOSING = "#b9c1ca", "#f0a868"
_BETWEEN_ARROWS = 45.0
_MOST_LABELS = 60


def has_map(game: Game) -> bool:
    """Whether the start and a fair share of the states have places, and not all the same one."""
    places = game.given.places
    if places is None:
        return False
    known = _known(places)
    enough = known[game.start] and 5 * known.sum() >= (~game.given.helpers).sum()
    return bool(enough and (places[known] != places[game.start]).any())


def paint_map(canvas: Canvas, subject: Subject) -> None:
    """Draw the game's map, with the route if the subject has a play."""
    game, play = subject.given, subject.play
    arena = game.arena
    assert arena.places is not None
    placed = _known(arena.places) & ~arena.helpers
    small = int(placed.sum()) <= _NAMED
    at = _projected(_completed(arena), placed, _SMALL_PAGE if small else _LARGE_PAGE)
    ends = np.unique(np.sort(np.column_stack([arena.tails, arena.heads]), axis=1), axis=0)
    streets = at[ends][np.isfinite(at[ends]).all(axis=(1, 2))]
    canvas.lines(streets, _STREET, 1.6 if small else 0.6, zorder=1, capstyle="round")
    keys: list[Key] = []

    def mark(states: Any, text: str, marker: str, colour: str, size: float, **style: Any) -> None:
        points = [(x, y) for x, y in at[states].tolist() if np.isfinite(x)]
        canvas.marks(points, marker, colour, size, **style)
        if points and text:
            keys.append(canvas.mark_key(text, marker, colour, max(size, 5), **style))

    mark(placed & small, "", "o", INK, 4, zorder=4.5)
    if subject.credits is not None:
        lost = [q for q in np.flatnonzero(placed) if subject.credits[arena.states[q]] is None]
        mark(lost, "she loses from here at any level", "o", _LOSING, 16 if small else 2, zorder=2)
    columns = [column for column in unroll(subject.game, play).columns if column] if play else []
    route = _route(subject.game, play) if play else [game.start]
    if play and subject.result:
        keys += _paint_route(canvas, at, route, STRONG[subject.result.winner or 1])
    chargers = arena.mask(subject.game.reload, "reload")
    stops = sorted({q for q in route[:-1] if chargers[q]})
    size = 8 if small else 4.5
    mark([game.start], "start", "o", INK, 13 if small else 10, markerfacecolor="white")
    chargers[stops] = False
    mark(chargers, "charger", "s", GREEN, size, markerfacecolor="white")
    mark(stops, "charger that she uses", "s", GREEN, max(size, 7))
    targets = game.marked & (game.objective != "survive")
    mark(targets, "target", "*", GREEN, 17 if targets.sum() < 20 else 8, markeredgecolor="white")
    if play and play.ending in ("bounds", "dead end"):
        at = np.vstack([at, at[route[-2:]].mean(axis=0)])  # the level gives out on the way
        mark([-1 if play.ending == "bounds" else route[-1]], "Player 1 has lost", "X", RED, 11)
    landmarks = [game.start, *np.flatnonzero(targets)[:10].tolist(), *stops]
    named = [*landmarks, *route * small, *np.flatnonzero(placed & small).tolist()]
    texts, notes = _labels(subject, [q for q in named if placed[q]], columns, small)
    _paint_labels(canvas, {q: texts[q] for q in list(texts)[:_MOST_LABELS]}, at, streets, small)
    canvas.frame(*subject.heading, keys, [*subject.story, *notes, *subject.notes])


def _known(places: Array) -> Array:
    return np.asarray(np.isfinite(places).all(axis=1))


def _completed(arena: Arena) -> Array:
    """A helper is where its action begins. Others with no place lie among their neighbours."""
    assert arena.places is not None
    places = arena.places.copy()
    entering = arena.helpers[arena.heads]
    places[arena.heads[entering]] = places[arena.tails[entering]]
    sources, sinks = np.append(arena.tails, arena.heads), np.append(arena.heads, arena.tails)
    for _ in range(20):
        known = _known(places)
        across = known[sources] & ~known[sinks]
        if not across.any():
            break
        pairs = np.unique(np.column_stack([sources[across], sinks[across]]), axis=0)
        counts = np.bincount(pairs[:, 1], minlength=len(places))
        for axis in (0, 1):
            shares = places[pairs[:, 0], axis] / counts[pairs[:, 1]]
            places[counts > 0, axis] = np.bincount(pairs[:, 1], shares, len(places))[counts > 0]
    return places


def _projected(places: Array, placed: Array, page: Point) -> Array:
    """To points, at one scale both ways. Longitudes are narrowed as on a local map."""
    low, high = places[placed].min(axis=0), places[placed].max(axis=0)
    span, latitude = high / 2 - low / 2, low[1] / 2 + high[1] / 2  # halves cannot overflow
    on_earth = -180 <= low[0] <= high[0] <= 180 and 4 * span.max() < abs(latitude) < 85
    narrowing = (cos(radians(latitude)) if on_earth and (places[placed] % 1).any() else 1, 1)
    extent = max((span * narrowing / page).max(), 1e-300)
    points: Array = (places / 2 - low / 2) / extent * narrowing
    return points


def _route(game: Game, play: Playout) -> list[int]:
    """The states that the play comes to, with each loop taken once."""
    heads = game.arena.heads[list(chain.from_iterable(edges for edges, _ in play.segments))]
    return [game.start, *heads[~game.arena.helpers[heads]].tolist()]


def _paint_route(canvas: Canvas, at: Array, route: list[int], colour: str) -> list[Key]:
    legs = [at[[a, b]] for a, b in dict.fromkeys(pairwise(route)) if (at[a] != at[b]).any()]
    legs = [leg for leg in legs if np.isfinite(leg).all()]
    canvas.lines(legs, colour, 2.6, zorder=3, capstyle="round")
    due = _BETWEEN_ARROWS / 2
    for start, end in legs[:2000]:
        if (due := due - float(np.hypot(*(end - start)))) <= 0:
            (x, y), (dx, dy), due = 0.6 * start + 0.4 * end, end - start, _BETWEEN_ARROWS
            head = (3, 0, degrees(atan2(dy, dx)) - 90)
            canvas.line([(x, y)], colour, marker=head, markersize=11, markeredgewidth=0, zorder=3)
    return [canvas.line_key("route", colour, 2.6)] * bool(legs)


def _labels(
    subject: Subject, states: list[int], columns: list[Position], small: bool
) -> tuple[dict[int, str], list[str]]:
    """The name of each state, with the level at the first arrival there."""
    names, notes = short_names(subject.game.arena, states)
    levels = {column.state: column.level for column in reversed(columns)}
    texts, units = dict[int, str](), subject.game.scale
    for q in states:
        parts = [names[q]] * (small or not names[q].isdigit())  # a junction's number says little
        if q in levels:
            parts.append("level " * (not units.unit) + quantity(units, levels[q]))
        texts |= {q: ": ".join(parts)} if parts else {}
    return texts, notes + ["A level on the route is that of the first arrival."] * bool(levels)


def _paint_labels(
    canvas: Canvas, texts: Mapping[int, str], at: Array, streets: Array, small: bool
) -> None:
    """Each goes on the side of its state that hides the least, or nowhere if all are taken."""
    share = np.linspace(0, 1, 40)[:, None, None]
    drawn = (streets[:, 0] * share + streets[:, 1] * (1 - share)).reshape(-1, 2) if small else at
    taken = [Bbox.from_bounds(x - 4, y - 4, 8, 8) for x, y in at[list(texts)]]
    for q, text in texts.items():
        (x, y), width = at[q], canvas.width(text, SMALL) + 4
        sides = [(9, -6), (-9 - width, -6), (-width / 2, 8), (-width / 2, -20)]
        sides += [(dx, dy) for dx in (6, -6 - width) for dy in (6, -18)]
        boxes = [Bbox.from_bounds(x + dx, y + dy, width, 12) for dx, dy in sides]
        if free := [box for box in boxes if not box.count_overlaps(taken)]:
            taken.append(box := min(free, key=lambda box: box.padded(3).count_contains(drawn)))
            canvas.backed_text((box.x0 + width / 2, box.y0 + 6), text, SMALL, INK)
