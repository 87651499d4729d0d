"""Someone else's case prover and lower-bound search, from a file."""

import json
from pathlib import Path

import pytest

import pebblecert
from pebblecert.testing import GeneratorFailure, check_generator

EXAMPLE = Path(__file__).parents[3] / "examples" / "exhaustive.py"


def test_the_example_solves_with_workers_and_a_checkpoint(tmp_path):
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)]
    (tmp_path / "graph.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))
    result = pebblecert.solve(tmp_path / "graph.txt", generator=EXAMPLE, checkpoint=tmp_path / "c")
    assert (result.closed, result.notes) == (True, ())
    assert result.upper == pebblecert.testing.pebbling_number(tmp_path / "graph.txt")
    assert json.loads(result.data)["provenance"]["generator"] == "exhaustive.py"
    assert str(EXAMPLE.parent).encode() not in result.data


def test_the_example_passes_the_kit():
    report = check_generator(str(EXAMPLE), examples=0)
    assert report.optimal > report.refused > 0


@pytest.mark.parametrize(
    ("part", "body", "reason"),
    [
        ("close_case", 'yield {"cases": [{"leaf": []}]}', "a case failed"),
        ("find_unsolvable", "yield Unsolvable([9] * len(problem.labels))", "rejected"),
        ("find_unsolvable", "yield 1 / 0", "ZeroDivisionError"),
    ],
)
def test_the_kit_names_the_part_that_is_at_fault(part, body, reason, tmp_path):
    source = f"from pebblecert_generators import *\ndef {part}(problem, *_): {body}\n"
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(GeneratorFailure, match=reason) as caught:
        check_generator(str(tmp_path / "mine.py"), examples=0)
    assert caught.value.requirement == part


@pytest.mark.parametrize(
    ("source", "message"),
    [(None, "cannot read"), ("x = 1", "must define"), ("\nx = (", r"SyntaxError.*line 2")],
)
def test_a_bad_file_is_an_input_error(source, message, tmp_path):
    if source:
        (tmp_path / "mine.py").write_text(source)
    with pytest.raises(pebblecert.InputError, match=message):
        pebblecert.bound("path:3", generator=tmp_path / "mine.py")
