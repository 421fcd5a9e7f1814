"""The sentence for a set of fields says no more than the checker confirmed."""

from necc_proof.checker.cases.classification import region_text


def test_a_congruence_is_stated_with_the_characteristics_that_it_leaves_out():
    congruence = {"modulus": 4, "residues": [1], "apart": [2]}
    region = {"roots": [[[1, 0, 1]]], "characteristics": {}, "congruence": congruence}
    assert "outside the characteristics [2]" in region_text(region)
    assert "outside" not in region_text(region | {"congruence": congruence | {"apart": []}})
