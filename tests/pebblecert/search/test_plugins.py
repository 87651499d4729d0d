"""Whatever a plugin does, the user gets a clear message and only checked bounds."""

import json
import sys

import pytest

import pebblecert
from pebblecert import GeneratorError, InputError

pytestmark = pytest.mark.usefixtures("unruly")

FAULTS = {
    "lie": "a candidate was rejected",
    "lie for ever": "a candidate was rejected",
    "patch the checker": "a candidate was rejected",
    "other root": "about another root",
    "other graph": "about another graph",
    "rubbish": "a candidate was malformed",
    "float": "2.0 is a float, but weights",
    "object": "not JSON data",
    "raise": "ZeroDivisionError: oh \\x1b[31mno (unruly.py, line",
    "exit": "SystemExit",
    "die": "its process died (Killed",
    "hang": "did not stop at the time limit",
}


def bound(**options):
    limit = 0.3 if options.get("fault") == "hang" else None
    return pebblecert.bound("path:4", 0, generator="unruly", options=options, time_limit=limit)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_reported_and_the_best_so_far_is_kept(fault, impatient):
    result = bound(fault=fault, slack=1)
    assert result.upper == pebblecert.verify(result.data, "path:4").upper == 9
    assert any(FAULTS[fault] in note for note in result.notes), result.notes


@pytest.mark.parametrize("fault", ["lie", "die", "hang"])
def test_with_nothing_checked_there_is_no_bound(fault, impatient):
    with pytest.raises(GeneratorError, match="gave no certificate") as error:
        bound(fault=fault, first=False)
    assert FAULTS[fault] in str(error.value)


def test_the_command_line_writes_nothing_for_a_liar(cli, tmp_path):
    options = ["--option", "fault=lie", "--option", "first=no"]
    run = cli("bound", "path:4", "--generator", "unruly", *options, "-o", "out.json", "--json")
    assert run.code == 1
    assert [(line["status"], line["upper"]) for line in run.lines] == [("rejected", None)]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("generator", "options", "message"),
    [
        ("unrully", {}, "did you mean unruly"),
        ("broken", {}, "failed to import: ModuleNotFoundError"),
        ("impostor", {}, "is not a Generator"),
        ("unruly", {"fault": "refuse", "first": False}, "too pretty"),
        ("unruly", {"slak": 1}, "did you mean slack"),
        ("unruly", {"slack": "1.5"}, "slack must be a whole number"),
        ("unruly", {"slack": True}, "slack must be a whole number"),
        ("unruly", {"slack": -1}, "slack must be at least 0"),
        ("unruly", {"needs": "nan"}, "needs must be a number"),
        ("unruly", {"first": "maybe"}, "first must be true or false"),
        ("unruly", {"signal": "SIGUSR1"}, "one of SIGINT, SIGTERM"),
    ],
)
def test_bad_names_and_options_are_input_errors(generator, options, message):
    with pytest.raises(InputError, match=message):
        pebblecert.bound("path:4", generator=generator, options=options)


def test_the_caller_never_imports_a_plugin_and_a_broken_one_affects_no_other(cli, monkeypatch):
    monkeypatch.delitem(sys.modules, "unruly", raising=False)
    listed = {line["name"]: line for line in cli("generators", "--json").lines}
    result = bound(slack="2")
    assert "unruly" not in sys.modules
    assert "failed to import" in listed["broken"]["error"]
    assert (listed["colgen"]["package"], listed["colgen"]["error"]) == ("pebblecert", None)
    slack = next(option for option in listed["unruly"]["options"] if option["name"] == "slack")
    assert (slack["type"], slack["default"], slack["minimum"]) == ("int", 0, 0)
    assert result.upper == 10
    assert json.loads(result.data)["provenance"]["versions"]["unruly"] == "0.3"


def test_a_crash_after_a_first_certificate_is_said_aloud(cli, caplog):
    run = cli("bound", "path:4", "--generator=unruly", "--option=fault=raise", "--option=slack=1")
    assert "the generator failed" in run.out
    assert not caplog.text
    assert "it raised ZeroDivisionError" in bound(fault="raise").as_dict()["failures"][0]
    assert "it raised ZeroDivisionError" in caplog.text
    assert bound().failures == ()
