"""The formats of other programs, by their specifications."""

import bz2
import gzip
import lzma
from pathlib import Path

import networkx as nx
import pytest

from necc_proof import (
    InputError,
    Notice,
    TooLargeError,
    load_network,
    load_networks,
    read_rows,
    save_network,
)
from necc_proof.runtime import files
from tests.formats.reading import read

TRIANGLE, DOUBLED = "s>a s>t a>t", "s>t s>t"
GRAPHML = (
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:x="urn:x">{}'
    '<graph edgedefault="directed">{}</graph></graphml>'
)
ENDS, EDGE = '<node id="s"/><node id="t"/>', '<edge source="s" target="t"/>'
GEXF = """<gexf xmlns="http://gexf.net/1.3"><graph defaultedgetype="directed">
<attributes class="edge"><attribute id="0" title="Capacity"><default>2</default></attribute></attributes>
<nodes><node id="0" label="s"/><node id="1" label="t"/></nodes><edges>{}</edges></graph></gexf>"""
SNDLIB = """?SNDlib native format; type: network; version: 1.0
# network triangle
META (
  granularity = 1day
)
NODES (
  s ( 1.0 2.0 )
  a ( -2 2.0 )
  t
)
LINKS (
  L1 ( a s ) 0.00 0.00 0.00 0.00 ( 40.00 1.00 )
  L2 ( s t ) 0.00 0.00 0.00 0.00 ( )
  L3 ( a t ) 0.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  D1 ( s t ) 1 5.00 UNLIMITED
)
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L2 )
  )
)"""
SNDLIB_XML = """<network xmlns="http://sndlib.zib.de/network" version="1.0"><networkStructure>
<nodes><node id="s"/><node id="t"/></nodes><links><link id="1"><source>t</source><target>s</target></link>
<link id="2"><source>s</source><target>t</target></link></links></networkStructure></network>"""


@pytest.mark.parametrize(
    ("text", "channels", "notice"),
    [
        (
            "strict digraph { s -> t [multiplicity=2]; edge [multiplicity=5]; s -> t [color=red] }",
            DOUBLED,
            "",
        ),
        ("digraph { s -> t [key=a]; s -> t [key=a]; s -> t [key=b] }", DOUBLED, ""),
        ("digraph { subgraph A {edge [capacity=2]} subgraph A {s -> t} }", DOUBLED, "capacity"),
        ("digraph { subgraph A {a} s -> subgraph A {t} a -> t }", TRIANGLE, ""),
        ('digraph { s -> a; s -> t; a -> t; edge [style="dotted,invis"]; t -> s }', TRIANGLE, "invisible"),
        ("/* x */ digraph /* y */ 1.5 { s -> t [dir=back, weight=1e-5] }", "s>t", "'dir'"),
        (
            'graph [ directed +01 node [ id 01 label "s" ] node [ id -0 label "t" ] '
            "edge [ source +1 target 0 ] ]",
            "s>t",
            "",
        ),
        (
            GRAPHML.format('<key id="m" attr.name="multiplicity"><default> 2 </default></key>', ENDS + EDGE),
            DOUBLED,
            "",
        ),
        (
            GRAPHML.format(
                '<key id="m" for="node" attr.name="capacity"><default>2</default></key>', ENDS + EDGE
            ),
            "s>t",
            "nodes' 'capacity'",
        ),
        (GRAPHML.format("", f'{ENDS}<node id="g"><graph>{EDGE}</graph></node>{EDGE}'), DOUBLED, "nested"),
        (
            GRAPHML.format("", f'{ENDS}{EDGE}<x:edge source="t" target="s"/><data key="d">{EDGE}</data>'),
            "s>t",
            "foreign",
        ),
        (GEXF.format('<edge source="0" target="1" weight="3"/>'), DOUBLED, "'weight'"),
        (
            '% by hand\n*Network n\n*Vertices 3\n1 "s" 0.1 0.2\n3 "t"\n2 a\n'
            "*Arcs\n1 2 1 c Red\n*Arcslist\n1 3\n2 3\n*Edges",
            TRIANGLE,
            "'weight'",
        ),
        ("*vertices 2\n1 s\n2 t\n*Matrix\n0 2\n0 0\n*Partition p\n*Vertices 2\n1\n1", DOUBLED, "*partition"),
        ("1 s\n2 a\n3 t\n#\n1 2\n1 3 a label\n2 3", TRIANGLE, "'label'"),
        (">>digraph6<<&BX?\n", "0>1 0>2 1>2", ""),
    ],
)
def test_the_content_tells_the_format_and_is_read_by_its_rules(tmp_path, text, channels, notice):
    found, told = read(tmp_path, "graph", text)
    assert found == channels
    assert notice in told


@pytest.mark.parametrize(
    ("text", "source", "channels"),
    [(SNDLIB, "s", TRIANGLE), (SNDLIB_XML, "s", DOUBLED), ("Bw", 0, "0>1 0>2 1>2"), (":Ab", 0, "0>1 0>1")],
)
def test_undirected_formats(tmp_path, text, source, channels):
    assert read(tmp_path, "graph.txt", text, source=source)[0] == channels


