"""What the algebra's classification of fields tells the search for the smallest one."""

import pytest

from necc_proof.cases.classification import Classification
from necc_proof.cases.regions import NO_FIELD, Region
from necc_proof.search.evidence import Classified, Outside
from necc_proof.search.findings import Findings


@pytest.mark.parametrize(
    ("only", "excluded", "nowhere"),
    [(Region.of(2), [3, 5, 7, 9], False), (NO_FIELD, [2, 3, 4, 5, 7, 8, 9], True)],
    ids=["characteristic 2", "no field"],
)
def test_just_the_fields_outside_it_are_impossible(only, excluded, nowhere):
    findings = Findings(None, last=9)
    findings.record(Classified(0, Classification(only, only, (), (), (), None, {}, True)))
    assert findings.impossible == {order: Outside(order, nowhere) for order in excluded}
    assert findings.last == 9


def test_the_search_goes_on_as_far_as_a_code_is_promised():
    findings, only = Findings(None, last=4), Region.of(7)
    findings.record(Classified(0, Classification(only, only, (), (), (), None, {}, True)))
    assert (findings.lower, [*findings.open_fields()]) == (7, [7])
