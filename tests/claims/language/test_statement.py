import pytest

from necc_proof import InputError, refute


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("print(1) > 0", "not in the vocabulary"),
        ("w.real > 0", "not in the vocabulary"),
        ("[w][0] > 0", "not in the vocabulary"),
        ("detla > 0", "did you mean 'delta'"),
        ("C_t <= E", "did you mean 'C'"),
        ("Ct <= E", "did you mean 'C'"),
        ("E_t <= E", "did you mean 'Et'"),
        ("R_t(1) <= E", "did you mean 'R'"),
        ("w + 1", "where a comparison belongs"),
        ("(w > 1) + 1 > 0", "where a number belongs"),
        ("R > 0", "takes 1"),
        ("w > 0 # and w < 0", "#"),
        ("w < 1e999999999", "too many digits"),
        ("exists(6)", "prime power"),
        ("exists(2) + 1 > 0", "where a number belongs"),
        ("all(C)", "where a comparison belongs"),
        ("sum(sum(sum(sum(C)))) > 0", "over sinks"),
        ("w = 1", "=="),
        ("planar + 1 > 0", "where a number belongs"),
        ("planar(w)", "takes no"),
        ("log(q) > 0", "takes 2"),
        ("minfield(1, 2, 3) > 0", "no or 1 or 2"),
        ("char(6) > 0", "prime power"),
        ("(1 if w else 2) > 0", "where a comparison belongs"),
        ("w > 0 if planar else 2", "where a comparison belongs"),
        ("minfield(w - 1, delta) > 0", "two readings"),
        ("sum(k for k in 1..C) > 0", "leaves out its upper end"),
        ("sum(k for k in [1, 2]) > 0", "a range reads"),
        ("sum(k for k in range(0, 9, 2)) > 0", "a range reads"),
        ("sum(j for k in range(3) for j in range(k)) > 0", "a range reads"),
        ("sum(range(3)) > 0", "a range reads"),
        ("abs(k for k in range(3)) > 0", "not in the vocabulary"),
        ("sum(w for w in range(3)) > 0", "has a meaning already"),
        ("sum(k for k in range(k)) > 0", "'k' is not in the vocabulary"),
        ("sum(k for k in range(3)) > k", "'k' is not in the vocabulary"),
        ("-" * 150 + "w > 0", "nested"),
    ],
)
def test_text_outside_the_vocabulary_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        refute(text)
