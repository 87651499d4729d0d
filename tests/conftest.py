"""Fixtures that the tests of several folders share."""

import json
import os
import signal
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from pebblecert.cli import main

PLUGINS = Path(__file__).parent / "plugins"
ENTRY_POINTS = """[pebblecert.generators]
unruly = unruly:generator
broken = no_such_module:generator
impostor = unruly:whoami
colgen = no_such_module:generator
"""


def pytest_configure():
    """A shell starts background jobs with Ctrl-C ignored, and nohup does the same for SIGHUP."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_DFL)


@pytest.fixture(scope="session")
def plugin_path(tmp_path_factory):
    """The folders that make a package of faulty plugins look installed."""
    site = tmp_path_factory.mktemp("site")
    info = site / "unruly-0.3.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: unruly\nVersion: 0.3\n")
    (info / "entry_points.txt").write_text(ENTRY_POINTS)
    return [str(site), str(PLUGINS)]


@pytest.fixture
def unruly(plugin_path, monkeypatch, tmp_path):
    """Install the faulty plugins, and work in an empty folder."""
    for folder in plugin_path:
        monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(plugin_path))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("pebblecert.workers.process.GRACE", 1.0)


@pytest.fixture
def cli(capsys):
    def run(*words):
        code = main([str(word) for word in words])
        out, err = capsys.readouterr()
        lines = [json.loads(line) for line in out.splitlines()] if "--json" in words else None
        return SimpleNamespace(code=code, out=out, err=err, lines=lines)

    return run


@pytest.fixture
def drain():
    def events(workers):
        found = []
        while workers.active:
            found += workers.wait(1)
        return [(event.kind, event.value) for event in found]

    return events


@pytest.fixture
def first_message():
    def wait(workers):
        while not (events := workers.wait(1)):
            pass
        assert events[0].kind == "message", events
        return events[0].value

    return wait


@pytest.fixture
def gone():
    """Wait for a process to end. One that nobody has reaped yet counts as ended."""
    psutil = pytest.importorskip("psutil")

    def wait(pid):
        for _ in range(600):
            try:
                if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                    return True
            except psutil.NoSuchProcess:
                return True
            time.sleep(0.05)
        return False

    return wait


@pytest.fixture(autouse=True)
def _terminal_width(monkeypatch):
    """Text is wrapped to the terminal, and whoever runs the tests may have any."""
    monkeypatch.setenv("COLUMNS", "100")
