"""`make proofs` fails if a proof is missing, and says what to install if Coq is."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
THEOREM = "Proof. intros hers. exact (one_winner _ (conj hers two_cycles_with_four)). Qed."


@pytest.fixture
def copy(program, tmp_path):
    """A copy of the proofs as they were built, so that only what is edited is checked again."""
    if not (ROOT / "build" / "proofs").is_dir():
        pytest.skip("the verified checker was not built in this checkout")
    for folder in ("proofs", "build/proofs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy2(program, tmp_path / "build" / "smtenergy-verified")
    return tmp_path


def make(folder, **options):
    command = [shutil.which("make"), "-C", folder / "proofs"]
    return subprocess.run(command, capture_output=True, text=True, timeout=900, **options)


@pytest.mark.parametrize(
    ("proof", "message"),
    [
        ("Admitted.", "A proof is missing"),
        ("Abort. Axiom four_is_too_little : False.", "A proof is missing"),
        # No word of these two is forbidden, so only Print Assumptions can find them.
        ("Abort. Hypothesis four_is_too_little : False.", "do not assume exactly"),
        (
            "Abort. Require Import FunctionalExtensionality. "
            "Definition four_is_too_little := @functional_extensionality_dep.",
            "do not assume exactly",
        ),
    ],
    ids=["admitted", "axiom", "hypothesis", "an axiom of the library"],
)
def test_a_missing_proof_fails_the_build_and_leaves_no_program(proof, message, copy):
    examples = copy / "proofs" / "Examples.v"
    text = examples.read_text("utf-8")
    assert THEOREM in text
    examples.write_text(text.replace(THEOREM, proof), "utf-8")
    done = make(copy)
    assert done.returncode and message in done.stderr
    assert not (copy / "build" / "smtenergy-verified").exists()


@pytest.mark.skipif(not shutil.which("make"), reason="there is no make")
def test_without_coq_it_says_what_to_install(tmp_path):
    done = make(ROOT, env={"PATH": str(tmp_path)})
    assert done.returncode and "apt-get install coq ocaml-nox" in done.stderr


def test_the_page_names_each_axiom():
    page = (ROOT / "docs" / "verified-checker.md").read_text("utf-8")
    heading, *axioms = (ROOT / "proofs" / "assumptions.txt").read_text().split()
    assert heading == "Axioms:" and all(f"`{axiom}`" in page for axiom in axioms)
