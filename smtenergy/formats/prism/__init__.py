"""PRISM's `mdp` and `smg` models, built by stormpy. Probabilistic branches are left to chance."""

import json
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from smtenergy import limits
from smtenergy.backends.processes import ending, guarded
from smtenergy.formats.common.protocol import Reading, Request
from smtenergy.model.actions import Outcomes, arena_of
from smtenergy.model.errors import InputError, printable, quote, suggest
from smtenergy.model.numbers import Array, column

_CONSTANT = re.compile(r"\s*[A-Za-z_]\w*\s*=\s*[\w.+/-]+\s*", re.ASCII)


def read(text: str, request: Request) -> Reading:
    model, source = _build(text, request.const or ()), re.sub(r"//.*", "", text)
    variables = sorted(model["variables"], key=_declaration_order(source).__getitem__)
    values = ([f"{name}={value}" for value in model["variables"][name]] for name in variables)
    states = list(map(",".join, zip(*values, strict=True))) or ["state"]
    labels, sizes = model["labels"], model["sizes"]
    if len(labels["init"]) != 1 and "initial" not in request.question:
        raise InputError(f"the model has {len(labels['init']):,} initial states; give --initial")

    sources = np.repeat(np.arange(len(states)), np.diff([*model["choices"], len(sizes)]))
    names = np.full(len(sizes), None)
    for name, choices in model["actions"].items():
        names[choices] = name
    weights = _weights(model["rewards"], sources, states, request)
    choice = np.repeat(np.arange(len(sizes)), sizes)
    heads = np.array(model["heads"], int)
    real = ~np.isin(sources, labels.get("deadlock", []))[choice]  # Storm gives a dead end a loop
    real &= heads >= 0  # a branch of probability 0 is none
    choice = choice[real]
    rows = Outcomes(sources[choice], heads[real], weights[choice], choice, names[choice])
    arena = arena_of(states, _owners(model["players"], source, len(states), request), rows, True)
    groups = {label: [states[q] for q in members] for label, members in labels.items()}
    return Reading(arena, {"initial": states[min(labels["init"], default=0)]}, groups=groups)


def _build(text: str, constants: tuple[str, ...]) -> dict[str, Any]:
    if find_spec("stormpy") is None:
        raise InputError("a PRISM model needs stormpy: in a clone, run pip install '.[prism]'")
    for constant in constants:
        if not all(map(_CONSTANT.fullmatch, constant.split(","))):
            raise InputError(f"const: expected NAME=VALUE, found {quote(constant)}")
    with tempfile.TemporaryDirectory(prefix="smtenergy-") as folder:
        model, out = Path(folder, "model"), Path(folder, "out")
        model.write_text(text, "utf-8", "replace")
        program = [sys.executable, "-P", str(Path(__file__).with_name("storm.py"))]
        arguments = [str(model), ",".join(constants), str(out), str(limits.memory())]
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        with guarded(program + arguments, folder, **streams) as child:
            status = child.wait()
        if status:
            raise InputError(f"Storm could not build the model ({ending(status)})")
        answer: dict[str, Any] = json.loads(out.read_text("utf-8"))
    if "error" in answer:
        cause = " ".join(answer["error"].replace(str(model), "the file").split())
        raise InputError(printable(cause if len(cause) < 300 else f"{cause[:300]}…"))
    return answer


def _declaration_order(source: str) -> dict[str, tuple[int, int]]:
    """Where each name is declared. A renamed module's variables keep the order of the original."""
    order: dict[str, tuple[int, int]] = defaultdict(lambda: (len(source), 0))
    for match in re.finditer(r"(\w+)\s*:\s*(?:\[|bool\b|int\b)", source):
        order.setdefault(match[1], (match.start(), 0))
    for match in re.finditer(r"\bmodule\s+\w+\s*=\s*\w+\s*\[([^][]*)\]", source):
        for old, new in re.findall(r"(\w+)\s*=\s*(\w+)", match[1]):
            order.setdefault(new, (match.start(), order[old][0]))
    return order


def _weights(rewards: dict[str, Any], sources: Array, states: list[str], request: Request) -> Array:
    """For each choice, the reward of its state plus that of its action."""
    name, known = request.weight, ", ".join(map(quote, sorted(rewards)))
    if name is None and not rewards:
        request.notes.append("the model has no rewards, so every weight is 0")
        return np.zeros(len(sources), int)
    if name is None:
        name = min(rewards)
        if len(rewards) > 1:
            request.notes.append(
                f"the weights are the rewards {quote(name)}; --weight picks from {known}"
            )
    if name not in rewards:
        raise InputError(
            f"weight: the model has no rewards {quote(name)}; it has {known or 'none'}"
        )
    if rewards[name]["transition"]:
        raise InputError(f"weight: {quote(name)} has transition rewards, which are not read")
    by_state = rewards[name]["state"] or ["0"] * len(states)
    by_action = rewards[name]["action"] or ["0"] * len(sources)
    pairs = list(zip(map(by_state.__getitem__, sources.tolist()), by_action, strict=True))
    distinct = list(dict.fromkeys(pairs))
    totals = [Fraction(state) + Fraction(action) for state, action in distinct]
    steps = request.scaling.apply(totals, lambda i: states[sources[pairs.index(distinct[i])]])
    return column(list(map(dict(zip(distinct, steps, strict=True)).__getitem__, pairs)))


def _owners(movers: list[int] | None, source: str, size: int, request: Request) -> Array:
    if movers is None:
        if request.ours is not None:
            raise InputError("ours: an mdp has one player, and only an smg has players to name")
        return np.ones(size, int)
    players = re.findall(r"\bplayer\s+(\w+)", source)  # Storm numbers them in this order
    ours = players[:1] if request.ours is None else request.ours
    if request.ours is None and len(players) > 1:
        request.notes.append(f"Player 1 is {players[0]}; --ours picks from {', '.join(players)}")
    for name in ours:
        if name not in players:
            hint = suggest(name, players) or f"; it has {', '.join(players)}"
            raise InputError(f"ours: the model has no player {quote(name)}{hint}")
    his = {number for number, name in enumerate(players) if name not in ours}
    return np.array([1 + (mover in his) for mover in movers])
