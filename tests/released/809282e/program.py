"""A user's program, written against release 809282e. It must run in every later one: never edit it.

It uses every public name, command and flag, in an empty folder, and prints what it learnt as JSON.
answers.json is what it printed under that release, and files/ is what it wrote.
"""

import contextlib
import copy
import inspect
import io
import json
import re
import shlex
from pathlib import Path

import smtenergy as se
from smtenergy.cli.main import main  # what the command runs, without a process for each line

NAMES = """Arena Bounds Certificate Disagreement Game InputError InvalidCertificate LimitReached
Result Unsupported capacity check credits crosscheck draw encode experiment from_networkx generate
load load_certificate minimize reach_to_survive save solve survive_to_reach to_networkx
universal_cycles winning_strategies"""
COMMANDS = """solve check credits capacity minimize draw convert encode generate crosscheck
experiment engines"""
UNSTABLE = {"note", "stats", "reason", "method", "seconds", "check_seconds", "check", "peak_memory"}
UNSTABLE |= {"versions", "certifier"}
learnt = {}


def stable(value):
    """What the docs promise to keep: the keys, and the values of all but a few."""
    if isinstance(value, dict):
        return {str(k): None if k in UNSTABLE else stable(v) for k, v in value.items()}
    return [stable(part) for part in value] if isinstance(value, list | tuple) else value


def command(line, parse=True):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        status = main(shlex.split(line))
    printed = json.loads(out.getvalue()) if parse and "--json" in line else None
    learnt[line] = {"status": status, "printed": stable(printed)}
    return out.getvalue()


def raised(call):
    kinds = (se.InputError, se.Unsupported, se.InvalidCertificate, se.LimitReached)
    try:
        call()
    except kinds as error:
        return [kind.__name__ for kind in kinds if isinstance(error, kind)]
    return None


def library():
    for name in NAMES.split():
        if name.islower() or not issubclass(getattr(se, name), Exception):
            parameters = inspect.signature(getattr(se, name)).parameters.values()
            learnt[f"se.{name}"] = {
                p.name: p.kind == p.KEYWORD_ONLY or i
                for i, p in enumerate(parameters)
                if p.kind != p.VAR_KEYWORD and (name != "Result" or p.name == "game")
            }
    roads = [
        ("depot", "depot", 3),
        ("depot", "hill", -4),
        ("hill", "town", -2),
        ("hill", "town", -5),
    ]
    arena = se.Arena(roads, player2=["hill"], states=["depot"])
    van = se.Game(arena, "depot", targets=["town"], bounds=se.Bounds.LW(0, 10), credit=1)
    lone = se.Game(se.Arena(roads), "depot", targets=["town"], bounds=se.Bounds(weak=7))
    tank = lone.replace(soft=3, upper=9, violations=2, measure="count")
    idle = van.replace(objective="survive", targets=None)
    source, target, weight = arena.edges[1]
    learnt["arena"] = [
        arena.states,
        arena.owner("hill"),
        source,
        target,
        weight,
        arena.edges[0].weight,
    ]
    learnt["game"] = [
        van.initial,
        van.targets,
        van.objective,
        van.credit,
        van.players,
        van.to_dict(),
    ]
    bounds = se.Bounds.L(1), se.Bounds.LU(0, 2), se.Bounds.LSU(0, 1, 2, violations=3, measure="sum")
    keys = ("kind", "lower", "upper", "weak", "soft", "violations", "measure")
    learnt["bounds"] = [[getattr(one, key) for key in keys] for one in bounds]
    assert se.Game.from_dict(van.to_dict()) == van == se.from_networkx(se.to_networkx(van))

    games = {
        "layers-1": (van, "credit"),
        "thresholds-2": (van.replace(weak=8), "credit"),
        "thresholds-1": (idle, "invariant"),
        "layers-2": (idle.replace(initial="hill"), "credit"),
        "regions-1": (tank, "levels"),
        "regions-2": (tank.replace(violations=0), "explicit"),
        "run-1": (lone, "path-smt"),
    }
    for title, (game, engine) in games.items():
        result = se.solve(game, engine, 120)
        assert isinstance(result, se.Result) and result.game == game
        se.save(game, f"{title}.game.json")
        se.save(result.certificate, f"{title}.json")
        stored = se.load_certificate(f"{title}.json")
        assert stored == se.Certificate.from_dict(result.certificate.to_dict())
        checked = se.check(game, stored, timeout=120)
        learnt[title] = stable(
            [result.to_dict(), stored.winner, checked.to_dict(), checked.strategy.player]
        )
    play = se.solve(van).strategy.start()
    learnt["play"] = [play.state, play.level, play.budget, play.turn, play.moves(), play.winner]
    while play.winner is None:
        fork = copy.copy(play)
        assert fork.move(fork.choice() if play.turn == 1 else 3) == play.move(
            3 if play.turn == 2 else None
        )
    learnt["played"] = [play.state, play.winner]

    credits = se.credits(van.replace(upper=10), timeout=120)
    learnt["credits"] = [
        dict(se.credits(van)),
        credits.ranges("hill"),
        credits.step,
        credits.to_dict(),
    ]
    battery, best = se.capacity(van, "auto", 120), se.minimize(tank, engine="levels", timeout=120)
    learnt["capacity"] = [battery.to_dict(), battery.weak, battery.win.winner, battery.loss.winner]
    learnt["minimize"] = [best.to_dict(), best.frontier[0].upper, len(best.wins), len(best.losses)]
    learnt["existence"] = se.solve(
        tank.replace(upper=se.solve(tank.replace(upper=None)).upper)
    ).winner
    cycles = se.universal_cycles(lone)
    learnt["cycles"] = [
        cycles.highest,
        cycles.optimal["depot"].label,
        cycles.optimal["depot"].level,
    ]
    learnt["strategies"] = list(se.winning_strategies(van.replace(weak=8)))
    reduced = (
        se.reach_to_survive(van.replace(weak=None)),
        se.survive_to_reach(idle.replace(weak=None)),
    )
    learnt["reductions"] = [game.to_dict() for game in reduced]
    learnt["encode"] = [
        "(check-sat)" in se.encode(lone, depth=3),
        "p cnf" in se.encode(lone, "path", "dimacs", 3),
    ]
    learnt["generate"] = se.generate("bipartite", 3, states=6, weak=50).to_dict()
    report = se.crosscheck(
        [van], random=24, seed=1, engines="explicit", external=lambda g: se.solve(g).winner
    )
    learnt["crosscheck"] = [len(report.findings), dict.fromkeys(report.to_dict())]
    se.draw(van, "van.svg", run=True, seed=2, timeout=120)
    se.draw(best, "frontier.svg")
    learnt["errors"] = [
        raised(lambda: se.Bounds(weak=1.5)),
        raised(lambda: se.solve(van, "cycles")),
        raised(lambda: se.check(van.replace(weak=8), battery.win.certificate)),
        raised(lambda: se.credits(van, timeout=0)),
        issubclass(se.Disagreement, Exception) and issubclass(se.InputError, ValueError),
    ]


