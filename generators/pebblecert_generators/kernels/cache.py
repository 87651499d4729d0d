"""Keeps compiled kernels on disk. Whatever goes wrong with that costs only a compile.

numba's own cache fails if it cannot write, runs damaged machine code, and misses a change to a
kernel that is called from another file. Here a file is named by a hash of all that went into it,
so any number of installs and versions can share a folder, and it starts with its own checksum.
"""

from __future__ import annotations

import ast
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

import numba
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

MAX_FILES = 200  # in a folder, which is several versions. The least recently used go first


class Cache:
    """The cache of one kernel, with the methods that numba calls."""

    cache_path = None

    def __init__(self, function: Callable[..., object]) -> None:
        self.name = function.__name__
        self.origin = function.__module__, _sources(function.__module__)

    def _paths(self, signature: object, codegen: Any) -> list[Path]:
        made_by = numba.__version__, sys.version, codegen.magic_tuple()
        key = sha256(repr((self.origin, signature, made_by)).encode()).hexdigest()
        return [folder / f"{self.name}-{key[:32]}.nbc" for folder in _folders()]

    def load_overload(self, signature: object, context: Any) -> Any:
        for path in self._paths(signature, context.codegen()):
            with suppress(Exception):
                checksum, _, data = path.read_bytes().partition(b"\n")
                if checksum == _checksum(data):
                    with suppress(OSError):
                        os.utime(path)
                    return CompileResult._rebuild(context, *pickle.loads(data))
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        """A write that is cut short, or that meets another, fails its checksum at worst."""
        for path in self._paths(signature, compiled.codegen):
            with suppress(Exception):
                data = dumps(compiled._reduce())
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(_checksum(data) + b"\n" + data)
                for stale in sorted(path.parent.glob("*.nbc"), key=os.path.getmtime)[:-MAX_FILES]:
                    stale.unlink()
                return


def _checksum(data: bytes) -> bytes:
    return sha256(data).hexdigest().encode()


def _folders() -> Iterator[Path]:
    """Where the cache may be, in order of preference."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "pebblecert")
    else:
        with suppress(RuntimeError):  # a user without a home
            yield user_cache_path("pebblecert", appauthor=False) / "kernels"
        yield Path(__file__).with_name("__pycache__")


@cache
def _sources(module: str) -> list[tuple[str, bytes]]:
    """Checksums of a module and of all that it draws on, by relative imports at any remove."""
    reached = [module]
    for name in reached:
        reached += _read(name)[1].difference(reached)
    return [(name, _read(name)[0]) for name in sorted(reached)]


@cache
def _read(name: str) -> tuple[bytes, set[str]]:
    """The checksum of a loaded module, and the modules that it imports relatively."""
    module = sys.modules[name]
    source, imported = Path(str(module.__file__)).read_bytes(), set()
    for node in ast.parse(source).body:
        if isinstance(node, ast.ImportFrom) and node.level:
            base = resolve_name("." * node.level + (node.module or ""), module.__package__)
            inner = (f"{base}.{alias.name}" for alias in node.names)
            imported |= {each if each in sys.modules else base for each in inner}
    return _checksum(source), imported & sys.modules.keys()
