"""Writing files: atomically, and the same result as the same bytes."""

from __future__ import annotations

import gzip
import json
import os
import stat
from pathlib import Path
from typing import Any

from .errors import InputError
from .packing import LARGE_BYTES, pack

READABLE_BYTES = 2**18  # a longer certificate is written without white space
_WIDTH = 100
_tight = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_spaced = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def compact(value: object) -> bytes:
    """JSON on one line, without spaces."""
    return _tight(value).encode()


def dumps(certificate: dict[str, Any]) -> bytes:
    """The text of a certificate: laid out for reading if it is small, and packed if large."""
    data = compact(certificate)
    if len(data) > LARGE_BYTES:
        data = compact(pack(certificate))
    elif len(data) <= READABLE_BYTES:
        data = _layout(certificate, "", 0).encode()
    return data + b"\n"


def _layout(value: Any, indent: str, used: int) -> str:
    """Write on one line what fits there, and fill the lines of a list of short items."""
    flat = _spaced(value)
    if len(indent) + used + len(flat) < _WIDTH or not isinstance(value, dict | list) or not value:
        return flat
    inner = indent + "  "
    if isinstance(value, dict):
        keys = [_spaced(key) + ": " for key in value]
        members = list(value.values())
        items = [k + _layout(v, inner, len(k)) for k, v in zip(keys, members, strict=True)]
        fill = not any(isinstance(member, dict | list) for member in members)
    else:
        items = [_layout(member, inner, 0) for member in value]
        fill = not any(isinstance(member, dict) for member in value)
    lines = [items[0]]
    for item in items[1:]:
        if fill and len(inner) + len(lines[-1]) + len(item) + 2 < _WIDTH:
            lines[-1] += ", " + item
        else:
            lines.append(item)
    return f"{flat[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{flat[-1]}"


def save(path: str | os.PathLike[str], data: bytes, durable: bool = True) -> None:
    """Write `data`, through gzip with no date or name in it if the file's name ends in .gz."""
    if os.fspath(path).lower().endswith(".gz"):
        packed = gzip.compress(data, compresslevel=9, mtime=0)
        data = packed[:9] + b"\xff" + packed[10:]  # byte 9 would name the operating system
    write_atomic(path, data, durable)


def write_atomic(path: str | os.PathLike[str], data: bytes, durable: bool = True) -> None:
    """Leave the file either as it was or complete, whenever the process is stopped.

    If `durable`, that holds after a power cut too, at the price of waiting for the disk.
    """
    try:
        if _is_stream(Path(path)):
            Path(path).write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        draft = _draft(target)
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                if durable:
                    os.fsync(file.fileno())
            if target.is_file():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse now, and not after the work, a path that `write_atomic` could not write."""
    try:
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if not _is_stream(Path(path)):
            draft = _draft(target)
            draft.touch(exist_ok=False)
            draft.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def _is_stream(path: Path) -> bool:
    """A device or a pipe, such as /dev/null, must be written to and never replaced."""
    return path.is_char_device() or path.is_fifo()


def _draft(target: Path) -> Path:
    return target.parent / f".pebblecert-{os.urandom(6).hex()}.part"


def _unwritable(path: str | os.PathLike[str], error: OSError) -> InputError:
    missing = isinstance(error, FileNotFoundError)
    cause = "its folder does not exist" if missing else error.strerror
    return InputError(f"cannot write {path}: {cause}")