def commands():
    for name in COMMANDS.split():
        flags = re.findall(r"(?m)^  (?:-\w[^,\n]*, )?(--[\w-]+)", command(f"{name} --help"))
        learnt[f"flags of {name}"] = dict.fromkeys(flags, True)
    van, tank, lone = "layers-1.game.json", "regions-1.game.json", "run-1.game.json"
    for extension in ("dot", "csv", "tsv", "graphml", "nrg", "eg", "json.gz"):
        command(f"convert {van} van.{extension}")
        learnt[f"van.{extension}"] = se.load(f"van.{extension}").to_dict()
    Path("km.txt").write_text("from,to,km\na,b,1.26\nb,a,-2\n")
    Path("mine.py").write_text("print(1)\n")
    Path("study.toml").write_text(
        'version = 1\nengines = ["credit", {engine = "path-sat", solver = "glucose4"}]\n'
        'seeds = [0]\ntimeout = 120\nmemory = 4000\n[[games]]\nfamily = "ladder"\nW = [2]\n'
        f'[[games]]\nfile = "{van}"\nweak = [8, 9]\n'
    )
    question = "--initial a --target b --player2 b --objective reach --credit 20 --lower 1"
    question += " --engine credit"
    for line in (
        f"solve km.txt --from csv --weight km --scale -10 --round up {question} --json",
        f"solve {tank} --soft 4 --upper 8 --violations 5 --measure sum --engine horn --json",
        f"solve {van} --weak 8 --engine strategies --inner cycles --solver glucose4 --json",
        f"solve {lone} --weak 5 --engine path-sat --depth 30 --proof drat --certificate c.json",
        f"solve {van} --engine credit --timeout 0 --json",
        f"solve {van} --weak -1",
        f"check {van} layers-1.json --json",
        f"check {van} layers-1.json --weak 8 --timeout 120 --json",
        f"credits {tank} --json",
        f"capacity {van} --certificates battery --json",
        f"minimize {tank} --certificates pairs --plot pairs.svg --json",
        f"draw {van} -o van.html --seed 1 --engine credit",
        f"convert {van} van.out --to dot",
        f"encode {lone} --encoding path --depth 4 --format dimacs -o path.cnf",
        "generate ladder --W 6 --k 2 --seed 1 -o ladder.json",
        f"crosscheck {van} --weak 8 --engine credit --external 'python mine.py' --jobs 1 -o found",
        "crosscheck --random 4 --bounds weak --players 1 --engine explicit --budget 9 --json",
        "experiment study.toml --out study --jobs 1",
    ):
        command(line)
    listed = json.loads(command("engines --json", parse=False))["engines"]
    learnt["engines"] = {
        entry["name"]: dict.fromkeys([*entry, *entry["cells"], *entry["settings"]], True)
        for entry in listed
    }
    results = se.experiment("study.toml", "study", jobs=1)
    learnt["experiment"] = stable([results.ran, results.rows])


library()
commands()
print(json.dumps(learnt, indent=1))
