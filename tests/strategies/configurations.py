"""Every configuration of a small game, and who wins it, from the rules as the docs give them."""

from itertools import product


class Configurations:
    """A configuration is (state, level, budget, visited). A lower bound alone gets a high cap."""

    def __init__(self, game):
        self.game, arena, bounds = game, game.arena, game.bounds
        self.top = bounds.top
        if self.top is None:
            drops = (max([0, *(-arena.arcs[e].weight for e in out)]) for out in arena.outgoing)
            self.top = max(game.credit, bounds.lower + 2 * sum(drops) + 2)
        self.owners, self.chance = arena.owners.tolist(), arena.chance.tolist()
        self.marked, self.helpers = game.marked.tolist(), arena.helpers.tolist()
        visits = (False, True) if game.objective == "reach-survive" else (False,)
        self.all = [
            (state, level, budget, visited)
            for state, level in product(range(len(arena.states)), range(bounds.lower, self.top + 1))
            for budget, visited in product(self._budgets(level), visits)
        ]
        self.moves = {
            at: {edge: self.after(at, edge) for edge in arena.outgoing[at[0]]} for at in self.all
        }

    def _budgets(self, level):
        """What can be left at a level, once that level is paid for."""
        bounds = self.game.bounds
        excess = 0 if bounds.soft is None else max(0, level - bounds.soft)
        if bounds.measure == "consecutive" and not excess:
            return [bounds.budget]
        return range(bounds.budget + 1 - (excess if bounds.measure == "sum" else excess > 0))

    def after(self, at, edge):
        """None if the edge breaks the bounds."""
        (state, level, budget, visited), bounds = at, self.game.bounds
        _, head, weight = self.game.arena.arcs[edge]
        level = min(level + weight, self.top) if bounds.monotone else level + weight
        if bounds.soft is not None and not self.helpers[head]:
            excess = max(0, level - bounds.soft)
            budget -= excess if bounds.measure == "sum" else excess > 0
            budget = bounds.budget if bounds.measure == "consecutive" and not excess else budget
        if not bounds.lower <= level <= self.top or budget < 0:
            return None
        visited |= self.game.objective == "reach-survive" and self.marked[state]
        return head, level, budget, visited

    def ends(self, at):
        return self.game.objective == "reach" and self.marked[at[0]]

    def pleases(self, at):
        """Whether she has won a play that is at such a configuration infinitely often."""
        objective = self.game.objective
        return objective == "survive" or (
            at[3] if objective == "reach-survive" else self.marked[at[0]]
        )

    def winning(self):
        """The greatest set that she can stay in, and in which she can always be pleased again."""
        safe = set(self.all)
        while True:
            good = {at for at in safe if self.pleases(at) and self._forces(at, safe, safe)}
            while more := {at for at in safe - good if self._forces(at, safe, good)}:
                good |= more
            if good == safe:
                return safe
            safe = good

    def _forces(self, at, safe, good):
        ahead = self.moves[at].values()
        if self.ends(at):
            return True
        if self.owners[at[0]] == 1:
            return any(there in good for there in ahead)
        some = any if self.chance[at[0]] else all
        return bool(ahead) and safe.issuperset(ahead) and some(there in good for there in ahead)

    def is_hers(self, at):
        """Whether a controller has to name an edge here."""
        forced = self.helpers[at[0]] and len(self.moves[at]) == 1
        return self.owners[at[0]] == 1 and not self.ends(at) and not forced

    def judge(self, winning, choices):
        """With these edges she wins from all of `winning`, and claims no other."""
        assert {at for at, edge in choices.items() if edge is not None} == set(
            filter(self.is_hers, winning)
        )
        ahead = {
            at: [self.moves[at][choices[at]]] if self.is_hers(at) else list(self.moves[at].values())
            for at in winning
            if not self.ends(at)
        }
        assert all(winning.issuperset(theres) for theres in ahead.values())
        # What is left is where the opponent can keep her from being pleased, whatever chance does.
        trap = {at for at in ahead if not self.pleases(at)}
        while leaks := {
            at
            for at in trap
            if not (all if self.chance[at[0]] else any)(there in trap for there in ahead[at])
        }:
            trap -= leaks
        assert not trap
