"""A saved search is taken up only if it is one of this very tree, with nothing missing."""

from dataclasses import replace

import pytest

from necc_proof import Goal
from necc_proof.runtime.clock import finish
from tests.search.running import exploration

HUB = Goal.of("behind:4:combination:5,4", 2)
DAMAGES = {
    "another tree": lambda saved: replace(saved, fingerprint="0"),
    "lost pieces": lambda saved: replace(saved, pieces=[]),
    "other weights": lambda saved: replace(saved, weights=saved.weights[1:]),
}


def test_a_snapshot_is_taken_up():
    saved, search = replace(exploration(HUB, 4, 2).snapshot(), source="a file"), exploration(HUB, 4)
    assert finish(search.resume(saved))
    assert (search.snapshot().depth, search.snapshot().source) == (2, "a file")


@pytest.mark.parametrize("damage", DAMAGES)
def test_one_that_does_not_fit_is_not(damage):
    saved, search = replace(exploration(HUB, 4, 2).snapshot(), source="a file"), exploration(HUB, 4)
    assert not finish(search.resume(DAMAGES[damage](saved)))
    assert (search.refutation(), search.snapshot().source) == (None, None)
