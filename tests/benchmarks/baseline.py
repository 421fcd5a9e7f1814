"""What a user of a SAT solver would do with a graph to colour: CaDiCaL on the usual clauses."""

import itertools

import networkx as nx
from pysat.solvers import Cadical153

from properties.direct_encoding import solve


def colourable(graph, colours, seconds):
    """Return the answer, or None at the limit, and the solver's time. The vertices count from 0.

    A largest clique is coloured beforehand. Without that the solver would try every renaming of the colours.
    """
    clique = max(nx.find_cliques(graph), key=len)
    with Cadical153() as solver:
        for vertex in graph:
            literals = range(vertex * colours + 1, (vertex + 1) * colours + 1)
            solver.add_clause(list(literals))
            solver.append_formula([-a, -b] for a, b in itertools.combinations(literals, 2))
        for (a, b), colour in itertools.product(graph.edges, range(1, colours + 1)):
            solver.add_clause([-(a * colours + colour), -(b * colours + colour)])
        solver.append_formula([vertex * colours + 1 + place % colours] for place, vertex in enumerate(clique))
        return solve(solver, seconds)
