"""Whole commands, process start included."""

import gzip
import json
import shutil
import subprocess
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
from processes import Outcome, header, pebblecert, row

SQUARE = '"lemke x lemke"'
EVERYDAY = [
    "bound bruhat:4 -o bruhat.json",
    "verify bruhat.json",
    f"bound {SQUARE}",
    "bound bruhat:4 --tree-limit",
    f"bound {SQUARE} --root v1,v1 --tree-limit",
    f"bound {SQUARE} --root v1,v8 --tree-limit",
    "bound bruhat:4 --generator ts",
    "bound bruhat:4 --generator ts --option solver=gurobi",
    f"bound {SQUARE} --root v1,v1 --generator sts --option pairs=10",
    *(f"solve {name}" for name in ("lemke", "cube:4", "flower:3", "petersen", "bruhat:4")),
    *(f"solve {name}" for name in ("blanusa:1", "blanusa:2", "flower:5", "cube:5")),
    *(f"bound {SQUARE} --target {target}" for target in (90, 84)),
]
BRANCH = ["solve blanusa:2", "bound flower:7 --target 44", f"solve {SQUARE}"]


def _result(outcome: Outcome) -> str:
    (line,) = outcome.lines
    if line["status"] != "accepted":
        return str(line["status"])
    relation = "=" if line["lower"] == line["upper"] else "≤"
    return f"{relation} {line['upper']}" + (
        f", tree limit {line['tree_limit']}" * bool(line["tree_limit"])
    )


def _memory(outcome: Outcome) -> str:
    return f"{outcome.megabytes:.0f}" if outcome.megabytes else "-"


def everyday() -> Iterator[str]:
    yield header("command", "result", "seconds", "MB")
    with TemporaryDirectory() as folder:
        for words in EVERYDAY:
            outcome = pebblecert(words, folder)
            yield row(f"`{words}`", _result(outcome), f"{outcome.seconds:.2f}", _memory(outcome))


def branch() -> Iterator[str]:
    sizes = "cases", "strategies", "MB", "gzip MB"
    yield header("command", "result", *sizes, "1 core, s", "2 cores, s", "gain", "memory MB")
    with TemporaryDirectory() as folder:
        for words in BRANCH:
            one, two = (pebblecert(f"{words} --jobs {n} -o proof.json", folder) for n in (1, 2))
            data = Path(folder, "proof.json").read_bytes()
            yield row(
                f"`{words}`",
                _result(two),
                *(sum(proof[key] for proof in two.lines[0]["proofs"]) for key in sizes[:2]),
                *(f"{len(each) / 1e6:.2f}" for each in (data, gzip.compress(data))),
                *(f"{each.seconds:.1f}" for each in (one, two)),
                f"{one.seconds / two.seconds:.2f}",
                _memory(two),
            )


def hard() -> Iterator[str]:
    """Ordinary graphs of 16 to 35 vertices that are hard to solve, with 30 seconds for each."""
    yield header("graph", "vertices", "pebbling number", "seconds")
    graphs = Path(__file__).with_name("hard-graphs.jsonl").read_text().splitlines()
    closed = 0
    with TemporaryDirectory() as folder:
        for graph in map(json.loads, graphs):
            Path(folder, "graph.g6").write_text(graph["graph6"])
            outcome = pebblecert("solve graph.g6 --time-limit 30", folder)
            (line,) = outcome.lines
            closed += line["closed"]
            value = line["upper"] if line["closed"] else f"{line['lower']} to {line['upper']}"
            yield row(graph["name"], line["graph"]["vertices"], value, f"{outcome.seconds:.1f}")
    yield f"\n{closed} of {len(graphs)} are closed."


def growth() -> Iterator[str]:
    graphs = [(f"cube:{d}", "0") for d in range(4, 9)] + [("bruhat:5", "v1")]
    graphs += [(f"grid:{side},{side}", "0,0") for side in (5, 10, 20)]
    yield header("graph", "vertices", "`colgen`", "s", "MB", "`heuristic`", "s", "MB")
    with TemporaryDirectory() as folder:
        for n in (50, 200, 500, 2000):
            nx.write_edgelist(
                nx.random_regular_graph(3, n, seed=0), Path(folder, f"cubic-{n}"), data=False
            )
            graphs.append((f"cubic-{n}", "0"))
        for name, root in graphs:
            cells: list[object] = []
            for generator in ("colgen", "heuristic"):
                words = f"bound {name} --root {root} --generator {generator} --time-limit 30"
                outcome = pebblecert(words, folder)
                cells += [outcome.lines[0]["upper"], f"{outcome.seconds:.1f}", _memory(outcome)]
            yield row(name, outcome.lines[0]["graph"]["vertices"], *cells)


def batch() -> Iterator[str]:
    geng = shutil.which("geng") or shutil.which("nauty-geng")
    if geng is None:
        yield "Not measured: geng is not installed."
        return
    yield header("vertices", "graphs", "exact", "seconds", "MB", "pebbling number: graphs")
    for n in (7, 8):
        with TemporaryDirectory() as folder:
            subprocess.run([geng, "-cq", str(n), f"{folder}/graphs.g6"], check=True)
            outcome = pebblecert("batch graphs.g6", folder)
        numbers = Counter(line["upper"] for line in outcome.lines if line["closed"])
        listed = ", ".join(f"{number}: {count}" for number, count in sorted(numbers.items()))
        seconds = f"{outcome.seconds:.0f}"
        yield row(n, len(outcome.lines), numbers.total(), seconds, _memory(outcome), listed)
