"""The wheel, unpacked outside the checkout, holds everything that a run needs."""

import os
import site
import subprocess
import venv
import zipfile
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[1]


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    builder = pytest.importorskip("hatchling.builders.wheel").WheelBuilder(str(CHECKOUT))
    (wheel,) = builder.build(directory=str(tmp_path / "dist"), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path / "installed")
    # A virtual environment of no packages reads no .pth file that leads back to the checkout.
    venv.create(tmp_path / "bare", symlinks=os.name == "posix")
    python = tmp_path / "bare" / ("bin" if os.name == "posix" else "Scripts") / "python"
    path = os.pathsep.join([str(tmp_path / "installed"), *site.getsitepackages()])

    def run(*words):
        environment = {**os.environ, "PYTHONPATH": path}
        return subprocess.check_output([python, *words], env=environment, cwd=tmp_path, text=True)

    assert str(tmp_path) in run("-c", "import pebblecert_verifier as v; print(v.__file__)")
    assert "pi(G) <= 16" in run("-m", "pebblecert", "bound", "path:5", "-o", "c.json")
    assert run("-m", "pebblecert", "verify", "c.json").startswith("accepted")
    assert "certificate format" in run("-m", "pebblecert", "schema", "--specification")
    run("-m", "pebblecert", "bundle", "--formal", "c.json", "-o", "b.zip")
    sources = {f"formal/{name}" for name in ("Makefile", "theories/Pebbling.v", "program/main.ml")}
    assert sources <= set(zipfile.ZipFile(tmp_path / "b.zip").namelist())
