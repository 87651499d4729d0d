import contextlib
import gzip
import io
import json
import random
import sys

import networkx as nx
import pytest

from pebblecert.errors import InputError
from pebblecert.graphs import graph6, load_graph
from pebblecert.tables import source


@pytest.fixture
def read(tmp_path):
    def read(content, name="graph.txt", format=None):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_graph(tmp_path / name, format)

    return read


def edges(graph):
    return sorted(map(sorted, graph.as_json()["edges"]))


def pairs(written):
    return sorted(
        sorted(pair.split("-")) for pair in written.split(" / " if "/" in written else None)
    )


def matrix(graph, separator):
    return [separator.join(str(int(graph.has_edge(u, v))) for v in graph) for u in graph]


WRITERS = {
    "graph6": lambda g: [nx.to_graph6_bytes(g, header=False).decode().strip()],
    "graph6 with header": lambda g: [nx.to_graph6_bytes(g).decode().strip()],
    "sparse6": lambda g: [nx.to_sparse6_bytes(g, header=False).decode().strip()],
    "edges": nx.generate_edgelist,
    "csv": lambda g: ["Source;Target;Weight", *(f"{u};{v};1,5" for u, v in g.edges)],
    "pandas": lambda g: [",a,b", *(f"{i},{u},{v}" for i, (u, v) in enumerate(g.edges))],
    "adjacency": lambda g: [f"{u}: {', '.join(map(str, g[u]))}" for u in g],
    "adjlist": nx.generate_adjlist,
    "matrix": lambda g: matrix(g, "\t"),
    "pandas matrix": lambda g: [
        ",".join(["", *map(str, g)]),
        *(f"{v},{row}" for v, row in enumerate(matrix(g, ","))),
    ],
    "gml": nx.generate_gml,
    "graphml": nx.generate_graphml,
    "json": lambda g: json.dumps(nx.node_link_data(g, edges="links"), indent=1).split("\n"),
}
SAVERS = [
    lambda text: text.encode(),
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    lambda text: text.encode("utf-16-be"),
    lambda text: text.encode("utf-32"),
    lambda text: gzip.compress(f"\n{text}\n\n".encode()),
]


def samples():
    yield from (g for g in nx.graph_atlas_g()[3:60] if nx.is_connected(g))
    for n in (8, 16, 28, 60, 70):  # graph6 for 28 and 60 vertices starts like JSON
        yield nx.connected_watts_strogatz_graph(n, 4, 0.3, seed=n)


@pytest.mark.parametrize("writer", WRITERS)
def test_every_format_is_recognised_however_it_was_saved(read, writer):
    for i, graph in enumerate(samples()):
        content = SAVERS[i % len(SAVERS)]("\n".join(WRITERS[writer](graph)) + "\n")
        assert edges(read(content)) == edges(load_graph(graph))


GML = "graph [ directed 1 node [ id 1 {} ] node [ id 2 {} ] edge [ source 1 target 2 ] {} ]"
XML = '<graphml><key id="k" attr.name="name"/><graph edgedefault="undirected">{}</graph></graphml>'
NODES = '<node id="n0"><data key="k">x</data></node><node id="n1"><data key="k">y</data></node>'


def node_link(nodes, *links):
    return json.dumps({"nodes": nodes, "links": [{"source": u, "target": v} for u, v in links]})


