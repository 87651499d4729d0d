import random
from itertools import combinations
from math import dist

import networkx as nx
import pytest

from pebblecert import load_graph
from pebblecert.view.layout import lay_out


def layout_of(graph):
    return lay_out(graph, 0)


def shuffled(name):
    """The same graph under other labels, listed in another order."""
    graph, rng = load_graph(name), random.Random(1)
    labels = [f"n{v}" for v in rng.sample(range(len(graph.labels)), len(graph.labels))]
    edges = [(labels[u], labels[v]) for u, v in rng.sample(graph.edges, len(graph.edges))]
    return load_graph(nx.Graph(edges))


def lengths(layout):
    return sorted(dist(layout["points"][u], layout["points"][v]) for u, v, _ in layout["edges"])


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("lemke x lemke", "grid"),
        ("path:2 x path:3 x cycle:4", "grid"),
        ("lemke:4", "familiar"),
        ("cube:4", "layered"),
        ("coxeter", "layered"),
    ],
)
def test_layouts_keep_vertices_apart_and_inside_the_frame(name, kind):
    graph = load_graph(name)
    layout = layout_of(graph)
    assert (layout["kind"], layout["detailed"]) == (kind, True)
    assert min(dist(p, q) for p, q in combinations(layout["points"], 2)) > 3 * layout["radius"]
    assert all(0 < x < layout["width"] and 0 < y < layout["height"] for x, y in layout["points"])
    if kind == "layered":
        columns = sorted({x for x, _ in layout["points"]})
        distances = graph.distances(0)
        assert all(columns.index(x) == distances[v] for v, (x, _) in enumerate(layout["points"]))


@pytest.mark.parametrize(
    ("name", "rings"),
    [("cycle:7", [7]), ("petersen", [5, 5]), ("dodecahedron", [10, 10]), ("flower:5", [5, 5, 10])],
)
def test_round_graphs_lie_on_rings(name, rings):
    points = layout_of(load_graph(name))["points"]
    centre = [sum(axis) / len(points) for axis in zip(*points, strict=True)]
    radii = [round(dist(point, centre), 1) for point in points]
    assert [radii.count(radius) for radius in sorted(set(radii))] == rings


@pytest.mark.parametrize(
    "name", ["cycle:9", "petersen", "flower:3", "flower:7", "blanusa:1", "blanusa:2", "bruhat:4"]
)
def test_a_familiar_graph_is_known_under_any_labels(name):
    own, other = layout_of(load_graph(name)), layout_of(shuffled(name))
    assert own["kind"] == other["kind"] == "familiar"
    assert lengths(other) == pytest.approx(lengths(own), abs=0.01)
