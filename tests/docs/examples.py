"""Finds the examples in a Markdown file, and runs them. docs/development.md has the conventions."""

import contextlib
import inspect
import io
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass

from markdown_it import MarkdownIt

from pebblecert.cli import main

_MARK = re.compile(r"<!-- (slow|not run)\b")
_HERE_DOCUMENT = re.compile(r"<< ?'?(\w+)'?")
_NEVER_RUN = re.compile(
    r"^(pip|pytest|git|cd|dask|curl|\.ci/run|pebblecert serve|python benchmarks)\b"
    r"|-m venv|bin/activate|--scheduler"
)
_OUTSIDE_PROGRAMS = re.compile(r"(?:^|[|] )(geng|nauty-geng|pdflatex|unzip|coqc|make)\b")


class Missing(Exception):
    """An outside program is not installed."""


@dataclass
class Block:
    line: int
    language: str
    text: str
    mark: str | None


def blocks(markdown):
    """The blocks of code, each with the mark in the comment just before it."""
    mark = None
    for token in MarkdownIt().parse(markdown):
        if token.type in ("fence", "code_block"):
            yield Block(token.map[0] + 1, token.info.strip(), token.content, mark)
        found = token.type == "html_block" and _MARK.match(token.content)
        mark = found[1] if found else None


def commands(block):
    """Pairs of a command and the output shown for it. Only a console block shows any."""
    lines = iter(block.text.replace("\\\n", " ").splitlines())
    found = []
    for line in lines:
        if block.language == "console" and not line.startswith("$ "):
            found[-1][1].append(line)
        elif line.strip() and not line.startswith("#"):
            command = line.removeprefix("$ ")
            if end := _HERE_DOCUMENT.search(command):
                command = "\n".join([command, *iter(lines.__next__, end[1]), end[1]])
            found.append((command, []))
    return [(command, "\n".join(shown)) for command, shown in found]


def run(block, variables):
    """Raise an AssertionError if the block fails, or prints anything else than it shows."""
    if block.language == "python":
        _run_python(block.text, variables)
    elif block.language in ("sh", "console"):
        for command, shown in commands(block):
            _run_command(command, shown)


def _run_command(command, shown):
    stated = re.search(r"# .*\bexits? (?:with )?(\d+)", command)
    parts = [command] if "\n" in command else command.split(" && ")
    parts = [part for part in parts if "\n" in part or not _NEVER_RUN.search(part)]
    if not parts:
        return
    statuses, outputs = zip(*map(_execute, parts), strict=True)
    output = "".join(outputs)
    if shown:
        assert matches(shown, output), f"`{command}` printed:\n{output}"
    if stated or not shown:
        expected = int(stated[1]) if stated else 0
        assert max(statuses) == expected, f"`{command}` exited with {max(statuses)}:\n{output}"


def _execute(command):
    """The exit status, and standard output and error as a terminal would mix them."""
    if (outside := _OUTSIDE_PROGRAMS.search(command)) and not shutil.which(outside[1]):
        raise Missing(outside[1])
    if command.startswith("pebblecert ") and not re.search(r"[|<>*$]", command.split(" # ")[0]):
        output = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            status = main(shlex.split(command, comments=True)[1:])
        return status, output.buffer.getvalue().decode()
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run(["bash", "-c", command], **streams)
    return done.returncode, done.stdout.decode()


def _run_python(text, variables):
    """A comment after `print(...)` is the line that it prints."""
    printed = {}

    def record(*values):
        printed[inspect.currentframe().f_back.f_lineno] = " ".join(map(str, values))

    variables["print"] = record
    exec(compile(text, "<example>", "exec"), variables)
    for number, line in enumerate(text.splitlines(), 1):
        if shown := re.fullmatch(r"\s*print\(.*\)  # (.*)", line):
            assert matches(shown[1], printed[number]), f"`{line}` printed:\n{printed[number]}"


def matches(shown, output):
    """Whether the output is as shown, where three dots stand for any text."""
    pieces = [re.escape(" ".join(piece.split())) for piece in shown.split("...")]
    return re.fullmatch(".*".join(pieces), " ".join(output.split())) is not None
