"""Finding and loading plugins, and checking their options. Only a worker may load one."""

from __future__ import annotations

import difflib
import functools
import hashlib
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import Any

from .interface import Generator, Option, Refusal

GROUP = "pebblecert.generators"
PARTS = ("generate", "close_case", "find_unsolvable")
DEFAULT = "colgen"
FALLBACK = "branch"  # stands in for the parts that the chosen generator lacks
_BOOLEANS = {
    **dict.fromkeys(("true", "yes", "on", "1"), True),
    **dict.fromkeys(("false", "no", "off", "0"), False),
}
_WANTED = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


def installed() -> dict[str, metadata.EntryPoint]:
    """The entry points by name, without importing any. No plugin displaces a built-in one."""
    points = sorted(
        metadata.entry_points(group=GROUP),
        key=lambda point: point.dist is not None and point.dist.name == "pebblecert",
    )
    return dict(sorted({point.name: point for point in points}.items()))


@functools.cache
def load(name: str) -> tuple[Generator, dict[str, str]]:
    """Import a generator. Also return the name and version of the package that it came in."""
    if name.endswith(".py"):
        return _load_file(Path(name))
    points = installed()
    if name not in points:
        raise Refusal(f"there is no generator {name!r}{_hint(name, points)}")
    point = points[name]
    generator = _imported(name, point.load)
    if not isinstance(generator, Generator):
        raise Refusal(f"the entry point {name} = {point.value} is not a Generator")
    return generator, {point.dist.name: point.dist.version} if point.dist else {}


def _load_file(file: Path) -> tuple[Generator, dict[str, str]]:
    """A script that defines `generator`, or just its parts. Its hash stands for a version."""
    try:
        source = file.read_bytes()
    except OSError as error:
        raise Refusal(f"cannot read the generator {file}: {error.strerror}") from None
    sys.path.append(str(file.resolve().parent))  # for the modules beside it
    module = sys.modules["pebblecert_plugin"] = ModuleType("pebblecert_plugin")
    module.__file__, names = str(file), vars(module)
    _imported(str(file), lambda: exec(compile(source, file, "exec", dont_inherit=True), names))
    parts = {part: names[part] for part in PARTS if part in names}
    generator = names.get("generator", Generator(file.name, **parts) if parts else None)
    if not isinstance(generator, Generator):
        raise Refusal(f"{file} must define a function `generate`, or a Generator named `generator`")
    return generator, {file.name: hashlib.sha256(source).hexdigest()[:12]}


def _imported(name: str, importer: Callable[[], Any]) -> Any:
    try:
        return importer()
    except (Exception, SystemExit) as error:
        raise Refusal(f"the generator {name} failed to import") from error


def _hint(word: str, known: Iterable[str]) -> str:
    known = list(known)
    close = difflib.get_close_matches(word, known, n=1)
    guess = f"; did you mean {close[0]}?" if close else "."
    return f"{guess} There are: {', '.join(known)}" if known else ", nor any other"


def settings(name: str, generator: Generator, given: Mapping[str, Any]) -> dict[str, Any]:
    """Every option's value: the user's, typed and checked, or else the default."""
    options = {option.name: option for option in generator.options}
    values = {key: option.default for key, option in options.items()}
    for key, value in given.items():
        option = options.get(key) or options.get(key.replace("-", "_"))
        if option is None:
            raise Refusal(f"the generator {name} has no option {key!r}{_hint(key, options)}")
        if value is not None:
            values[option.name] = _typed(option, value)
    return values


def _typed(option: Option, given: Any) -> Any:
    value = given
    try:
        if isinstance(given, str) and option.type is bool:
            value = _BOOLEANS[given.strip().lower()]
        elif isinstance(given, str) or (type(given) is int and option.type is float):
            value = option.type(given)
    except (KeyError, ValueError, OverflowError):
        value = None
    if type(value) is not option.type or (isinstance(value, float) and not math.isfinite(value)):
        wanted = _WANTED[option.type]
    elif option.choices and value not in option.choices:
        wanted = "one of " + ", ".join(option.choices)
    elif option.minimum is not None and not isinstance(value, str) and value < option.minimum:
        wanted = f"at least {option.minimum:g}"
    else:
        return value
    raise Refusal(f"the option {option.name} must be {wanted}, not {given!r}")
