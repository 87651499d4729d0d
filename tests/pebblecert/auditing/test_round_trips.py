"""Random coverings, written by pandas and openpyxl, come back the same or are refused."""

import os
import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from pebblecert import InputError, audit, load_graph

SEEDS = range(3000 if os.environ.get("PEBBLECERT_EXHAUSTIVE") else 60)
NAMINGS = [str, lambda v: str(v + 1), lambda v: f"v{v + 1}", "abcvwxyzt".__getitem__]


def random_graph(chance):
    if chance.random() < 0.35:
        factors = ["path:2", "path:3", "cycle:3", "cycle:4"]
        return load_graph(" x ".join(chance.choices(factors, k=2)))
    graph = nx.connected_watts_strogatz_graph(chance.randint(4, 9), 3, 0.6, seed=chance)
    return load_graph(nx.relabel_nodes(graph, chance.choice(NAMINGS)))


def random_covering(chance, graph, root):
    """Rows of strategy, vertex, parent, weight and multiplier."""
    rows, missing, number = [], set(range(len(graph.labels))) - {root}, 0
    scale, scaled = chance.choice([1, 1, 0.5]), chance.random() < 0.4
    while missing or number < 2:
        number += 1
        depth, tree = {root: 0}, []
        for _ in range(chance.randint(2, len(graph.labels) - 1)):
            arcs = [(u, v) for u in depth for v in graph.neighbours[u] if v not in depth]
            tree.append(chance.choice(arcs))
            depth[tree[-1][1]] = depth[tree[-1][0]] + 1
        missing -= set(depth)
        top, multiplier = max(depth.values()), chance.randint(1, 4) if scaled else 1
        rows += [
            (number, graph.labels[v], graph.labels[u], 2 ** (top - depth[v]) * scale, multiplier)
            for u, v in tree
        ]
    return pd.DataFrame(rows, columns=["strategy", "vertex", "parent", "weight", "multiplier"])


def ratio(rows):
    totals = [Fraction(t) for t in (rows.weight * rows.multiplier).groupby(rows.vertex).sum()]
    return sum(totals) / min(totals)


def arranged(chance, rows, graph):
    """Frames, and whether their index must be written."""
    layout = chance.choice(["list", "lists", "columns", "rows"] + ["matrices"] * len(graph.factors))
    if layout in ("list", "lists"):
        dropped = ["parent"] * chance.randint(0, 1) + ["multiplier"] * all(rows.multiplier == 1)
        names = {
            "strategy": chance.choice(["strategy", "tree_id", "T", "k"]),
            "vertex": chance.choice(["vertex", "Node", "v"]),
            "weight": chance.choice(["weight", "w", "w(v)"]),
            "multiplier": chance.choice(["multiplier", "alpha", "y"]),
        }
        rows = rows.drop(columns=dropped)
        if layout == "lists":
            parts = [part.drop(columns="strategy") for _, part in rows.groupby("strategy")]
            return [part.rename(columns=names) for part in parts], False
        if chance.random() < 0.3:
            keys = [names["strategy"], names["vertex"]]
            return [rows.rename(columns=names).set_index(keys)], True
        return [rows[chance.sample(list(rows), rows.shape[1])].rename(columns=names)], False
    products = rows.assign(weight=rows.weight * rows.multiplier)
    wide = products.pivot(index="vertex", columns="strategy", values="weight")
    if layout == "matrices" or chance.random() < 0.5:
        wide = wide.reindex(graph.labels)
    if layout == "matrices":
        down, across = (factor.labels for factor in graph.factors)
        weights = (wide[k].fillna(0).to_numpy().reshape(len(down), -1) for k in wide)
        return [pd.DataFrame(each, down, across) for each in weights], True
    wide = wide.fillna(0) if chance.random() < 0.5 else wide
    wide = wide.rename(columns=chance.choice(["T{}", "w_{}", "Strategy {}", "{}"]).format)
    if chance.random() < 0.3:
        wide[chance.choice(["sum", "Total"])] = wide.sum(axis=1)
    wide = wide.rename_axis(columns=None) if chance.random() < 0.5 else wide
    return [wide.T if layout == "rows" else wide], True


def write(chance, frames, index, folder):
    kind = chance.choice(["csv", "tex", "md", "txt", "xlsx"])
    path, index = folder / f"tables.{kind}", index or chance.random() < 0.5
    if kind == "xlsx":
        apart = chance.random() < 0.5
        with pd.ExcelWriter(path) as book:
            row = chance.choice([0, 2])
            for k, frame in enumerate(frames):
                frame.to_excel(book, sheet_name=f"Sheet{k * apart}", index=index, startrow=row)
                row += 0 if apart else len(frame) + 2
        return path
    separator, mark = chance.choice([",.", ";,", "\t.", ";."])
    options = {
        "csv": {"sep": separator, "decimal": mark, "quoting": chance.choice([0, 1, 2])},
        "tex": {
            "longtable": chance.random() < 0.3,
            "escape": chance.random() < 0.5,
            "na_rep": chance.choice(["", "--", "NaN"]),
            "float_format": chance.choice([None, "%.2f"]),
            "caption": chance.choice([None, "The weights"]),
        },
        "md": {"tablefmt": chance.choice(["pipe", "github", "grid", "simple", "psql"])},
        "txt": {},
    }[kind]
    writer = {"csv": "to_csv", "tex": "to_latex", "md": "to_markdown", "txt": "to_string"}[kind]
    texts = [getattr(frame, writer)(index=index, **options).strip("\n") for frame in frames]
    path.write_text("\n\n".join(texts), encoding=chance.choice(["utf-8", "utf-8-sig", "utf-16"]))
    return path


def round_trip(seed, folder):
    chance = random.Random(seed)
    graph = random_graph(chance)
    root = chance.randrange(len(graph.labels))
    rows = random_covering(chance, graph, root)
    path = write(chance, *arranged(chance, rows, graph), folder)
    try:
        result = audit(path, graph, graph.labels[root], claim=int(ratio(rows)) + 1, time_limit=0)
    except InputError as error:
        return "refused", str(error)
    found = result.status, result.steps[0].ratio, result.findings
    return "same" if found == ("confirmed", str(ratio(rows)), ()) else "misread", result.as_text()


def test_random_coverings_are_never_misread(tmp_path):
    outcomes = {seed: round_trip(seed, tmp_path)[0] for seed in SEEDS}
    assert [seed for seed, outcome in outcomes.items() if outcome == "misread"] == []
    assert Counter(outcomes.values())["same"] > 0.75 * len(SEEDS)


def test_a_workbook_with_merged_cells_and_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Weights for the cycle"])
    sheet = book.create_sheet("Root 0")
    for row in [["vertex", "weights"], [None, "T1", "T2"], [1, 4], [2, 2, 1], [3, 1, 2], [4, 0, 4]]:
        sheet.append([None, *row])
    sheet.merge_cells("B1:B2")
    sheet.merge_cells("C1:D1")
    book.save(tmp_path / "t.xlsx")
    result = audit(tmp_path, "cycle:5", claim=5)
    assert (result.status, result.tables, len(result.skipped)) == ("confirmed", 2, 1)
    sheet["D4"] = "one"
    book.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match='sheet "Root 0", row 4'):
        audit(tmp_path, "cycle:5", claim=5)
