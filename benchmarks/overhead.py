"""What surrounds the solving: reading a large file, and starting the command."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import smtenergy as se
from benchmarks.measure import isolated, timed
from benchmarks.tables import Setting, Table

_EXAMPLES = Path(__file__).parent.parent / "examples"


def _read(path: Path, ours: bool) -> tuple[float, float]:
    def plain() -> object:
        with path.open() as file:
            return json.load(file)

    timing = timed((lambda: se.load(path)) if ours else plain)
    return timing.seconds, timing.megabytes


def loading(setting: Setting) -> Table:
    """A JSON game with four edges a state."""
    table = Table(["Edges", "`load`, ms", "Peak, MB", "`json.load`, ms", "Peak, MB"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.json")
        for edges in 10**5 // setting.shrink, 10**6 // setting.shrink:
            se.save(se.generate("sparse", states=edges // 4, degree=4, weight=10**9), path)
            ours, plain = isolated(_read, path, True), isolated(_read, path, False)
            table.add(f"{edges:,}", 1000 * ours[0], ours[1], 1000 * plain[0], plain[1])
    return table


def _python(*arguments: object) -> float:
    command = [sys.executable, *map(str, arguments)]
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode
    return timed(
        lambda: subprocess.run(command, env=env, check=True, capture_output=True), 15
    ).seconds


def startup(_: Setting) -> Table:
    """The whole `solve` command on the paper's games."""
    table = Table(["Command", "ms"])
    floor = _python("-c", "import numpy")
    table.add('`python -c "import numpy"`', 1000 * floor)
    for name in "tank.json", "two-cycles.json", "ladder.json":
        seconds = _python("-m", "smtenergy", "solve", _EXAMPLES / name)
        table.add(f"`smtenergy solve examples/{name}`", 1000 * seconds)
    return table


SUITES = loading, startup
