"""What a newcomer may pass to the library either works or gets a clear error."""

import pickle

import numpy as np
import pytest

import smtenergy as se

GAME = se.Game(se.Arena([(0, 1, 2), (1, 0, -2)]), 0)


@pytest.mark.parametrize("certificate", [None, "proof.json", GAME])
def test_what_is_no_certificate(certificate):
    with pytest.raises(se.InputError, match=r"^certificate: expected a Certificate"):
        se.check(GAME, certificate)


def test_swapped_arguments():
    with pytest.raises(se.InputError, match=r"^game: expected a Game"):
        se.check(se.solve(GAME).certificate, GAME)


def test_a_check_equals_its_copy():
    check = se.check(GAME, se.solve(GAME).certificate)
    assert pickle.loads(pickle.dumps(check)) == check


def test_owners_are_not_part_of_the_question():
    with pytest.raises(se.InputError, match="make a new Arena"):
        GAME.replace(player2=[1])


def test_a_proof_goes_to_a_path():
    with pytest.raises(se.InputError, match=r"^proof: "):
        se.solve(GAME, "path-sat", proof=3)


def test_edges_as_an_array():
    assert se.Arena(np.array([[0, 1, 2], [1, 0, -2]])) == GAME.arena
