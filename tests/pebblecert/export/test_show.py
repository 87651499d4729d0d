import io
import sys

import pytest

from pebblecert.cli import main
from showing import awkward, big_star, corpus, five_cycle, many_cases, run, save


def test_show_gives_the_trees_the_table_and_the_arithmetic(tmp_path, capsys):
    status, out, _ = run(capsys, "show", save(tmp_path, five_cycle()))
    rows = [line.split() for line in out.splitlines()]
    assert status == 0
    assert out.startswith("accepted: pi(G, r) <= 5")
    assert "r → d: 2 → c: 1 → b: 1/2" in out
    assert ["b", "2", "1/2", "3/2"] in rows
    assert ["right", "side", "7", "7/2", "7"] in rows
    assert "= 4 + 1 = 5." in out


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("rejected/rule1-doubling-missed", 1, "(FAULT)"),
        ("rejected/rule1-cycle", 1, "not a valid strategy"),
        ("rejected/rule4-leaf-does-not-close", 1, "not above it"),
        ("undecided/limit-13-heavy-vertices", 3, "The check did not finish"),
        ("accepted/rule6-path", 0, "No sequence of moves"),
        ("accepted/rule7-path", 0, "Tree limit"),
        ("accepted/rule5-two-orbits", 0, "2 proofs"),
    ],
)
def test_show_explains_each_kind_and_exits_like_verify(name, code, words, capsys):
    status, out, _ = run(capsys, "show", corpus(name))
    assert status == code
    assert words in " ".join(out.split())


def test_labels_cannot_steer_the_terminal(tmp_path, capsys):
    _, out, _ = run(capsys, "show", save(tmp_path, awkward()))
    assert "\x1b" not in out
    assert all(text in out for text in ("\\x1b[2J", "[red]", "<b>"))


def test_a_terminal_without_unicode_gets_ascii(tmp_path, monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stdout", stream)
    assert main(["show", str(save(tmp_path, five_cycle()))]) == 0
    assert b"r -> d: 2" in stream.buffer.getvalue()


def test_long_proofs_are_cut_short_unless_all_is_asked_for(tmp_path, capsys):
    cases, star = save(tmp_path, many_cases(100)), save(tmp_path, big_star(150), "star.json")
    assert "and 161 more cases" in run(capsys, "show", cases)[1]
    assert "   201  " in run(capsys, "show", cases, "--all")[1]
    assert "C(b) ≤ 1." in run(capsys, "show", cases, "--case", 201)[1]
    assert "not shown: 137 strategies" in run(capsys, "show", star)[1]
    assert "Strategy 149:" in run(capsys, "show", star, "--all")[1]
    assert "Strategy 99:" in run(capsys, "show", star, "--strategy", 99)[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--root", "a"], "no proof for the root a, only for r"),
        (["--case", 1], "has no case 1"),
        (["--strategy", 3], "has no strategy 3; it has 2"),
    ],
)
def test_a_part_that_is_not_there_is_named(words, message, tmp_path, capsys):
    status, _, err = run(capsys, "show", save(tmp_path, five_cycle()), *words)
    assert status == 2
    assert message in err


def test_a_missing_file_is_named(tmp_path, capsys):
    status, _, err = run(capsys, "show", tmp_path / "none.json")
    assert status == 2
    assert "none.json: No such file" in err


def test_a_root_that_only_a_symmetry_covers_is_said_to_be_covered(tmp_path, capsys):
    document = five_cycle()
    document["claim"]["root"] = None
    document["symmetries"] = [dict(zip("rabcd", "abcdr", strict=True))]
    status, _, err = run(capsys, "show", save(tmp_path, document), "--root", "b")
    assert status == 2
    assert "b is covered by symmetry; the file has proofs for r" in err
