"""Run a grid of games, parameters, engines and seeds, and keep a row for each task."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from smtenergy import limits
from smtenergy.formats.common.writing import write_whole
from smtenergy.formats.loading import file_name, naming
from smtenergy.lab.experiment.results import Results, expect_pair
from smtenergy.lab.experiment.rows import Row, by_engine, identity, open_log, settles
from smtenergy.lab.experiment.spec import Task, parse, read_tasks
from smtenergy.lab.experiment.supervise import lost_row, rehearse, run_task
from smtenergy.lab.experiment.tables import as_csv
from smtenergy.lab.folders import make_folder
from smtenergy.lab.workers.pool import Pool, expect_place, open_pool
from smtenergy.model.errors import InputError, quote
from smtenergy.reports.pictures.file_types import PICTURES


def experiment(
    spec: str | PathLike[str] | Mapping[str, Any],
    out: str | PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    plots: str = "svg",
    scatter: Sequence[str] | None = None,
) -> Results:
    """Run the tasks of `spec`, a TOML file or its content, that `out` has no row for yet.

    The folder `out` gets the rows, the summary and the plots. For study.toml it defaults to
    study-results. `plots` is their format, and `scatter` names the two engines of the scatter plot.
    Tasks run on `jobs` local workers (by default, one a core), or on the Dask cluster at
    `scheduler`. docs/experiments.md describes the spec and the rows.

    >>> import tempfile
    >>> spec = {"engines": ["explicit"], "games": [{"family": "ladder", "W": [4, 8]}]}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [(row["parameters"], row["winner"]) for row in experiment(spec, folder, jobs=1).rows]
    [({'W': 4}, 1), ({'W': 8}, 1)]
    """
    expect_place(jobs, scheduler)
    if plots not in PICTURES:
        raise InputError(f"plots: {quote(plots)} is not svg, png or pdf")
    name = None if isinstance(spec, Mapping) else file_name(spec)
    with _blaming(name):
        listed = read_tasks(parse(name) if name else spec, Path(name or "").parent)
    tasks = {identity(task.heading()): task for task in listed}
    names = list(by_engine(task.heading() for task in listed))
    if scatter is not None:
        expect_pair(scatter, names)
    stem = Path(name).stem if name and name != "-" else "experiment"
    folder = make_folder(f"{stem}-results" if out is None else out)
    with open_log(folder / "results.jsonl") as log:
        missing = [
            task
            for key, task in tasks.items()
            if key not in log.rows or not settles(log.rows[key], task.timeout, task.memory)
        ]
        if missing:
            with open_pool(jobs, scheduler) as pool:
                before = len(tasks) - len(missing)
                for done, row in enumerate(_rows(pool, missing, name), before + 1):
                    log.append(row)
                    limits.report(f"experiment: {done:,} of {len(tasks):,} tasks")
        results = Results(tuple(log.rows[key] for key in tasks), len(missing), folder)
        write_whole(folder / "results.csv", as_csv(results.rows))
        write_whole(folder / "summary.txt", f"{results}\n")
        write_whole(folder / "summary.tex", results.to_latex())
        limits.report("experiment: drawing")
        results.cactus(folder / f"cactus.{plots}")
        if len(names) > 1:
            first, second = scatter or (None, None)
            results.scatter(first, second, folder / f"scatter.{plots}")
    return results


def _blaming(name: str | None) -> AbstractContextManager[None]:
    return nullcontext() if name is None else naming(name)


def _rows(pool: Pool, tasks: list[Task], name: str | None) -> Iterator[Row]:
    with _blaming(name):
        for _ in pool.as_finished(rehearse, _rehearsals(tasks), lost_row):
            limits.report("experiment: checking the games and the settings")
        yield from pool.as_finished(run_task, tasks, lost_row)


def _rehearsals(tasks: list[Task]) -> list[Task]:
    """Enough tasks to try each game and each setting once, so that a typo never waits for hours."""
    games: dict[object, Task] = {}
    settings: dict[object, Task] = {}
    for task in tasks:
        heading = task.heading()
        bare = replace(task, engine="auto", settings={}, entrant=None)
        games.setdefault(identity(heading, ("family", "file", "parameters")), bare)
        if task.settings:
            settings.setdefault((identity(heading, ("engine", "settings")), task.point.place), task)
    return [*games.values(), *settings.values()]
