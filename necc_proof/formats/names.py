"""What the graph formats are called. Apart from the readers, so that `necc --help` loads none of them."""

FORMATS = ("json", "node-link", "gml", "graphml", "dot", "edges", "csv", "tsv", "matrix")
"""Those that are written as well as read."""
READ_FORMATS = (*FORMATS, "adjlist", "dimacs", "gexf", "graph6", "pajek", "sndlib", "tgf")
ENDINGS = {f".{name}": name for name in FORMATS if name != "node-link"} | {
    ".xml": "graphml",
    ".gv": "dot",
    ".edgelist": "edges",
    ".adj": "matrix",
}
READ_ENDINGS = ENDINGS | {
    ".adjlist": "adjlist",
    ".col": "dimacs",
    ".gexf": "gexf",
    ".tgf": "tgf",
    **dict.fromkeys([".g6", ".d6", ".s6", ".graph6", ".digraph6", ".sparse6"], "graph6"),
}
OTHER_ENDINGS = (".txt", ".net", ".paj")
"""A folder's files with these endings are graphs too, but only their content tells the format."""
GENERATOR = "generator"
PARITY_CHECK = "parity-check"
MATRIX_KINDS = (GENERATOR, PARITY_CHECK)
"""What a bare matrix can be, as a code."""
