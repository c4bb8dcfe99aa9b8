"""A controller: Player 1's strategy for every configuration that she wins, as a checked table."""

from smtenergy import limits
from smtenergy.analysis.regions import open_ended, prove_region
from smtenergy.certificates.kinds import Regions
from smtenergy.certificates.reduction import reduce
from smtenergy.model.collector import bulk_work
from smtenergy.model.errors import Disagreement, InvalidCertificate, LimitReached
from smtenergy.model.game import Game, expect_game
from smtenergy.strategies.controller import Controller, tabulate
from smtenergy.strategies.long_ranges import lengthened
from smtenergy.strategies.strategy import Strategy


@bulk_work()
def controller(game: Game, timeout: float | None = None) -> Controller:
    """What Player 1 does at every state and level that she wins, whatever the initial ones are.

    Raises `LimitReached` past a limit on time or size.

    >>> edges = [["a", "a", 2, "fill"], ["a", "a", -3, "drain"]]
    >>> table = controller(Game.from_dict({"initial": "a", "upper": 4, "edges": edges}))
    >>> [(row.low, row.high, row.action) for row in table.rows]
    [(0, 2, 'fill'), (3, 4, 'drain')]
    >>> table.action("a", 4), table.edge("a", 4), table.edge("a", 5)
    ('drain', 1, None)
    """
    game, deadline = expect_game(game), limits.Deadline.after(timeout)
    deadline.check()
    try:
        # The derived game of `reach-survive` has the configurations after a visit as starts too.
        proof = prove_region(reduce(game.plain()).game, 1, deadline)
        if proof is None:
            return Controller(game, {}, wins=False)
        limits.report("making the table")
        strategy = Strategy(proof.game, proof.certificate, deadline.check)
        if isinstance(proof.certificate, Regions):
            longer = lengthened(proof.game, strategy._claims, deadline.check)
            if longer is not None:
                strategy = Strategy(proof.game, longer, deadline.check)
        open_from = None if game.bounds.monotone else open_ended(game)[1]
        return tabulate(game, strategy, open_from, deadline.check)
    except InvalidCertificate as fault:
        raise Disagreement(f"the checker rejects the table of the controller: {fault}") from None
    except MemoryError:
        raise LimitReached("out of memory") from None
