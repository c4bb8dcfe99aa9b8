"""Small random edits of games and of certificates."""

import copy

import smtenergy as se
from smtenergy.certificates.kinds import Run
from smtenergy.certificates.reduction import reduce
from smtenergy.strategies.playout import playout


def edit_game(game, rng):
    """A neighbour of the game with the same states, kind of bound and objective."""
    while True:
        keys = game.to_dict()
        names = keys["states"] = list(game.arena.labels)
        keys["credit"], keys["lower"] = game.credit, game.bounds.lower
        edges, choice = keys["edges"], rng.randrange(8)
        if choice < 2 and edges:
            rng.choice(edges)[2] += rng.choice([-2, -1, 1, 2])
        elif choice == 2 and edges:
            rng.choice(edges)[rng.randrange(2)] = rng.choice(names)
        elif choice == 3:
            edges.append([rng.choice(names), rng.choice(names), rng.randint(-3, 3)])
        elif choice == 4 and game.players == 2:
            key = "chance" if game.has_chance and rng.random() < 0.5 else "player2"
            keys[key] = sorted(set(keys.get(key, ())) ^ {rng.choice(names)})
        elif choice == 5:
            keys["initial"] = rng.choice(names)
        elif choice == 6 and game.objective in ("buchi", "reach-survive"):
            keys["targets"] = sorted(set(keys["targets"]) ^ {rng.choice(names)})
        else:
            key = rng.choice([key for key in keys if type(keys[key]) is int and key != "version"])
            keys[key] += rng.choice([-1, 1])
        try:
            return se.Game.from_dict(keys)
        except se.InputError:
            continue


def tamper(document, game, rng):
    """The content of a certificate file after one edit. It is still well formed."""
    forged, game = copy.deepcopy(document), reduce(game).game
    if forged["kind"] == "run":
        _tamper_run(forged["segments"], game, rng)
        return forged
    if forged["kind"] == "layers":
        groups = forged["layers"]
        at = rng.randint(0, len(groups))
        if rng.random() < 0.2 or not groups:
            groups.insert(at, copy.deepcopy(rng.choice([[], *groups])))
        elif rng.random() < 0.2:
            groups[at : at + 2] = [[row for group in groups[at : at + 2] for row in group]]
        _tamper_claims(rng.choice(groups), forged["kind"], game, rng)
    elif forged["kind"] == "regions" and rng.random() < 0.05:
        forged["step"] += rng.choice([-1, 1])
    else:
        _tamper_claims(forged["claims"], forged["kind"], game, rng)
    return forged


def _tamper_run(segments, game, rng):
    edge = rng.randrange(len(game.arena.edges) + 1)
    if not segments or rng.random() < 0.2:
        segments.insert(rng.randint(0, len(segments)), {"edges": [edge], "repeat": 1})
        return
    segment = rng.choice(segments)
    if rng.random() < 0.6:
        segment["repeat"] = rng.choice([None, 1, 2, 3, 5, 7, 10**20])
    else:
        at = rng.randint(0, len(segment["edges"]))
        segment["edges"][at : at + rng.randrange(2)] = [edge] * rng.randrange(2)


def _tamper_claims(rows, kind, game, rng):
    choice = rng.random()
    if choice < 0.3 or not rows:
        rows.insert(rng.randint(0, len(rows)), random_claim(kind, game, rng))
    elif choice < 0.4:
        rows.pop(rng.randrange(len(rows)))
    elif choice < 0.5:
        rng.shuffle(rows)
    else:
        row = rng.choice(rows)
        at = rng.randrange(1, len(row))
        row[at] = rng.randint(0, 3) if row[at] is None else row[at] + rng.choice([-2, -1, 1, 2])


def random_claim(kind, game, rng, state=None):
    bounds = game.with_upper().bounds
    state = rng.randrange(len(game.arena.states)) if state is None else state
    edge = rng.choice(game.arena.outgoing[state] or [None])
    top = bounds.lower + 6 if bounds.top is None else bounds.top
    low, high = sorted(
        rng.choice([bounds.lower, top, rng.randint(bounds.lower, top)]) for _ in "lh"
    )
    label = game.arena.labels[state]
    if kind == "regions":
        return [label, low, high, rng.randint(0, bounds.budget), edge, rng.randrange(4)]
    return [label, rng.choice([low, high, high + 1, None if kind == "thresholds" else low]), edge]


def certificates_of(game):
    """What the engines make for the game, and for one player who wins, also a run."""
    engines = ["auto"] if game.bounds.monotone else ["auto", "explicit"]
    results = [se.solve(game, engine) for engine in engines]
    found = [result.certificate for result in results]
    if game.players == 1 and results[0].winner == 1:
        found.append(Run(1, playout(se.solve(reduce(game).game).strategy).segments))
    return found


def accepts(game, certificate):
    try:
        se.check(game, certificate)
    except se.InvalidCertificate:
        return False
    return True
