"""The main job, done by the installed wheel in a folder that holds only delivery-robot.json."""

import json
import subprocess
import sys
from pathlib import Path

import smtenergy

ROBOT = "delivery-robot.json"


def run(*arguments: str, status: int = 0) -> str:
    print("$ smtenergy", *arguments, flush=True)
    program = Path(sys.executable).with_name("smtenergy")
    done = subprocess.run([program, *arguments], stdout=subprocess.PIPE, text=True, timeout=300)
    print(done.stdout, end="", flush=True)
    assert done.returncode == status, f"exit status {done.returncode}"
    return done.stdout


def solved(*arguments: str) -> dict:
    result = json.loads(run("solve", *arguments, "--json"))
    assert result["certified"]
    return result


package = Path(smtenergy.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists()
for name in smtenergy.__all__:
    getattr(smtenergy, name)

assert solved(ROBOT, "--weak", "10", "--certificate", "proof.json")["winner"] == 1
run("check", ROBOT, "proof.json", "--weak", "10")
run("check", ROBOT, "proof.json", "--weak", "9", status=1)
run("check", ROBOT, "proof.json", "--weak", "10", "--verified")  # through SMTENERGY_VERIFIED
assert solved(ROBOT, "--weak", "9", "--engine", "invariant")["winner"] == 2  # Z3
assert solved(ROBOT, "--engine", "strategies")["winner"] == 1  # PySAT

run("generate", "bipartite", "--states", "50000", "-o", "large.json")
assert solved("large.json")["stats"]["compiled"]

run("draw", ROBOT, "-o", "arena.png")
assert Path("arena.png").read_bytes().startswith(b"\x89PNG")