@pytest.mark.parametrize(
    ("content", "expected", "note"),
    [
        ("# a path\na b # first\n\n% more\nb\tc\n", "a-b b-c", None),
        ("a -- b;\nb -- c;\n", "a-b b-c", None),
        ("a -> b\nb -> c\n", "a-b b-c", "directed"),
        ("u v\nv w\n", "u-v v-w", None),
        ("v1 v2\nv2 v3\n", "v1-v2 v2-v3", None),
        ("node1 node2\nnode2 node3\n", "node1-node2 node2-node3", None),
        ("V1,V2\n1,2\n2,3\n", "1-2 2-3", "header"),
        ("Von;Nach\n1;2\n2;3\n", "1-2 2-3", "header"),
        ("0,1\nx,y\ny,z\n", "x-y y-z", "header"),
        ("0,1\n1,2\n", "0-1 1-2", "pandas"),
        ("0,1\n1,2\n2,0\n", "0-1 1-2 0-2", "pandas"),
        ("{1,2} {3,4}\n{3,4} {1,5}\n", "{1,2}-{3,4} {3,4}-{1,5}", None),
        ("R&D,Sales\nSales,IT\n", "R&D-Sales Sales-IT", None),
        ("sep=;\nRoads;;\n;;\nkm;to;from\n5;a;b\n7;b;c\n", "a-b b-c", "title"),
        (",,\n,from,to\n,a,b\n,from,to\n,b,c\n", "a-b b-c", "header"),
        ('"source" "target"\n"1" 5 6\n"2" 6 7\n', "5-6 6-7", "columns 2 and 3"),
        ("target,source,\n5,6,0\n6,7,1\n", "5-6 6-7", "columns 1 and 2"),
        (",source,target,w\n0,0,1,1\n1,1,2,1\n2,2,0,1\n", "0-1 1-2 0-2", "columns 2 and 3"),
        (",0,1\n0,0,1\n1,1,2\n", "0-1 1-2", "header"),
        ("0,a,b\n1,b,c\n", "a-b b-c", "columns 2 and 3"),
        ("0 1 1\n1 2 1\n2 3 1\n", "0-1 1-2 2-3", "ignored the rest"),
        ("a b 0\nb c 2.5\n", "a-b b-c", "0 in the next column"),
        ("0 1 2,5\n1 2 3,5\n", "0-1 1-2", "ignored the rest"),
        ("a b {'weight': 1, 'c': 2}\nb c {}\n", "a-b b-c", "braces"),
        ("3 2\na b\nb c\n", "a-b b-c", "numbers of vertices"),
        ("1.0,2\n2.0e+00,3\n", "1-2 2-3", "whole numbers"),
        ("1 01\n01 2\n", "1-01 01-2", "different vertices"),
        ('1,2\n"1",3\n', "1-2 1-3", "same vertex"),
        ("1,2\n2,3\n3,4\n4,five\n", "1-2 2-3 3-4 4-five", "except for"),
        ("a,NA\na,b\n", "a-NA a-b", "missing value"),
        ("C# F#\nF# a#1\n", "C#-F# F#-a#1", "part of a label"),
        ('"#a" b\nb #c\n#c #a\n', "#a-b b-#c #c-#a", "part of a label"),
        ("1 2\n#2 3\n2 3 #why\n", "1-2 2-3", "line 2 as a comment"),
        ("a,b # one, two\nb,Room #5\n", "a-b / b-Room #5", "comment"),
        ('New York,"Bonn, DE"\nOslo,New York\n', "New York-Bonn, DE / New York-Oslo", None),
        ("v1,v1 v1,v2\nv1,v2 v2,v2\n", "v1,v1-v1,v2 v1,v2-v2,v2", None),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) / (0, 1)-(1, 1)", None),
        ("K\u00f6ln a\nKo\u0308ln b\n", "K\u00f6ln-a K\u00f6ln-b", "accents"),
        ("K\u00f6ln a\n".encode("cp1252"), "K\u00f6ln-a", "Windows-1252"),
        ("a b\nb a\na b\nb b\n", "a-b", "1 loop"),
        ("Graph 1, order 3.\n  0 : 1 2;\n  1 : 0;\n  2 : 0;\n", "0-1 0-2", None),
        ("a: b c\nb: a\nc:\n", "a-b a-c", "not symmetric"),
        ("node,neighbours\na,b,c\nb,c\n", "a-b a-c b-c", "header"),
        ("0 1 3\n1 0 2\n2 1 3\n3 2 0\n", "0-1 1-2 2-3 0-3", "adjacency list"),
        ("0 1 1\n1 0 1\n1 1 0\n", "0-1 0-2 1-2", "matrix"),
        ("0 5 6 0\n5 0 0 7\n6 0 0 0\n0 7 0 0\n", "0-1 0-2 1-3", "whatever its size"),
        ("0 1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", "1-2 2-3", "as labels"),
        ("a b\nb 1\n", "a-b b-1", None),
        ("011\n100\n100\n", "0-1 0-2", "matrix"),
        ("3\n0 1 0\n0 0 1\n0 0 0\n", "0-1 1-2", "one end only"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b b-c", "matrix"),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2", "matrix"),
        ("a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a-b b-c", "matrix"),
        (";a;b;c\nc;;1,0;\nb;1;;1,0\na;;1;\n", "a-b b-c", "blank cells"),
        (",a,b,c\na,0,7,0\nb,7,0,2\nc,0,2,0\n", "a-b b-c", "whatever its size"),
        ("c hello\np edge 3 2\ne 1 2\ne 2 3\n", "1-2 2-3", None),
        ("p sp 2 2\na 1 2 9\na 2 1 9\n", "1-2", "both directions"),
        ("p tw 3 2\n1 2\n2 3\n", "1-2 2-3", None),
        (GML.format("", "", "edge [ source 2 target 1 ]"), "1-2", "both directions"),
        (GML.format('label "a#"', 'label "&#246;["', ""), "a#-\u00f6[", "directed"),
        (GML.format('label "a"', 'label "a"', ""), "1-2", "by their ids"),
        (XML.format(NODES + '<edge source="n0" target="n1"/>'), "x-y", None),
        (node_link([{"name": "a"}, {"name": "b"}], (0, 1)), "a-b", "position"),
        (node_link([{"id": 1}, {"id": 2}], ("1", "2")), "1-2", "quoted"),
        (node_link([{"id": [0, 1]}, {"id": [1, 1]}], ([0, 1], [1, 1])), "0,1-1,1", None),
        ('{"format":"pebblecert","graph":{"vertices":["a","b"],"edges":[["a","b"]]}}', "a-b", None),
    ],
)
def test_files_as_people_write_them(read, content, expected, note):
    graph = read(content)
    assert edges(graph) == pairs(expected)
    assert note in "\n".join(graph.notes) if note else not graph.notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "empty"),
        ("# nothing\n", "nothing but comments"),
        ("source,target\n", "no rows"),
        (b"PK\x03\x04", "workbook"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"1 2\n2 \x003\n" * 9, "line 2 holds a zero byte"),
        (b"K\xc3\xb6ln a\nK\xf6ln b\n", "line 2 is not UTF-8"),
        ("IheA@GU0o", 'character 8, "0", is outside'),
        ("IheA @GUAo", "character 5"),
        ("IheA@GU\u00e9o", "character 8"),
        ("IheA@GUA", "has 8 characters after the size, not 7"),
        ("IheA@GUAp", "beyond the last pair"),
        ("Bw\nBW\n", "line 2 starts a second graph"),
        ("B_", 'isolated vertex: "2"'),
        (":An~~", "after its last edge"),
        (":~~~~~~~~", "100,000 vertices"),
        (">>digraph6<<&AO", "digraph6"),
        ("a b\nc\n", 'isolated vertex: "c"'),
        ("a b\nfoo\n", 'isolated vertex: "foo"'),
        ("0 1 2\n", "index, or the last a weight"),
        ("a b\nc d\n", "not connected"),
        ("u v\nx y\ny z\n", "not connected"),
        ("a,b\nc,\n", 'isolated vertex: "c"'),
        ("source,target\na,b\n,c\n", "line 3: an end of the edge is blank"),
        ("source,target\na,b,c\na,d\n", "line 2 has more cells"),
        ("source,target\n0,1,1\n1,2,1\n", "more cells than the header"),
        ("source,target\nsource,a\n", "header or an edge"),
        ("4 3\n1 2\n2 3\n3 4\n", "numbers of vertices and edges"),
        ("0,1,5\n1,2,3\n2,3,4\n", "index, or the last a weight"),
        ("0 1 2\n1 0 3\n2 3 0\n", "matrix: or edges:"),
        ("New York Boston\nBoston Chicago\n", "line 1, of 3 cells, could be"),
        ("0 1 1 1\n1 0 1 1\n1 1 0 1\n", "3 rows of 4"),
        ("0 1 1 1\n1 0 1\n1 1 0 1\n1 1 1 0\n", "line 2 of the matrix has 3 cells"),
        ("0 1 1 1\n1 0 NaN 1\n1 1 0 1\n1 1 1 0\n", 'line 2: the matrix entry "NaN"'),
        (",a,b,c\na,0,1,1\nb,1,0,1\nC,1,1,0\n", 'row "C" but no such column'),
        (",a,b,c\na,0,-1,0\nb,-1,0,1\nc,0,1,0\n", "no entry -1"),
        ("a #b\n#c a\n", "could be a label"),
        ("a,b\n#REF!,a\n", "spreadsheet error"),
        ("a,b\na\u200b,b\n", "look the same"),
        ('a,"b\nc",a\n', "line 1: the quotation marks"),
        ("p edge 3 3\ne 1 2\ne 2 3\n", "announces 3 edges"),
        ("p edge 3 1\ne 1 2\n", 'isolated vertex: "3"'),
        ("p edge 2 1\ne 0 1\n", "line 2: vertex 0"),
        ("p edge 999999999999 1\n", "100,000 vertices"),
        ("c no problem line\ne 1 2\ne 2 3\n", "p edge N M"),
        (GML.format("", "", "")[:-1], "cut short"),
        (GML.format("", "", "node [ id 3 ]"), 'isolated vertex: "3"'),
        (GML.format("", "", 'node [ id "1" ]'), 'ids 1 and "1"'),
        (GML.format("", "", "edge [ source 1 target 9 ]"), "the id of no node"),
        (GML.format("", "", "edge [ source 1 target 2 target 1 ]"), "second target"),
        (GML.format("", "", "") + " graph [ ]", "found 2"),
        ("graph [ " + "a [ " * 99, "nested"),
        (XML.format(NODES)[:-3], "line 1: not well-formed"),
        (XML.format("<hyperedge/>"), "hyperedge"),
        (XML.format('<node id="a"><graph/></node>'), "nested graph"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>' + XML, "entity"),
        ('<?xml version="1.0"?><gexf/>', "not GraphML"),
        (node_link([{"id": 1}, {"id": "1"}], (1, "1")), 'ids 1 and "1"'),
        (node_link([{"id": "1"}, {"id": "0"}], (0, 1)), "ids or their positions"),
        ('{"nodes": [], "nodes": []}', "twice"),
        ('{"nodes": [1, 2], "links": [[1, 2]], "edges": []}', "both"),
        ("[[0, 1], [1, 0]]", "expected node-link JSON"),
        ("[" * 100_000, "nested too deeply"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "Matrix Market"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("graph G {\na -- b\n}\n", "DOT"),
        ("0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n", "multiline adjacency list"),
        ("{0: [1, 2], 1: [0], 2: [0]}", "Python, Sage"),
        ("G = Graph({'a': ['b', 'c']})", "Python, Sage"),
        ("[(0, 1, None), (1, 2, None)]", "Python, Sage"),
        ("{{1,2},{2,3}}", "Mathematica"),
        ("{1 <-> 2, 2 <-> 3}", "Mathematica"),
        ("[0 1]\n[1 0]\n", "matrix in brackets"),
        ("[[0. 1.]\n [1. 0.]]\n", "matrix in brackets"),
        ("\\begin{pmatrix}\n0 & 1 \\\\\n1 & 0\n\\end{pmatrix}\n", "LaTeX"),
        ("'IheA@GUAo'\n", "graph6 without quotation marks"),
        ("1-2\n", "no line is an edge"),
        ("0,1\n1,2\n2,3\n3,1\n", "could be an edge, or pandas' default header"),
        ("City A,City B\nUlm,Bonn\n", "if it is a header"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_what_is_wrong_or_ambiguous_is_named(read, content, message):
    with pytest.raises(InputError, match=message) as error:
        read(content)
    assert "graph.txt: " in str(error.value)


def test_the_format_settles_an_ambiguous_table(read, tmp_path):
    table = "0 1 2\n1 2 3\n2 3 0\n3 0 1\n"
    with pytest.raises(InputError):
        read(table)
    assert edges(read(table, format="edges")) == pairs("0-1 1-2 2-3 0-3")
    assert len(load_graph(f"adjacency:{tmp_path / 'graph.txt'}").edges) == 6
    assert len(read(table, "graph.adjlist").edges) == 6
    assert len(read("0 1 2\n1 0 3\n2 3 0\n", format="matrix").edges) == 3
    with pytest.raises(InputError, match='mean "matrix"'):
        read(table, format="matirx")


@pytest.mark.parametrize("spec", ["-", "graph6:-"])
def test_standard_input(monkeypatch, spec):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"IheA@GUAo\r\n")))
    assert load_graph(spec) == load_graph("petersen")


def test_graph6_is_written_as_it_is_read():
    for graph in list(samples())[:-1]:
        line = nx.to_graph6_bytes(graph, header=False)
        assert graph6.write(graph6.parse(line)) == line.decode().strip()


def test_the_size_limit_holds_after_gunzip(read, monkeypatch, tmp_path):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    for content in (b"a b\n" * 251, gzip.compress(b"a b\n" * 251)):
        with pytest.raises(InputError, match="larger than the limit"):
            read(content)
    with pytest.raises(InputError, match="folder"):
        load_graph(tmp_path)


@pytest.mark.parametrize("writer", WRITERS)
def test_a_damaged_file_gives_a_graph_or_a_message(read, writer):
    rng = random.Random(writer)
    clean = "\n".join(WRITERS[writer](nx.wheel_graph(5)))
    refused = 0
    for _ in range(120):
        at = rng.randrange(len(clean))
        damage = rng.choice(["", *'\n\t ,;:#"[]{}<>(0-.e', "null", "1e999"])
        refused += 1
        with contextlib.suppress(InputError):
            graph = read(clean[:at] + damage + clean[at + rng.choice([0, 1, 5, 999]) :])
            assert len(graph.distances(0)) == len(graph.labels)
            refused -= 1
    assert refused
