"""Ways to write a networkx graph on 0, 1, ...: by the real programs, and after their manuals.

A writer may rename the vertices, as long as their natural order stays.
"""

import io
import json
import pprint
import subprocess
import tempfile
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd


def saved(write, name="file"):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        write(str(Path(folder, name)))
        return Path(folder, name).read_bytes()


def named(g, pattern="v{}"):
    return nx.relabel_nodes(g, pattern.format)


def from_one(g):
    return nx.relabel_nodes(g, lambda v: v + 1)


def weighted(g, weight=lambda i: i % 4 + 1.5):
    g = g.copy()
    nx.set_edge_attributes(g, {edge: weight(i) for i, edge in enumerate(g.edges)}, "weight")
    return g


def array(g):
    return nx.to_numpy_array(g, sorted(g), dtype=int)


def as_igraph(g, names=False):
    result = igraph.Graph(len(g), list(g.edges))
    if names:
        result.vs["name"] = [f"v{v}" for v in range(len(g))]
    return result


def graph6(g):
    ordered = nx.Graph()
    ordered.add_nodes_from(sorted(g))
    ordered.add_edges_from(g.edges)
    return nx.to_graph6_bytes(ordered, header=False).decode().strip()


def nauty(*command):
    def write(*graphs):
        lines = "".join(graph6(g) + "\n" for g in graphs)
        return subprocess.check_output(command, input=lines, text=True)

    return write


def edges(g, pattern, between="\n"):
    return between.join(pattern.format(u, v) for u, v in g.edges)


def lists(g, pattern, between=" "):
    return "\n".join(pattern.format(v, between.join(map(str, g[v]))) for v in sorted(g))


def rows(g, between=" ", pattern="{1}", end="\n"):
    texts = (between.join(map(str, row)) for row in array(g))
    return end.join(pattern.format(i, text) for i, text in enumerate(texts, 1))


def sizes(g):
    return f"{len(g)} {g.size()}\n"


def braces(value):
    return str(value).translate(str.maketrans("[]()", "{}{}"))


def both_ways(g):
    return nx.DiGraph(g)


def edge_frame(g, **options):
    return nx.to_pandas_edgelist(g, **options)


def matrix_frame(g):
    return nx.to_pandas_adjacency(g, dtype=int)


def excel(frame, **options):
    data = io.BytesIO()
    frame.to_excel(data, **options)
    return data.getvalue()


def multicode(g):
    later = ([u + 1 for u in g[v] if u > v] + [0] for v in range(len(g) - 1))
    return b">>multi_code<<" + bytes([len(g), *(byte for near in later for byte in near)])


def sndlib_xml(g):
    nodes = "".join(f'<node id="{v}"/>' for v in g)
    links = edges(g, '<link id="L"><source>{}</source><target>{}</target></link>')
    demand = "<demand><source>0</source><target>2</target></demand>"
    return f"<network><nodes>{nodes}</nodes><links>{links}</links>{demand}</network>"


def mathematica(g):
    options = '{GraphLayout -> {"Dimension" -> 2}, VertexSize -> 1/2}'
    return f"Graph[{braces(list(g))}, {{{edges(g, 'UndirectedEdge[{}, {}]', ', ')}}}, {options}]"


def r_print(g):
    top = " ".join(f"[,{v + 1}]" for v in range(len(g)))
    return f"     {top}\n" + rows(g, "    ", " [{},]    {}")


INVARIANTS = (
    "\n\nAcyclic: No\nClaw-Free: Yes\nDensity: 0.6\nDiameter: 2\nK4-Free: 1\nGenus: undefined\n"
)

