"""The cache of compiled kernels, on two small ones in a package of their own."""

import errno
import importlib
import os
import sys
from pathlib import Path

import pytest
from numba.core import event

from pebblecert_generators import kernels
from pebblecert_generators.kernels import cache

HEAD = "from pebblecert_generators.kernels.compiler import kernel\n"
SOURCES = {
    "__init__": "",
    "constants": "STEP = 2\n",
    "inner": HEAD + "from .constants import STEP\n@kernel\ndef add(x):\n    return x + STEP\n",
    "outer": HEAD + "from . import inner\n@kernel\ndef total(x):\n    return inner.add(x)\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Imports the package anew, as a new process would. Gives total(64), and if it was compiled."""
    (tmp_path / "toy").mkdir()
    for name, source in SOURCES.items():
        (tmp_path / "toy" / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def forget():
        cache._sources.cache_clear()
        cache._read.cache_clear()
        for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
            del sys.modules[name]

    def run():
        forget()
        total = importlib.import_module("toy.outer").total
        return total(64), bool(total.func.stats.cache_misses)

    yield run
    forget()


def test_a_change_two_imports_away_is_noticed(run, tmp_path):
    assert [run(), run()] == [(66, True), (66, False)]
    (tmp_path / "toy" / "constants.py").write_text("STEP = 3\n")
    assert run() == (67, True)


def test_a_damaged_file_is_compiled_again_and_replaced(run, tmp_path):
    run()
    (path,) = tmp_path.rglob("total-*.nbc")
    good = path.read_bytes()
    for bad in (b"", good[:-9], good.replace(b"ELF", b"ELK").replace(b"total", b"tutal")):
        path.write_bytes(bad)
        assert run() == (66, True)
    assert run() == (66, False)


def test_a_full_disk_costs_only_the_compile(run, monkeypatch):
    def full(path, data):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    assert [run(), run()] == [(66, True), (66, True)]


def test_a_folder_that_cannot_be_made_gives_way_to_the_next(run, tmp_path, monkeypatch):
    folders = [tmp_path / "toy" / "inner.py" / "cache", tmp_path / "second"]
    monkeypatch.setattr(cache, "_folders", lambda: folders)
    assert [run(), run()] == [(66, True), (66, False)]


def test_the_least_recently_used_files_are_removed(run, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MAX_FILES", 3)
    folder = tmp_path / "cache" / "pebblecert"
    folder.mkdir(parents=True)
    for age in (1, 2, 3):
        (folder / f"old{age}-0.nbc").touch()
        os.utime(folder / f"old{age}-0.nbc", (1e9 - age, 1e9 - age))
    run()
    assert {path.name.split("-")[0] for path in folder.iterdir()} == {"total", "old1", "old2"}


def test_a_compile_is_announced_and_a_load_is_not(run):
    seen = []

    class Watcher(event.Listener):
        def on_start(self, _):
            seen.append(kernels.compiling.is_set())

        on_end = on_start

    with event.install_listener("numba:compile", Watcher()):
        run()
        run()
    assert seen == [True, True, True, False]
