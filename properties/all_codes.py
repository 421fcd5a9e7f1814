"""Every code for a goal, up to the scaling of each channel, by sending every message and every error vector.

This reaches further than brute_force.py, which tries all coefficients, and still knows no cut, no rank and no
other symmetry. Channels are added from upstream on, and a sink is tested as soon as all its inputs are there.
"""

import itertools
import random

import numpy as np

from properties.brute_force import arithmetic, error_vectors, inputs


class TooMany(Exception):
    pass


def points(dimension, order):
    """The vectors whose last non-zero entry is 1, in the order of a certificate."""
    vectors = (vector[::-1] for vector in itertools.product(range(order), repeat=dimension))
    return [vector for vector in vectors if [entry for entry in vector if entry][-1:] == [1]]


def all_codes(goal, order, most=60_000):
    """Return the channels that lead to a sink, and a row of their points' numbers for each code."""
    network, rate = goal.network, goal.rate
    plus, times = arithmetic(order)
    reads = {e: inputs(network, rate, tail) for e, (tail, _) in enumerate(network.channels)}
    choices = {e: np.array(points(len(found), order), np.uint8) for e, found in reads.items()}
    channels, alive = [], np.zeros((1, 0), np.uint8)
    for sink, beta in goal.beta.items():
        upstream = network.connective(sink)
        for e in upstream:
            if e not in channels:
                channels.append(e)
                if len(alive) * len(choices[e]) > most:
                    raise TooMany
                numbers = np.tile(np.arange(len(choices[e]), dtype=np.uint8), len(alive))
                alive = np.column_stack([alive.repeat(len(choices[e]), axis=0), numbers])
        trials = list(itertools.product(points(rate, order), error_vectors(len(upstream), beta, order)))
        if len(trials) * len(alive) > 100 * most:
            raise TooMany
        # Most codes fail on the first few trials, so the trials come in batches that double.
        random.Random(0).shuffle(trials)
        for power in range(len(trials).bit_length()):
            some = trials[2**power - 1 : 2 ** (power + 1) - 1]
            symbol = {("d", i): np.array([[x[i]] for x, _ in some], np.uint8) for i in range(rate)}
            for place, e in enumerate(upstream):
                total = np.array([[z.get(place, 0)] for _, z in some], np.uint8)
                kernels = choices[e].T.take(alive[:, channels.index(e)], axis=1)
                for d, column in zip(reads[e], kernels, strict=True):
                    total = plus(total, times(column, symbol[d]))
                symbol["e", e] = total
            heard = np.any([symbol[d] for d in inputs(network, rate, sink)], axis=0)
            alive = alive.compress(heard.all(axis=0), axis=0)
            if not len(alive):
                break
    return channels, alive
