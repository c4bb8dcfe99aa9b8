"""A saved controller, read back as a function (state, level, budget, visited) -> (edge, action)."""

import csv
import json
import runpy
import shutil
import subprocess
from decimal import Decimal

import pytest

import smtenergy as se

needs_c = pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")


def in_memory(controller, _):
    return lambda *at: (controller.edge(*at), controller.action(*at))


def as_python(controller, folder):
    se.save(controller, folder / "table.py")
    module = runpy.run_path(folder / "table.py")
    return lambda *at: (module["edge"](*at), module["action"](*at))


def as_json(controller, folder):
    se.save(controller, folder / "table.json")
    return _first_row(json.loads((folder / "table.json").read_bytes(), parse_float=Decimal)["rows"])


def as_csv(controller, folder):
    se.save(controller, folder / "table.csv")
    with open(folder / "table.csv", newline="", encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines))
    for row in rows:
        for key, cell in row.items():
            row[key] = (_text if key in ("state", "action") else Decimal)(cell) if cell else None
    return _first_row(rows)


def _text(cell):
    return json.loads(cell[1:]) if cell.startswith("'\"") else cell.removeprefix("'")


def _first_row(rows):
    def look_up(state, level, budget, visited):
        for row in rows:
            inside = row["low"] <= level and (row["high"] is None or level <= row["high"])
            here = (row["state"], row.get("visited", visited)) == (state, visited)
            if here and inside and budget >= row["budget"]:
                return row["edge"], row["action"]
        return None, None

    return look_up


FORMS = (in_memory, as_python, as_json, as_csv)

_MAIN = """
#include <inttypes.h>
#include <stdio.h>
int main(void) {{
    int table, visited;
    unsigned size, byte, i;
    int64_t level, budget, edge = 0;
    char state[200];
    const char *action = NULL;
    const char *format = "%d %" SCNd64 " %" SCNd64 " %d %u";
    while (scanf(format, &table, &level, &budget, &visited, &size) == 5) {{
        for (i = 0; i < size && scanf("%2x", &byte) == 1; i++) state[i] = (char)byte;
        state[size] = 0;
        switch (table) {{ {cases} }}
        printf("%" PRId64 " %s", edge, action ? "+" : "-");
        while (action && *action) printf("%02x", (unsigned char)*action++);
        puts("");
    }}
    return 0;
}}
"""


def ask_c(folder, asked):
    """What many controllers answer, from one compilation. Levels are steps."""
    source, cases, lines = [], [], []
    for n, (controller, questions) in enumerate(asked):
        se.save(controller, folder / "table.c")
        text = (folder / "table.c").read_text("ascii")
        source.append(text.replace("controller_", f"c{n}_").replace("CONTROLLER_", f"C{n}_"))
        arguments = "state, level, budget" + ", visited" * controller.remembers
        cases.append(
            f"case {n}: edge = c{n}_edge({arguments}); action = c{n}_action({arguments}); break;"
        )
        for state, level, budget, visited in questions:
            name = state.encode("utf-8", "surrogatepass")
            lines.append(f"{n} {level} {budget} {visited:d} {len(name)} {name.hex()}\n")
    (folder / "all.c").write_text("".join(source) + _MAIN.format(cases="\n".join(cases)))
    strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *strict, "-o", folder / "all", folder / "all.c"], check=True)
    run = subprocess.run(
        [folder / "all"], input="".join(lines), text=True, capture_output=True, check=True
    )
    answers = (
        (
            None if edge == "-1" else int(edge),
            None if action == "-" else bytes.fromhex(action[1:]).decode("utf-8", "surrogatepass"),
        )
        for edge, action in map(str.split, run.stdout.splitlines())
    )
    return [[next(answers) for _ in questions] for _, questions in asked]
