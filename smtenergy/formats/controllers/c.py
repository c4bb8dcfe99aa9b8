"""A controller as one C99 file with constant tables, no allocation and no floating point.

The user's text appears only in string literals, and never in a comment or an identifier.
"""

import re

from smtenergy.model.errors import InputError, quote
from smtenergy.strategies.controller import Controller

_INT64_MAX = 2**63 - 1

_FILE = """\
/* A controller for an energy game, written by smtenergy from a checked certificate.
 *
 * controller_edge gives the number of the edge to take, or -1 where you cannot win or have no
 * move to choose. controller_action gives the name of its action, or NULL. Names are UTF-8.
 *
 * `level` counts whole steps of CONTROLLER_RESOLUTION, in CONTROLLER_UNIT.
 * `budget` {budget}{visited}
 */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define CONTROLLER_RESOLUTION {resolution}
#define CONTROLLER_UNIT {unit}

int64_t controller_edge({parameters});
const char *controller_action({parameters});

/* The first row of a state that matches applies. A high of INT64_MAX has no end. */
static const struct controller_row {{
    int64_t low, high, budget, edge;
    const char *action;{phase}
}} controller_rows[] = {{
{rows}}};

/* In the order of strcmp. A state's rows end where the next state's begin. */
static const struct {{
    const char *name;
    size_t first;
}} controller_states[] = {{
{states}}};

static const struct controller_row *controller_find({parameters})
{{
    size_t low = 0, high = sizeof controller_states / sizeof controller_states[0] - 1;{ignore}
    while (low < high) {{
        size_t middle = low + (high - low) / 2;
        int order = strcmp(state, controller_states[middle].name);
        if (order < 0) {{
            high = middle;
        }} else if (order > 0) {{
            low = middle + 1;
        }} else {{
            size_t i = controller_states[middle].first;
            for (; i < controller_states[middle + 1].first; i++) {{
                const struct controller_row *row = &controller_rows[i];
                if (row->low <= level && level <= row->high && row->budget <= budget{matches})
                    return row;
            }}
            break;
        }}
    }}
    return NULL;
}}

int64_t controller_edge({parameters})
{{
    const struct controller_row *row = controller_find({arguments});
    return row ? row->edge : -1;
}}

const char *controller_action({parameters})
{{
    const struct controller_row *row = controller_find({arguments});
    return row ? row->action : NULL;
}}
"""

_BUDGETS = {
    None: "is ignored, as there is no soft bound.",
    "count": "is the number of violations that are left, once this position is paid for.",
    "consecutive": "is the number of violations that may still follow this position in a row.",
    "sum": "is the steps of excess that are left, once this position is paid for.",
}
_VISITED = "\n * `visited` is nonzero if the play has been at a target."


def write(controller: Controller) -> str:
    """The text of the file. It refuses a number that int64 cannot hold."""
    game, remembers = controller._game, controller.remembers
    labels, soft = game.arena.labels, game.bounds.soft is not None
    rows: list[str] = []
    states = []
    for state in sorted(controller._rules, key=lambda state: _utf8(labels[state])):
        states.append(f"{_string(labels[state])}, {len(rows)}")
        for low, high, budget, edge, visited in controller._rules[state]:
            fields = [*map(_integer, (low, high, budget, edge)), _string(controller._action(edge))]
            rows.append(", ".join(fields + [str(int(visited))] * remembers))
    states.append(f"NULL, {len(rows)}")
    rows = rows or ["1, 0, 0, -1, NULL" + ", 0" * remembers]  # C has no empty arrays
    return _FILE.format(
        budget=_BUDGETS[game.bounds.measure if soft else None],
        visited=_VISITED * remembers,
        resolution=_string(f"{game.scale.resolution:f}" if game.scale.resolution else "1"),
        unit=_string(game.scale.unit or ""),
        parameters="const char *state, int64_t level, int64_t budget" + ", int visited" * remembers,
        arguments="state, level, budget" + ", visited" * remembers,
        phase="\n    int visited;" * remembers,
        matches="\n                    && row->visited == (visited != 0)" * remembers,
        ignore="" if soft else "\n    budget = 0;",
        rows="".join(f"    {{{row}}},\n" for row in rows),
        states="".join(f"    {{{state}}},\n" for state in states),
    )


def _integer(n: int | None) -> str:
    if n is None:
        return "INT64_MAX"
    if n == -_INT64_MAX - 1:  # as a literal it would be the negation of a number that is too large
        return "INT64_MIN"
    if abs(n) > _INT64_MAX:
        raise InputError(f"C's int64_t cannot hold {quote(n)}; write the controller as .py or .csv")
    return str(n)


def _utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def _string(text: str | None) -> str:
    r"""An octal escape ends after three digits, and an escaped `?` starts no trigraph.

    >>> print(_string('é1 "??/'))
    "\303\2511 \042\077\077/"
    """
    if text is None:
        return "NULL"
    if "\0" in text:
        raise InputError(f"a C string cannot hold the name {quote(text)}, which has a NUL in it")
    escaped = re.sub(rb'[^ -~]|["?\\]', lambda found: b"\\%03o" % found[0][0], _utf8(text))
    return f'"{escaped.decode()}"'
