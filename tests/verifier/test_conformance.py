"""The checker gives the corpus's verdicts, on its own and on every Python that it supports."""

import ast
import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import pebblecert_verifier
from pebblecert_schema import conformance_corpus
from pebblecert_verifier import check, check_file

CORPUS = conformance_corpus()
EXPECTED = json.loads((CORPUS / "expected.json").read_text(encoding="utf-8"))
PACKAGE = Path(pebblecert_verifier.__file__).parent
# Further interpreters to try, separated like PATH.
PYTHONS = [sys.executable, *filter(None, os.environ.get("CHECKER_PYTHONS", "").split(os.pathsep))]


@pytest.mark.parametrize("name", EXPECTED)
def test_verdict(name):
    verdict = check_file(CORPUS / name)
    stated = {key: value for key, value in verdict.as_dict().items() if value is not None}
    stated.pop("graph", None)
    assert bool(stated.pop("proofs")) == verdict.accepted == name.startswith("accepted/")
    assert stated == EXPECTED[name]
    codes = {"accepted": 0, "rejected": 1, "malformed": 2, "undecided": 3}
    assert verdict.exit_code == codes[name.partition("/")[0]]
    assert verdict.reason.isprintable()
    assert bool(verdict) == verdict.accepted


def test_every_file_is_listed_and_every_rule_has_both_outcomes():
    assert {path.relative_to(CORPUS).as_posix() for path in CORPUS.glob("*/*")} == set(EXPECTED)
    prefixes = {name.partition("-")[0] for name in EXPECTED}
    for topic in [*(f"rule{number}" for number in range(1, 13)), "t", "packed"]:
        assert {f"accepted/{topic}", f"rejected/{topic}"} <= prefixes


def test_the_verdict_says_what_each_proof_showed():
    def proofs(name):
        return check_file(CORPUS / "accepted" / f"{name}.json").proofs

    nothing = {"root": "r", "upper": None, "lower": None, "tree_limit": None}
    covering = {"upper": 4, "strategies": 2, "cases": 0, "M": "2", "K": "2/3"}
    assert proofs("rule2-fractional-multipliers") == [{**nothing, **covering}]
    assert proofs("rule3-moves-first") == [{**nothing, "upper": 4, "strategies": 3, "cases": 5}]
    assert proofs("rule6-path") == [{**nothing, "lower": 8}]
    assert proofs("rule7-path") == [{**nothing, "tree_limit": 8}]
    pi, pi_2 = proofs("t-beside-pi")
    assert (pi["upper"], pi["lower"], pi_2["upper"], pi_2["lower"]) == (4, 4, None, None)
    assert pi_2["t_pebbling"] == {"t": 2, "upper": 8, "lower": 8}
    witness = proofs("rule12-lemke-graph-lacks-the-property")[-1]
    assert witness == {**nothing, "root": "v1", "occupied": {"t": 2, "upper": None, "lower": 19}}


def test_a_file_of_version_1_means_the_same_as_version_2():
    for path in [*CORPUS.glob("accepted/rule*.json"), *CORPUS.glob("rejected/*.json")]:
        later = {**json.loads(path.read_bytes()), "version": 2}
        assert check(json.dumps(later).encode()) == check_file(path), path.name


def test_the_digest_depends_on_the_labelled_graph_alone():
    certificate = json.loads((CORPUS / "accepted/text-unicode-labels.json").read_bytes())
    canonical = '[["v1,v8","é","\U0001d44f"],[["v1,v8","é"],["é","\U0001d44f"]]]'
    digest = hashlib.sha256(canonical.encode()).hexdigest()
    graph = certificate["graph"]
    edges = [edge[::-1] for edge in graph["edges"][::-1]]
    for listed in (graph, {"name": "P3", "vertices": graph["vertices"][::-1], "edges": edges}):
        verdict = check(json.dumps({**certificate, "graph": listed}).encode())
        name = listed.get("name")
        assert verdict.graph == {"name": name, "vertices": 3, "edges": 2, "digest": digest}


@pytest.mark.parametrize("python", PYTHONS)
def test_runs_isolated_and_optimised(python):
    script = (
        "import json, sys; sys.path.append(sys.argv[1]); import pebblecert_verifier as v;"
        "print(json.dumps([v.check_file(name).status for name in sys.argv[2:]]))"
    )
    command = [python, "-I", "-S", "-O", "-B", "-c", script, PACKAGE.parent, *EXPECTED]
    output = subprocess.run(command, cwd=CORPUS, capture_output=True, check=True).stdout
    assert json.loads(output) == [expected["status"] for expected in EXPECTED.values()]


@pytest.mark.parametrize("source", sorted(PACKAGE.rglob("*.py")), ids=lambda path: path.name)
def test_no_assert_no_float_and_only_the_standard_library(source):
    for node in ast.walk(ast.parse(source.read_bytes(), feature_version=(3, 7))):
        assert not isinstance(node, ast.Assert | ast.Div)
        assert not isinstance(getattr(node, "value", None), float)
        assert getattr(node, "id", None) != "float"
        if isinstance(node, ast.Import):
            assert {alias.name for alias in node.names} <= sys.stdlib_module_names
        if isinstance(node, ast.ImportFrom):
            assert node.level == 1 or node.module in sys.stdlib_module_names
