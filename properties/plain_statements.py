"""Random statements, and their verdicts by brute force. Nothing here uses the package's claims.

A statement is a tree of tuples. Its numbers are SymPy's, and None stands for what is undefined.
"""

import functools
import itertools
import operator
import re

import networkx as nx
import numpy as np
import sympy
from hypothesis import strategies as st

from necc_proof import Network, all_networks

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
OPERATIONS = {
    "({} + {})": operator.add,
    "({} - {})": operator.sub,
    "({} * {})": operator.mul,
    "({} / {})": lambda a, b: a / b if b else None,
    "({} // {})": lambda a, b: rounded_down(a / b) if b else None,
    "min({}, {})": lambda a, b: a if sign(a - b) < 0 else b,
    "max({}, {})": lambda a, b: b if sign(a - b) < 0 else a,
}
WORDS = ["dmin", "delta", "w", "C", "q", "beta", "E", "Et", "J", "T", "R(1)", "minfield", "C ** (1 / w)"]
WORDS += ["indegree", "depth", "sum(C)", "min(delta)", "cutfield"]
WORDS += ["char", "fanout", "minfield(1)", "minfield(w, 0)", "log(E + 1, q)", "log(C, 2)", "C^2 + 1"]
SIGNS = str.maketrans({"<": "≤", ">": "≥", "!": "≠"})
CONSTANTS = ["0", "1", "2", "3", "1.5", "1.00000000000000000001"]


def statements_in(words, truths):
    """Statements in these words for numbers, and in these that are true or false."""
    leaves, relations = st.sampled_from(words + CONSTANTS), st.sampled_from(list(RELATIONS))
    conditions = st.tuples(st.just("prime"), leaves) | st.tuples(
        st.just("chain"), leaves, st.tuples(st.tuples(relations, leaves))
    )
    numbers = st.recursive(
        leaves,
        lambda parts: (
            st.tuples(st.sampled_from([*OPERATIONS, "range"]), parts, parts)
            | st.tuples(st.just("if"), parts, conditions, parts)
        ),
        max_leaves=3,
    )
    links = st.lists(st.tuples(relations, numbers), min_size=1, max_size=2).map(tuple)
    return st.recursive(
        st.tuples(st.just("chain"), numbers, links) | st.tuples(st.just("prime"), numbers),
        lambda parts: (
            st.tuples(st.just("not"), parts)
            | st.tuples(st.sampled_from(["or", "and"]), parts | st.sampled_from(truths), parts)
            | st.tuples(st.just("if"), parts, parts, parts)
        ),
        max_leaves=3,
    )


statements = statements_in(WORDS[:5] + WORDS, ["planar"])


def text(tree):
    if isinstance(tree, str):
        return f"({tree})" if " " in tree else tree
    kind, *parts = tree
    if kind == "chain":
        written = " ".join([text(parts[0]), *(f"{relation} {text(side)}" for relation, side in parts[1])])
        signs = re.sub("([<>!])=", lambda found: found[1].translate(SIGNS), written)
        return signs if len(written) % 2 else written
    if kind == "if":
        return "(({}) if ({}) else ({}))".format(*map(text, parts))
    if kind == "prime":
        return f"prime({text(parts[0])})"
    if kind == "range":
        counter = f"k{len(text(parts[0]))}"
        return f"sum({counter} + {text(parts[0])} for {counter} in range(1, {text(parts[1])}))"
    if kind in OPERATIONS:
        return kind.format(*map(text, parts))
    return f"not ({text(parts[0])})" if kind == "not" else f"({text(parts[0])}) {kind} ({text(parts[1])})"


@functools.cache
def sign(value):
    """The numbers here are too simple to come within 10^-150 of zero without being zero."""
    close = value if value.is_Rational else value.evalf(200, maxn=400)
    return 0 if abs(close) < sympy.Rational(1, 10**150) else 1 if close > 0 else -1


def as_integer(value):
    return None if value is None or sign(value - (near := round(value.evalf(30)))) else int(near)


def rounded_down(value):
    near = round(value.evalf(30))
    return sympy.Integer(near - 1 if sign(value - near) < 0 else near)


def chosen(evaluate, tree, case):
    condition = truth(tree[2], case)
    return None if condition is None else evaluate(tree[1 if condition else 3], case)


def number(tree, case):
    if isinstance(tree, str):
        return sympy.Rational(tree) if tree in CONSTANTS else sympy.sympify(case[tree])
    if tree[0] == "if":
        return chosen(number, tree, case)
    a, b = number(tree[1], case), number(tree[2], case)
    if tree[0] == "range":
        if (end := as_integer(b)) is None or (a is None and end > 1):
            return None
        return sum((k + a for k in range(1, end)), sympy.S.Zero)
    return None if a is None or b is None else OPERATIONS[tree[0]](a, b if sign(b) else sympy.S.Zero)


def conjunction(truths):
    return False if False in truths else None if None in truths else True


def opposite(truth):
    return None if truth is None else not truth


