"""What a user of a SAT solver would do with a graph to colour: CaDiCaL on the usual clauses."""

import itertools

from pysat.solvers import Cadical153

from properties.direct_encoding import solve


def colourable(graph, colours, seconds):
    """Return the answer, or None at the limit, and the solver's time. The vertices count from 0."""
    with Cadical153() as solver:
        for vertex in graph:
            literals = range(vertex * colours + 1, (vertex + 1) * colours + 1)
            solver.add_clause(list(literals))
            solver.append_formula([-a, -b] for a, b in itertools.combinations(literals, 2))
        for (a, b), colour in itertools.product(graph.edges, range(1, colours + 1)):
            solver.add_clause([-(a * colours + colour), -(b * colours + colour)])
        return solve(solver, seconds)
