"""The argument "lemmas": a list of classical codes, each excluded by a rule that may use the earlier ones."""

import re
from collections.abc import Callable
from math import comb
from typing import Any

from ..goal import Goal
from ..reading import Budget, Finding, array, mapping, record, require, text, whole
from ..scope import demanded_code
from .lengthening import Sought, check_search
from .theorems import RESIDUAL, excluded

_FURTHER_KEYS = {"delsarte": ["multipliers"], "search": ["modulus", "codes"]}


def _residual(n: int, k: int, d: int, q: int, weight: int) -> tuple[int, int, int]:
    """Deleting the support of a word of this weight leaves such a code, if its k and d are at least 1."""
    return n - weight, k - 1, d - weight + (weight + q - 1) // q


def _weights(n: int, d: int, q: int) -> range:
    """With q = 2 and even d, the weights become even if the last symbol is made the sum of the others."""
    return range(d, n + 1, 2 if q == 2 and d % 2 == 0 else 1)


def _multiplier(value: Any) -> int:
    """One that is too long for JSON is text, in hexadecimal."""
    if type(value) is str and re.fullmatch("-?0x[0-9a-f]{1,100000}", value):
        return int(value, 16)
    require(type(value) is int, "the multipliers must be whole numbers")
    return int(value)


def _krawtchouk(n: int, q: int, j: int, w: int) -> int:
    return sum(int((-1) ** i * (q - 1) ** (j - i)) * comb(w, i) * comb(n - w, j - i) for i in range(j + 1))


def _delsarte(n: int, k: int, d: int, q: int, y: list[int], known: Callable[[int, int, int], bool]) -> bool:
    """Let the code have A_w words of weight w, and its dual B_j, so that Σ A_w·K_j(w) = q^k·B_j.

    Put f = Σ y_j·K_j. Then Σ A_w·f(w) = q^k·Σ y_j·B_j, which is at least q^k·y_0 if B_j = 0 wherever j > 0
    and y_j < 0. And it is at most f(0) if A_w = 0 wherever w > 0 and f(w) > 0.

    Shortening on the support of a dual word of weight j would leave an [n − j, k − j + 1, d] code.
    """
    f = [sum(y_j * _krawtchouk(n, q, j, w) for j, y_j in enumerate(y) if y_j) for w in range(n + 1)]
    at_least = all(y[j] >= 0 or known(n - j, k - j + 1, d) for j in range(1, n + 1))
    at_most = all(f[w] <= 0 or known(*_residual(n, k, d, q, w)) for w in _weights(n, d, q))
    return at_least and at_most and bool(f[0] < q**k * y[0])


def check_lemmas(entry: dict[str, Any], goal: Goal, q: int, budget: Budget) -> Finding:
    record(entry, "the argument", ["argument", "demand", "lemmas"])
    proved, cites = list[tuple[int, int, int]](), list[str]()

    def known(n: int, k: int, d: int) -> bool:
        """Shortening lowers n and k by 1, puncturing lowers n and d by 1, and adding a zero raises n."""
        budget.spend(len(proved))
        return any(k >= k0 and d >= d0 and n - (k - k0) - (d - d0) <= n0 for n0, k0, d0 in proved)

    for lemma in array(entry["lemmas"], "the lemmas"):
        rule = text(mapping(lemma, "a lemma").get("rule"), "a rule")
        record(lemma, f"a lemma by the rule {rule!r:.40}", ["code", "rule", *_FURTHER_KEYS.get(rule, [])])
        n, k, d = (whole(x, "each of n, k and d", 0, 10**4) for x in array(lemma["code"], "a code", 3))
        require(k and d, "a lemma's k and d must be at least 1")
        budget.spend(n**3 if rule == "delsarte" else 1 + (n + k) * d // 10)
        if rule == "delsarte":
            y = [*map(_multiplier, array(lemma["multipliers"], "the multipliers", n + 1))]
            holds, used = _delsarte(n, k, d, q, y, known), ["the MacWilliams identities (1963)", RESIDUAL]
        elif rule == "search":
            residuals = {w for w in _weights(n, d, q) if known(*_residual(n, k, d, q, w))}
            barred = frozenset(range(d, n + 1)).difference(_weights(n, d, q)) | residuals
            check_search(lemma, q, Sought(n, k, d, barred), budget)
            holds, used = True, [RESIDUAL] if residuals else []
        elif rule == "residual":  # Zeroing symbols lowers the distance until a word has weight exactly d.
            holds, used = known(*_residual(n, k, d, q, d)), [RESIDUAL]
        elif rule == "parity":  # One more symbol, the sum of the others, makes every weight even.
            holds, used = q == 2 and d % 2 == 1 and known(n + 1, k, d + 1), []
        else:
            holds = bool(used := [*excluded(rule, n, k, d, q)])
        require(holds, f"the rule {rule!r:.40} does not exclude a {[n, k, d]} code")
        proved.append((n, k, d))
        cites += used
    n, k, d = demanded_code(goal, entry["demand"], budget)
    require(known(n, k, d), f"no lemma excludes the {[n, k, d]} code that the network demands")
    return Finding(f"the network demands a {[n, k, d]} code, which lemmas rule out", (*dict.fromkeys(cites),))
