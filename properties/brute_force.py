"""Whether a code exists, by trying every choice of every local coefficient.

No normal form, no pattern pruning and no elimination: a code is tested by sending every message and every
error vector of weight at most β. All codes are tried side by side, as the first axis of each array.
"""

import functools
import itertools

import numpy as np

from necc_proof.algebra.fields import galois_field


def inputs(network, rate, tail):
    if tail == network.source:
        return [("d", i) for i in range(rate)]
    return [("e", d) for d, (_, head) in enumerate(network.channels) if head == tail]


def coefficient_count(network, rate):
    return sum(len(inputs(network, rate, tail)) for tail, _ in network.channels)


@functools.cache
def arithmetic(order):
    """Return the sum and the product of arrays of bytes. NumPy's own look-ups would be most of the work."""
    assert order <= 16, "two elements must fit in one byte"
    if order == 2:
        return np.bitwise_xor, np.bitwise_and

    def look_up(table, a, b):
        pairs = np.asarray(a * order + b, np.uint8)
        return np.frombuffer(pairs.tobytes().translate(table), np.uint8).reshape(pairs.shape)

    elements = galois_field(order).elements
    tables = (np.array(t, np.uint8) for t in (elements[:, None] + elements, elements[:, None] * elements))
    return tuple(functools.partial(look_up, table.tobytes().ljust(256)) for table in tables)


def code_exists(goal, order):
    network, rate = goal.network, goal.rate
    plus, times = arithmetic(order)
    reads = [inputs(network, rate, tail) for tail, _ in network.channels]
    pairs = [(d, e) for e, found in enumerate(reads) for d in found]
    alive = np.indices([order] * len(pairs), dtype=np.uint8).reshape(len(pairs), -1)
    messages = [x for x in itertools.product(range(order), repeat=rate) if next(filter(None, x), 0) == 1]
    for errors in error_vectors(len(network.channels), max(goal.beta.values()), order):
        for message in messages:
            local = dict(zip(pairs, alive, strict=True))
            symbol = {("d", i): value for i, value in enumerate(message)}
            for e in network.channel_order:
                symbol["e", e] = errors.get(e, 0)
                for d in reads[e]:
                    symbol["e", e] = plus(symbol["e", e], times(local[d, e], symbol[d]))
            heard = [
                np.any([symbol[d] for d in inputs(network, rate, sink)], axis=0)
                for sink, beta in goal.beta.items()
                if len(errors) <= beta
            ]
            if not np.all(heard):
                alive = alive.compress(np.all(heard, axis=0), axis=1)
            if not alive.size:
                return False
    return True


def error_vectors(channels, most, order):
    for weight in range(most + 1):
        for pattern in itertools.combinations(range(channels), weight):
            for values in itertools.product(range(1, order), repeat=weight):
                yield dict(zip(pattern, values, strict=True))