@pytest.mark.parametrize(
    "text",
    [
        "digraph { s -> a -> t; node [role=sink]; b; s -> b; t }",
        "digraph { s -> a -> t; {node [role=sink] b} s -> c; s -> b }",
        'digraph { sinks="b"; s -> b -> t }',
        'graph [ directed 1 sinks "b" node [ id 0 ] node [ id 1 label "b" ] node [ id 2 ] '
        "edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]",
    ],
)
def test_sinks_from_defaults_and_graph_attributes(tmp_path, text):
    read(tmp_path, "graph", text)
    assert load_network(tmp_path / "graph").sinks == ("b",)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("digraph { s -> node-1 }", "hyphen"),
        ("graph [ directed 2 node [ id 0 ] ]", "0 or 1"),
        ("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 target 0 ] ]", "two values"),
        (
            GRAPHML.format(
                "", f'{ENDS}{EDGE}<node id="g"><graph edgedefault="undirected">{EDGE}</graph></node>'
            ),
            "mixes",
        ),
        (GRAPHML.format("", f'{ENDS}<edge source="s" target="t" directed="yes"/>'), "true, 1"),
        (GRAPHML.format("", f'{ENDS}{EDGE}<node id="g"><locator/></node>'), "another file"),
        (
            GEXF.format('<edge source="0" target="1"/><edge source="0" target="1" type="undirected"/>'),
            "mixes",
        ),
        (GEXF.format('<edge source="0" target="2"/>'), "no node has that id"),
        ("*Vertices 2\n*Arcs\n1 2\n*Edges\n1 2", "mixes"),
        ("*Vertices 2\n*Arcs\n1 3", "line 3"),
        (SNDLIB.replace("( s t ) 0", "s t 0"), "line 13"),
        ("s a\na t\n#\ns a", "TGF file or a list"),
        ('{"directed": "yes", "nodes": [], "links": []}', "true or false"),
        ('{"nodes": [{"id": "s"}, {"id": "t"}], "links": [{"source": 0, "target": 1}]}', "positions"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3", "Matrix Market"),
        ("c flow\np max 2 1\na 1 2 1", "DIMACS"),
        ("graph TD\n s --> t", "Mermaid"),
        ("LEDA.GRAPH\nstring\nint\n-1", "LEDA"),
        ('<svg xmlns="http://www.w3.org/2000/svg"/>', "root <svg>"),
        (b"PK\x03\x04\x14\x00\x00\x00", "Excel"),
        (gzip.compress(b"s t", mtime=0)[:-6], "cannot unpack"),
        ("&BX?\n&BP?\n", "2 graphs.*sweep"),
    ],
)
def test_what_is_not_recognised_is_named(tmp_path, content, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, "graph", content)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "ending", ["gexf", "pajek", "adjlist", "multiline_adjlist", "edgelist", "gml", "graphml"]
)
def test_what_networkx_writes_plain_or_packed(tmp_path, ending):
    pairs = [("s", "a"), ("s", "a"), ("s", "t"), ("a", "t")]
    for name in (f"g.{ending}", f"g.{ending}.gz", "g.bz2"):
        getattr(nx, f"write_{ending}")(nx.MultiDiGraph(pairs), str(tmp_path / name))
        assert sorted(load_network(tmp_path / name).channels) == sorted(pairs)


@pytest.mark.parametrize(("ending", "packer"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_packed_files_are_written_and_bounded(tmp_path, monkeypatch, ending, packer):
    path = tmp_path / f"g.dot.{ending}"
    save_network("parallel:500", path)
    assert packer.decompress(path.read_bytes()).startswith(b"digraph")
    assert load_network(path) == load_network("parallel:500")
    monkeypatch.setattr(files, "MAX_BYTES", 1000)
    with pytest.raises(TooLargeError, match="unpacked"):
        load_network(path)


def test_a_file_of_many_graphs_feeds_sweep_and_check(necc, kept_worker):
    Path("many.d6").write_text("&BX?\n&BH?\n&BP?\n")  # A triangle, two sources, and a path.
    with pytest.warns(Notice, match=r"left out 1 of 3 graphs.*many.d6#2"):
        assert load_networks("many.d6") == [load_network("many.d6#1"), load_network("many.d6#3")]
    assert necc("refute", "E == 3", "--network", "many.d6").status == 1
    assert necc("refute", "E <= 3", "--network", "many.d6").status == 0
    necc("sweep", "bounds", "many.d6", "-w", 1, "--jobs", 1, "-o", "rows.jsonl")
    statuses = {row["name"]: row["status"] for row in read_rows("rows.jsonl")}
    assert statuses == {"many.d6#1": "done", "many.d6#2": "error", "many.d6#3": "done"}
    assert necc("bounds", "many.d6#4", "-w", 1).refused("only 3")
