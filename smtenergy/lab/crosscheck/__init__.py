"""Compare the engines, and a user's own solvers, on given games or on sharp random ones."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain
from os import PathLike
from typing import Any, TypeAlias

from smtenergy.engines import table
from smtenergy.formats.loading import load
from smtenergy.lab.crosscheck.batches import Batch
from smtenergy.lab.crosscheck.campaign import Campaign, Ration
from smtenergy.lab.crosscheck.kinds import CELLS, Cell, chosen_cells
from smtenergy.lab.crosscheck.random_games import random_game
from smtenergy.lab.crosscheck.report import Report
from smtenergy.lab.folders import make_folder
from smtenergy.lab.solvers import LONG, SHORT, Solver, enlist
from smtenergy.lab.workers.pool import Pool, expect_place, open_pool, positive_seconds
from smtenergy.model.errors import InputError, Unsupported, quote
from smtenergy.model.game import Game, expect_game
from smtenergy.model.numbers import integer

Source: TypeAlias = Game | str | PathLike[str]
Outside: TypeAlias = str | Callable[[Game], object]
_BATCH = 50


def crosscheck(
    games: Source | Iterable[Source] | Mapping[str, Source] = (),
    *,
    random: int = 0,
    seed: int = 0,
    bounds: str | Iterable[str] | None = None,
    objective: str | Iterable[str] | None = None,
    players: int | None = None,
    opponent: str | None = None,
    helpers: bool | str | None = None,
    engines: Outside | Iterable[Outside] | None = None,
    external: Outside | Iterable[Outside] = (),
    timeout: float | None = None,
    budget: float | None = None,
    out: str | PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Report:
    """Put games to every engine that applies, check every certificate, and shrink disagreements.

    `games` are games or their files. `random` adds so many sharp random games, of the kinds that
    `bounds`, `objective`, `players`, `opponent` and `helpers` choose. `external` adds commands, or
    callables that take a game and return 1, 2, None or a dict with `winner` and `credits`.
    `timeout` is for one solver on one game, and `budget` for one solver-backed engine on all games.
    Disagreements are saved in the folder `out`.

    It all runs in this process, unless `jobs` asks for local workers or `scheduler` for a cluster.

    >>> report = crosscheck(random=20, bounds="weak", engines="explicit", external=lambda game: 1)
    >>> report.findings[0].reason
    'callable says that Player 1 wins, but a checked certificate shows that Player 2 does'
    """
    random, seed = integer(random, "random"), integer(seed, "seed")
    if random < 0:
        raise InputError(f"random: {quote(random)} is negative")
    cells = chosen_cells(
        bounds=bounds, objective=objective, players=players, opponent=opponent, helpers=helpers
    )
    if not random and cells != CELLS:
        raise InputError(
            "random: the kinds of game that are given narrow random games; ask for some"
        )
    expect_place(jobs, scheduler)
    limit = None if timeout is None else positive_seconds(timeout, "timeout")
    allowed = 0 if budget is None else positive_seconds(budget, "budget")
    chosen = list(table.ENGINES) if engines is None else _several(engines)
    solvers = tuple(enlist(chosen, _several(external), limit or LONG))
    given = _load(games)
    if not random and not given:
        raise InputError("there is nothing to check: give games, or a number of random ones")
    if not solvers:
        raise InputError("engines: there is no engine and no external solver to check")
    if engines is not None:
        _expect_work(solvers, [game for _, game in given], cells if random else ())
    folder = None if out is None else make_folder(out)
    ways = Counter(solver.engine for solver in solvers)
    shares = {s.name: allowed / ways[s.engine] for s in solvers if allowed and s.solver_backed}
    hurried = tuple(s if s.outside or limit else replace(s, seconds=SHORT) for s in solvers)
    here = jobs is None and scheduler is None

    def batches() -> Iterator[tuple[str | None, Batch]]:
        for number, (name, game) in enumerate(given):
            sent = game if here else _by_labels(game)
            yield name, Batch(solvers, (), seed, range(number, number + 1), sent)
        size = min(_BATCH, 1 + random // 40)
        for first in range(1, random + 1, size):
            yield None, Batch(hurried, cells, seed, range(first, min(first + size, random + 1)))

    with nullcontext(Pool(_now, Future.result, 1)) if here else open_pool(jobs, scheduler) as pool:
        ration = Ration(shares, len(given) + random)
        required = [
            s.name for s in solvers if s.outside or (engines is not None and s.name == s.engine)
        ]
        return Campaign(pool, solvers, ration, folder, required).run(batches())


def _now(job: Callable[[Any, Any], Any], task: Any) -> "Future[Any]":
    """Run a job in this thread, with no worker."""
    future: Future[Any] = Future()
    future.set_result(job(None, task))
    return future


def _by_labels(game: Game) -> Game:
    """A worker may not know the classes of the user's states."""
    return game if game.arena.labels is game.arena.states else Game.from_dict(game.to_dict())


def _several(value: Any) -> list[Any]:
    """One thing, or any number of them."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _load(games: Any) -> list[tuple[str, Game]]:
    """Each game, with what the report calls it."""
    games = [games] if isinstance(games, Game) else games
    if isinstance(games, Mapping):
        if "edges" in games:
            expect_game(games)
        named = [(str(name), game) for name, game in games.items()]
    else:
        named = [
            (os.fspath(game) if isinstance(game, str | PathLike) else f"game {i}", game)
            for i, game in enumerate(_several(games), 1)
        ]
    return [
        (name, expect_game(load(game) if isinstance(game, str | PathLike) else game))
        for name, game in named
    ]


def _expect_work(solvers: Sequence[Solver], given: list[Game], cells: Sequence[Cell]) -> None:
    """An engine that was asked for by name must not pass by having nothing to do."""
    for solver in solvers:
        drawn = (random_game(cells, 0, number) for number in range(1, len(cells) + 1))
        if not any(map(solver.applies, chain(given, drawn))):
            takes = table.ENGINES[solver.engine].games
            raise Unsupported(f"{solver.name} applies to none of these games (it takes {takes})")