def truth(tree, case):
    if isinstance(tree, str):
        return case[tree]
    kind, *parts = tree
    if kind == "if":
        return chosen(truth, tree, case)
    if kind == "prime":
        value = number(parts[0], case)
        n = as_integer(value) or 0
        return None if value is None else n > 1 and all(n % d for d in range(2, n))
    if kind == "chain":
        sides = [number(side, case) for side in (parts[0], *(side for _, side in parts[1]))]
        pairs = zip(parts[1], itertools.pairwise(sides), strict=True)
        return conjunction(
            [None if None in (a, b) else RELATIONS[link[0]](sign(a - b), 0) for link, (a, b) in pairs]
        )
    truths = [truth(part, case) for part in parts]
    if kind == "or":
        return opposite(conjunction([*map(opposite, truths)]))
    return conjunction(truths) if kind == "and" else opposite(truths[0])


def vectors(length, prime):
    return np.array([*itertools.product(range(prime), repeat=length)])


@functools.cache
def distance_profiles(network, rate, prime):
    """The distances at the sinks, for each regular code: send every message, and every error alone."""
    size, ends = len(network.channels), network.channels
    reads = [
        [*range(rate)] if tail == network.source else [rate + d for d in range(size) if ends[d][1] == tail]
        for tail, _ in ends
    ]
    codes = vectors(sum(map(len, reads)), prime)
    starts = np.cumsum([0, *map(len, reads)])
    kernels = np.tile(np.eye(rate + size, dtype=int), (len(codes), 1, 1))
    for e in network.channel_order:
        for place, row in enumerate(reads[e]):
            kernels[:, rate + e] += codes[:, starts[e] + place, None] * kernels[:, row]
    messages, errors, found = vectors(rate, prime)[1:], vectors(size, prime), []
    for sink in network.sinks:
        seen = kernels[:, [rate + e for e in range(size) if ends[e][1] == sink]]
        digits = prime ** np.arange(seen.shape[1])
        sent, noise = (
            digits @ (seen[..., :rate] @ messages.T % prime),
            digits @ (seen[..., rate:] @ errors.T % prime),
        )
        alike = (sent[:, :, None] == noise[:, None, :]).any(axis=1)
        found.append(np.where(alike, np.count_nonzero(errors, axis=1), size + 1).min(axis=1).tolist())
    return {profile for profile in zip(*found, strict=True) if all(profile)}


def cutfield(cuts, rate):
    def allows(cut, q):
        return (cut - rate + 1,) in distance_profiles(Network([("s", "t")] * cut), rate, q)

    return next(q for q in (2, 3) if all(allows(cut, q) for cut in cuts))


@functools.cache
def cases(channels, rate):
    """Each network of up to so many channels that carries the rate, with its cases over GF(2) and GF(3)."""
    found = {}
    for network in all_networks(channels):
        graph = nx.DiGraph()
        graph.add_edges_from((*pair, {"capacity": network.channels.count(pair)}) for pair in network.channels)
        cuts = [nx.maximum_flow_value(graph, network.source, sink) for sink in network.sinks]
        if min(cuts) < rate:
            continue
        mds = tuple(cut - rate + 1 for cut in cuts)
        found[network] = []
        for place, (sink, cut) in enumerate(zip(network.sinks, cuts, strict=True)):
            upstream = sum(nx.has_path(graph, head, sink) for _, head in network.channels)
            fixed = {"w": rate, "C": cut, "delta": cut - rate, "E": len(network.channels), "T": len(cuts)}
            fixed |= {"Et": upstream, "R(1)": upstream, "J": len(graph) - 1 - len(cuts)}
            longest = max(map(len, nx.all_simple_paths(graph, network.source, sink))) - 1
            fixed |= {"indegree": sum(head == sink for _, head in network.channels), "depth": longest}
            fixed |= {"sum(C)": sum(cuts), "min(delta)": min(cuts) - rate, "cutfield": cutfield(cuts, rate)}
            fixed["C ** (1 / w)"] = sympy.root(cut, rate)
            fixed["minfield"] = next(q for q in (2, 3) if mds in distance_profiles(network, rate, q))
            fixed |= {"planar": nx.is_planar(graph), "log(C, 2)": sympy.log(cut, 2), "C^2 + 1": cut * cut + 1}
            fixed["fanout"] = max(sum(tail == node for tail, _ in network.channels) for node in graph)
            fixed["minfield(1)"] = next(q for q in (2, 3) if tuple(cuts) in distance_profiles(network, 1, q))
            fixed["minfield(w, 0)"] = next(q for q in (2, 3) if distance_profiles(network, rate, q))
            for q, beta in itertools.product((2, 3), range(cut + 1)):
                distances = {profile[place] for profile in distance_profiles(network, rate, q)}
                field = {"q": q, "char": q, "log(E + 1, q)": sympy.log(len(network.channels) + 1, q)}
                found[network] += [fixed | field | {"beta": beta, "dmin": d} for d in distances]
    return found


def verdicts(statement, hypotheses, scope, vocabulary=WORDS):
    """What the cases that may meet the hypotheses come to: a set of True, False and None."""
    written = " ".join(map(text, [statement, *hypotheses]))
    words = [word for word in [*vocabulary, "planar"] if word in written]
    distinct = {tuple(case[word] for word in words): case for listed in scope.values() for case in listed}
    met = [(conjunction([truth(part, case) for part in hypotheses]), case) for case in distinct.values()]
    return {given and truth(statement, case) for given, case in met if given is not False}
