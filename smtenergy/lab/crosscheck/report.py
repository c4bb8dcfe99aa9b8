"""The answer to `crosscheck`."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from itertools import starmap
from pathlib import Path
from typing import Any

from smtenergy.certificates.kinds import Certificate
from smtenergy.model.errors import printable
from smtenergy.model.game import Game
from smtenergy.reports import markup
from smtenergy.reports.text.formatting import counted
from smtenergy.reports.text.tables import layout

COLUMNS = ("agreed", "unknown", "disagreed", "failed", "skipped")
_LISTED = 10
_SHOWN_EDGES = 40


@dataclass(frozen=True)
class Tally:
    """One solver's row. Each of its `games` is in one of the five columns that follow.

    `credits` counts the games on which it gave credits, and they were compared.
    """

    games: int
    agreed: int
    unknown: int
    disagreed: int
    failed: int
    skipped: int
    certified: int
    seconds: float
    credits: int = 0


@dataclass(frozen=True)
class Finding:
    """A disagreement, first seen on the game that `source` names and shrunk to `game`.

    `certificate` has been checked, and shows who wins `game`. `path` is where `game` was saved.
    """

    solver: str
    source: str
    reason: str
    game: Game
    minimal: bool
    certificate: Certificate | None
    path: Path | None = None
    replay: str | None = None

    def to_dict(self) -> dict[str, Any]:
        keys = {key: getattr(self, key) for key in ("solver", "source", "reason", "minimal")}
        return keys | {
            "game": self.game.to_dict(),
            "certificate": self.certificate and self.certificate.to_dict(),
            "path": self.path and str(self.path),
            "replay": self.replay,
        }


@dataclass(frozen=True)
class Mishap:
    """An outside solver crashed, hung or gave something other than a winner on `game`."""

    solver: str
    source: str
    reason: str
    game: Game


@dataclass(frozen=True, repr=False)
class Report:
    """Printing it gives the table.

    Each of the `games` is `agreed`, `disagreed` or `unknown`: no verdict was confirmed, or a
    user's solver gave none. `wins` counts them by their winner. `relations` gives the times that
    each was `checked` and `broken`. `required` names the solvers that were asked for by name.
    """

    games: int
    agreed: int
    unknown: int
    disagreed: int
    wins: Mapping[int, int]
    solvers: Mapping[str, Tally]
    relations: Mapping[str, Mapping[str, int]]
    findings: tuple[Finding, ...]
    failures: tuple[Mishap, ...]
    required: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether all games are agreed, and each solver that was named has a confirmed verdict."""
        idle = [name for name in self.required if not self.solvers[name].agreed]
        return self.agreed == self.games and not self.failures and not idle

    def to_dict(self) -> dict[str, Any]:
        """What `crosscheck --json` prints."""
        totals = {key: getattr(self, key) for key in ("games", "agreed", "unknown", "disagreed")}
        return totals | {
            "passed": self.passed,
            "wins": {str(player): count for player, count in self.wins.items()},
            "solvers": {name: asdict(tally) for name, tally in self.solvers.items()},
            "relations": {name: dict(counts) for name, counts in self.relations.items()},
            "findings": [finding.to_dict() for finding in self.findings],
            "failures": [
                {"solver": m.solver, "source": m.source, "reason": m.reason} for m in self.failures
            ],
        }

    def __repr__(self) -> str:
        return f"<Report: {self._totals()}>"

    def _totals(self) -> str:
        """The counts, and what each solver left unanswered."""
        parts = [
            f"{counted(self.games, 'game')}: {self.agreed:,} agreed, "
            f"{self.unknown:,} unknown, {self.disagreed:,} disagreed"
        ]
        for name, tally in self.solvers.items():
            gaps = {"failed on": tally.failed, "skipped": tally.skipped, "left open": tally.unknown}
            if said := [f"{words} {count:,}" for words, count in gaps.items() if count]:
                parts.append(f"{name} {' and '.join(said)}")
        return "; ".join(parts)

    def _tables(self) -> list[tuple[list[str], list[list[str]]]]:
        keys = ["games", *COLUMNS, "certified"]
        keys += ["credits"] * any(tally.credits for tally in self.solvers.values())
        solvers = [
            [name, *(f"{getattr(tally, key):,}" for key in keys), f"{tally.seconds:.1f}"]
            for name, tally in self.solvers.items()
        ]
        relations = [
            [name, f"{counts['checked']:,}", f"{counts['broken']:,}"]
            for name, counts in self.relations.items()
        ]
        return [
            (["solver", *keys, "seconds"], solvers),
            (["relation", "checked", "broken"], relations),
        ]

    def __str__(self) -> str:
        return "\n\n".join([*starmap(layout, self._tables()), self._words()])

    def _repr_html_(self) -> str:
        """What Jupyter shows."""
        *details, totals = self._words().splitlines()
        tables = "".join(starmap(markup.table, self._tables()))
        return f"<div>{markup.paragraph([totals], bold=0)}{tables}{markup.paragraph(details)}</div>"

    def _words(self) -> str:
        parts = [
            self._mishaps(),
            *map(_show, self.findings),
            f"{self._totals()}. Player 1 wins {self.wins[1]:,}; Player 2 wins {self.wins[2]:,}.",
        ]
        return "\n\n".join(filter(None, parts))

    def _mishaps(self) -> str:
        lines = [f"{m.solver} failed on {m.source}: {m.reason}" for m in self.failures[:_LISTED]]
        if self.failures:
            lines[1:1] = _game_lines(self.failures[0].game)
        if (total := sum(tally.failed for tally in self.solvers.values())) > _LISTED:
            lines.append(f"… and {total - _LISTED:,} more failures")
        return "\n".join(map(printable, lines))


def _game_lines(game: Game) -> list[str]:
    return [f"  {json.dumps(game.to_dict())}"] if len(game.arena.tails) <= _SHOWN_EDGES else []


def _show(finding: Finding) -> str:
    edges = len(finding.game.arena.tails)
    size = counted(edges, "edge")
    lines = [
        f"Disagreement on {finding.source}, "
        + (f"shrunk to {size}:" if finding.minimal else f"left at {size}:"),
        f"  {finding.reason}",
        *_game_lines(finding.game),
    ]
    if finding.path is not None:
        lines += [f"  saved:  {finding.path}", f"  replay: {finding.replay}"]
    return "\n".join(map(printable, lines))
