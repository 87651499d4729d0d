"""A stream that cannot be written never looks like a rejection, and never gives a traceback."""

import errno
import io
import os
import subprocess
import sys

import pytest

from pebblecert.cli import entry, main
from showing import five_cycle, run, save

COMMANDS = [
    "verify proof.json",
    "verify proof.json --json --graph cycle:5",
    "show proof.json",
    "export proof.json --format csv",
    "bound nonsense --json",
    "graphs",
    "schema",
    "archive",
    "serve --port 0",
    "--version",
    "--help",
    "bound --help",
]


class Failing(io.RawIOBase):
    def __init__(self, code):
        self.code = code

    def writable(self):
        return True

    def write(self, data):
        if data and self.code:
            raise OSError(self.code, os.strerror(self.code))
        return len(data)


@pytest.fixture
def failing(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(save(tmp_path, five_cycle()).parent)
    raw = Failing(0)

    def replace(name, code):
        raw.code = code
        monkeypatch.setattr(sys, name, io.TextIOWrapper(raw, "utf-8") if code else None)

    yield replace
    raw.code = 0


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("code", "status", "message"),
    [
        (errno.ENOSPC, 2, "pebblecert: cannot write to standard output: No space left on device"),
        (errno.EPIPE, 141, ""),
        (None, 2, "pebblecert: cannot write to standard output: it is closed"),
    ],
    ids=["full", "pipe", "closed"],
)
def test_lost_output_has_a_status_of_its_own(command, code, status, message, failing, capsys):
    failing("stdout", code)
    assert main(command.split()) == status
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EIO, None])
def test_lost_notes_change_nothing(code, failing, capsys):
    failing("stderr", code)
    assert main(["export", "proof.json", "--format", "csv"]) == 0
    assert capsys.readouterr().out.startswith("strategy,")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_real_full_disk_also_under_the_notes(tmp_path):
    command = [sys.executable, "-m", "pebblecert", "verify", save(tmp_path, five_cycle())]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
        assert (done.returncode, done.stderr.count("\n")) == (2, 1)
        assert subprocess.run(command, stdout=full, stderr=full).returncode == 2


def test_closed_input_is_unreadable(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", None)
    assert run(capsys, "verify", "-")[:2] == (2, "malformed: standard input is closed\n")


@pytest.mark.parametrize(
    ("error", "status"), [(MemoryError(), 2), (OSError("no room"), 2), (KeyError("a bug"), 70)]
)
def test_a_crash_is_no_rejection(error, status, monkeypatch, capsys):
    def crash(_):
        raise error

    monkeypatch.setattr(entry, "_run", crash)
    monkeypatch.delenv("PEBBLECERT_DEBUG", raising=False)
    assert main() == status
    assert capsys.readouterr().err.count("\n") == 1