# These must be read.
LIBRARIES = {
    "networkx graph6": lambda g: ">>graph6<<" + graph6(g),
    "networkx sparse6": lambda g: nx.to_sparse6_bytes(g, header=False),
    "networkx edges": lambda g: saved(lambda f: nx.write_edgelist(g, f)),
    "networkx edges with data": lambda g: saved(lambda f: nx.write_edgelist(weighted(g), f)),
    "networkx weights": lambda g: saved(lambda f: nx.write_weighted_edgelist(weighted(g), f)),
    "networkx tuples": lambda g: "\n".join(
        nx.generate_edgelist(nx.relabel_nodes(g, lambda v: (0, (1, v))))
    ),
    "networkx spaces": lambda g: "\n".join(nx.generate_edgelist(named(g, "Node {}"))),
    "networkx adjlist": lambda g: saved(lambda f: nx.write_adjlist(g, f)),
    "networkx adjlist with commas": lambda g: "\n".join(nx.generate_adjlist(named(g), ",")),
    "networkx gml": lambda g: "\n".join(nx.generate_gml(weighted(g))),
    "networkx graphml": lambda g: saved(lambda f: nx.write_graphml(weighted(named(g)), f)),
    "networkx gexf": lambda g: saved(lambda f: nx.write_gexf(both_ways(g), f, version="1.1draft")),
    "networkx pajek": lambda g: saved(lambda f: nx.write_pajek(named(g, "a {}"), f)),
    "networkx node-link": lambda g: json.dumps(nx.node_link_data(g, edges="links"), indent=1),
    "networkx printed node-link": lambda g: str(nx.node_link_data(g, edges="edges")),
    "networkx adjacency data": lambda g: json.dumps(nx.adjacency_data(g)),
    "networkx cytoscape": lambda g: json.dumps(nx.cytoscape_data(named(g))),
    "networkx edge view": lambda g: repr(weighted(g).edges(data=True)),
    "networkx adjacency view": lambda g: repr(g.adj),
    "python pairs": lambda g: str(list(named(g).edges)),
    "python pairs of pairs": lambda g: str([((0, u), (0, v)) for u, v in g.edges]),
    "python frozensets": lambda g: str([frozenset(edge) for edge in g.edges]),
    "python dict": lambda g: "G = " + pprint.pformat(nx.to_dict_of_lists(g), width=30),
    "json dict": lambda g: json.dumps(nx.to_dict_of_lists(g)),
    "json edges": lambda g: json.dumps({"n": len(g), "edges": list(g.edges)}),
    "json matrix": lambda g: json.dumps(array(g).tolist()),
    "numpy print": lambda g: np.array2string(array(g) * 1.0, 30, threshold=10**6),
    "numpy repr": lambda g: repr(array(g).astype("int8")),
    "numpy scalars": lambda g: str(list(map(tuple, np.array(g.edges)))),
    "numpy savetxt": lambda g: saved(lambda f: np.savetxt(f, array(g), header="adjacency")),
    "numpy savetxt edges": lambda g: saved(lambda f: np.savetxt(f, np.array(g.edges))),
    "igraph print": lambda g: str(as_igraph(g)),
    "igraph print with names": lambda g: str(as_igraph(g, names=True)),
    "igraph printed matrix": lambda g: str(as_igraph(g).get_adjacency()),
    **{
        f"igraph {format}": lambda g, format=format: saved(
            lambda f: as_igraph(g, True).write(f, format)
        )
        for format in ("adjacency", "dot", "gml", "graphml", "graphmlz", "ncol", "pajek")
    },
    "pandas edges": lambda g: edge_frame(g).to_csv(),
    "pandas weights": lambda g: edge_frame(weighted(g)).to_csv(sep=";", decimal=",", index=False),
    "pandas own names": lambda g: edge_frame(g, source="p", target="q").to_csv(sep="\t"),
    "pandas print": lambda g: edge_frame(named(g)).to_string(),
    "pandas json": lambda g: edge_frame(g).to_json(),
    "pandas json records": lambda g: edge_frame(g).to_json(orient="records"),
    "pandas json lines": lambda g: edge_frame(g).to_json(orient="records", lines=True),
    "pandas json split": lambda g: edge_frame(g).to_json(orient="split"),
    "pandas matrix": lambda g: matrix_frame(g).to_csv(),
    "pandas printed matrix": lambda g: matrix_frame(named(g)).to_string(),
    "pandas json matrix": lambda g: matrix_frame(g).to_json(),
    "pandas long matrix": lambda g: (
        matrix_frame(g).stack().rename_axis(["u", "v"]).rename("weight").to_csv()
    ),
    "pandas lists": lambda g: pd.Series(nx.to_dict_of_lists(g), name="neighbours").to_csv(
        index_label="vertex"
    ),
    "openpyxl edges": lambda g: excel(edge_frame(g), startrow=2, startcol=1),
    "openpyxl matrix": lambda g: excel(matrix_frame(g)),
}
MODELLED = {
    "House of Graphs list": lambda g: lists(from_one(g), "{}: {}"),
    "House of Graphs invariants": lambda g: lists(from_one(g), "{}: {}") + INVARIANTS,
    "House of Graphs matrix": rows,
    "House of Graphs multicode": multicode,
    "graph6 and a name": lambda g: f"{graph6(g)} my graph",
    "graph6 in a table": lambda g: f"id,graph6,girth\n17,{graph6(g)},3",
    "Sage graph6": lambda g: f"sage: G.graph6_string()\n{graph6(g)!r}",
    "Sage Graph of graph6": lambda g: f"G = Graph({graph6(g)!r})",
    "Sage edges": lambda g: f"sage: G.edges()\n[{edges(g, '({}, {}, None)', ', ')}]",
    "Sage matrix": lambda g: rows(g, " ", "[{1}]"),
    "Sage Graph": lambda g: f"Graph([{list(g)}, {list(g.edges)}], name='G')",
    "Mathematica Graph": mathematica,
    "Mathematica edges": lambda g: "Out[3]= {" + edges(g, r"{} \[UndirectedEdge] {}", ",\n ") + "}",
    "Mathematica rules": lambda g: "g = Graph[{" + edges(named(g), "{} <-> {}", ", ") + "}];",
    "Mathematica positions": lambda g: (
        f"Graph[{braces(sorted(g))}, {{Null, {braces(list(from_one(g).edges))}}}]"
    ),
    "Mathematica matrix": lambda g: braces(array(g).tolist()),
    "Mathematica association": lambda g: (
        "<|" + lists(g, "{} -> {{{}}}", ", ").replace("\n", ", ") + "|>"
    ),
    "Mathematica export": lambda g: edges(g, "UndirectedEdge[{}, {}]"),
    "Maple": lambda g: (
        f"with(GraphTheory):\nG := Graph({len(g)}, {braces(list(from_one(g).edges))}):"
    ),
    "MATLAB matrix": lambda g: "A = [" + rows(g, end="; ") + "];",
    "MATLAB matrix on lines": lambda g: "A = [" + rows(g, ",") + "];",
    "MATLAB display": lambda g: "A =\n\n" + rows(g, "     ", "     {1}"),
    "MATLAB graph": lambda g: (
        f"s = [{edges(g, '{0}', ' ')}];\nt = [{edges(g, '{1}', ' ')}];\nG = graph(s,t)"
    ),
    "MATLAB sparse": lambda g: "A =\n\n" + edges(both_ways(from_one(g)), "   ({},{})        1"),
    "MATLAB writetable": lambda g: "EndNodes_1,EndNodes_2,Weight\n" + edges(named(g), "{},{},2"),
    "MATLAB table": lambda g: (
        "  EndNodes   Weight\n  ________   ______\n\n" + edges(g, "  {}  {}  7")
    ),
    "R matrix": r_print,
    "R write.csv": lambda g: (
        '"",' + ",".join(f'"V{v + 1}"' for v in range(len(g))) + "\n" + rows(g, ",", '"{}",{}')
    ),
    "R write.table": lambda g: (
        " ".join(f'"V{v + 1}"' for v in range(len(g))) + "\n" + rows(g, " ", '"{}" {}')
    ),
    "R sparse": lambda g: (
        '4 x 4 sparse Matrix of class "dgCMatrix"\n\n'
        + rows(g, " ", "[{},] {}").replace(" 0", " .")
    ),
    "R edges": lambda g: (
        "     [,1] [,2]\n" + "\n".join(f"[{i},]  {u}  {v}" for i, (u, v) in enumerate(g.edges, 1))
    ),
    "R igraph": lambda g: (
        f"IGRAPH 7b8e70d U--- {sizes(g).strip()} -- \n+ edges from 7b8e70d:\n [1] "
        + edges(g, "{:2}--{:2}", " ")
    ),
    "R make_graph": lambda g: (
        f"g <- make_graph(c({edges(from_one(g), '{},{}', ', ')}), directed = FALSE)"
    ),
    "R dput": lambda g: f"structure(c({rows(g, ', ', end=', ')}), dim = c({len(g)}L, {len(g)}L))",
    "SciPy print": lambda g: edges(both_ways(g), "  ({}, {})\t1.0"),
    "Matrix Market": lambda g: (
        f"%%MatrixMarket matrix coordinate pattern symmetric\n{len(g)} {sizes(g)}"
        + edges(from_one(g), "{1} {0}")
    ),
    "DIMACS": lambda g: f"c a graph\np edge {sizes(g)}" + edges(from_one(g), "e {} {}"),
    "TGF": lambda g: lists(g, "{0} vertex {0}") + "\n#\n" + edges(g, "{} {} edge"),
    "SIF": lambda g: edges(g, "{}\tpp\t{}"),
    "SNDlib": lambda g: (
        "?SNDlib native format\nNODES (\n"
        + lists(g, "{0} ( {0} 1 )")
        + "\n)\nLINKS (\n"
        + edges(g, "L ( {} {} ) 0 ( 1 1 )")
        + "\n)\nDEMANDS (\nD ( 0 2 ) 1\n)"
    ),
    "SNDlib XML": sndlib_xml,
    "DOT": lambda g: (
        "strict graph {\nnode [shape=box]\n" + lists(g, '"{}" -- {{{}}} [color=red]') + "}"
    ),
    "Markdown": lambda g: "| one | other |\n|---|---|\n" + edges(named(g), "| {} | {} |"),
    "LaTeX": lambda g: "\\begin{pmatrix}\n" + rows(g, " & ", end=" \\\\\n") + "\n\\end{pmatrix}",
    "pairs": lambda g: edges(g, "[{}, {}]"),
    "pairs in a row": lambda g: "E = " + edges(g, "({}, {})", ", "),
    "pairs below counts": lambda g: sizes(g) + edges(from_one(g), "({}, {})"),
    "sets": lambda g: f"V(G) = {braces(list(g))}\nE(G) = {braces(list(g.edges))}",
    "dashes": lambda g: edges(g, "{}-{}"),
    "dashes in a row": lambda g: edges(named(g), "{}-{}", ", "),
    "arrows": lambda g: edges(g, "{} -> {}"),
    "arrow lists": lambda g: lists(g, "{} -> {}", ", "),
    "linked lists": lambda g: lists(g, "{} -> {} -> NULL", " -> "),
    "lists in brackets": lambda g: lists(g, "{}: [{}]", ", "),
    "lists with spaces": lambda g: lists(named(g, "Town {}"), "{}: {}", ", "),
    "lists with a word": lambda g: lists(g, "Vertex {}: {}"),
    "neighbourhoods": lambda g: lists(g, "N({}) = {{{}}}", ","),
    "lists below a count": lambda g: f"{len(g)}\n" + lists(g, "{}: {}"),
    "lists without colons": lambda g: sizes(g) + lists(g, "{} {}"),
    "matrix below counts": lambda g: sizes(g) + rows(g),
    "bits": lambda g: rows(g, ""),
    "weights below counts": lambda g: sizes(g) + edges(from_one(g), "{} {} 2"),
    "edges below a title": lambda g: "My own graph\n\n" + edges(g, "{} {}"),
    "edges above invariants": lambda g: edges(g, "{} {}") + INVARIANTS,
}
# These can be ambiguous, and may be refused.
DOUBTFUL = {
    "networkx bare edges": lambda g: "\n".join(nx.generate_edgelist(g, data=False)),
    "networkx whole weights": lambda g: "\n".join(
        nx.generate_edgelist(weighted(g, lambda i: i % 5 + 1), data=["weight"])
    ),
    "networkx multiline": lambda g: saved(lambda f: nx.write_multiline_adjlist(g, f)),
    "networkx text": lambda g: "\n".join(nx.generate_network_text(g)),
    "python lists": lambda g: str([list(g[v]) for v in sorted(g)]),
    "json pairs": lambda g: json.dumps(list(g.edges)),
    "numpy transposed edges": lambda g: np.array2string(np.array(g.edges).T, threshold=10**6),
    "numpy incidence": lambda g: saved(
        lambda f: np.savetxt(f, [[v in e for e in g.edges] for v in sorted(g)], "%d")
    ),
    "numpy distances": lambda g: saved(
        lambda f: np.savetxt(f, nx.floyd_warshall_numpy(g, sorted(g)), "%d")
    ),
    "igraph leda": lambda g: saved(lambda f: as_igraph(g).write(f, "leda")),
    "igraph lgl": lambda g: saved(
        lambda f: igraph.Graph.from_networkx(weighted(g)).write_lgl(f, None)
    ),
    "pandas without a header": lambda g: edge_frame(g).to_csv(header=False),
    "pandas padded lists": lambda g: pd.DataFrame(
        pd.Series(list(g[v]), name=v) for v in g
    ).to_csv(),
    "METIS": lambda g: sizes(g) + lists(from_one(g), "{1}"),
    "neighbours in turn": lambda g: lists(g, "{1}"),
    "edges below counts": lambda g: sizes(g) + edges(from_one(g), "{} {}"),
    "edges below a count": lambda g: f"{len(g)}\n" + edges(g, "{} {}"),
    "edges in a row": lambda g: edges(g, "{} {}", "  "),
    "edges with a footer": lambda g: edges(g, "{} {}") + f"\nTotal {g.size()}",
    "weights first": lambda g: edges(g, "0.5 {} {}"),
    "named edges": lambda g: "\n".join(f"e{i}: {u} {v}" for i, (u, v) in enumerate(g.edges)),
    "weighted lists": lambda g: "\n".join(f"{v}: {[(u, 2) for u in g[v]]}" for v in g),
}
NAUTY = {
    f"{program} {flags}": nauty(f"nauty-{program}", *flags.split())
    for program, layouts in (("showg", "l20 a A c d e"), ("listg", "l0 H M W b G y ML WS"))
    for layout in layouts.split()
    for flags in (f"-{layout}", f"-{layout} -q -o1", f"-{layout} -t -F", f"-{layout} -t -q -l12")
    if not (layout[0] == "l" and "-l12" in flags)
}
