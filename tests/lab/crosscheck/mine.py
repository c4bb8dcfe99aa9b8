"""A user's own solver, which shares no code with ours, with a switch for each plausible bug.

As a program: python mine.py GAME [BUG]
"""

import json
import sys


def winner(keys, bug=None):
    lower, weak, soft = keys.get("lower", 0), keys.get("weak"), keys.get("soft")
    credit, upper = keys.get("credit", lower), keys.get("upper")
    measure, allowed = keys.get("measure", "count"), keys.get("violations", 0)
    reach = keys.get("objective", "reach" if keys.get("targets") else "survive") == "reach"
    targets = keys["targets"] if reach else []
    edges = keys["edges"]
    if bug == "merges parallel edges":
        edges = list({(tail, head): (tail, head, w) for tail, head, w in edges}.values())
    if bug == "ignores the weak bound":
        weak = None
    if bug == "takes the weak bound for a strict one":
        weak, upper = None, weak
    if bug == "allows one violation too few":
        allowed = max(0, allowed - 1)
    if weak is None and upper is None and soft is None:
        weak = credit + sum(abs(w) for *_, w in edges)
    player2 = [] if bug == "lets Player 2 cooperate" else keys.get("player2", [])

    def arrive(state, level, used):
        if state in targets and bug == "does not check the last edge":
            return "won"
        level = level if weak is None else min(level, weak)
        if soft is not None and level > soft:
            used += level - soft if measure == "sum" else 1
        elif measure == "consecutive" and bug != "never ends a run of violations":
            used = 0
        if level < lower or (upper is not None and level > upper) or used > allowed:
            return "lost"
        return "won" if state in targets else (state, level, used)

    forgiven = bug == "forgives the first position" and soft is not None and credit > soft
    start = arrive(keys["initial"], credit, -1 if forgiven else 0)
    moves, pending = {"won": ["won"], "lost": ["lost"]}, [start]
    for at in pending:
        if at not in moves:
            after = [arrive(head, at[1] + w, at[2]) for tail, head, w in edges if tail == at[0]]
            moves[at] = after or [at if bug == "patches dead ends with loops" else "lost"]
            pending += after
    good, before = {"won"} if reach else set(moves) - {"lost"}, None
    while good != before:
        before = good
        good = {
            at
            for at, after in moves.items()
            if (all if at[0] in player2 else any)(there in before for there in after)
        }
    return 1 if start in good else 2


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        print(winner(json.load(file), *sys.argv[2:]))
