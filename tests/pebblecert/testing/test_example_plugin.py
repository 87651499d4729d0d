import json
import shutil
import subprocess
import sys
from pathlib import Path

from pebblecert.cli import main

EXAMPLE = Path(__file__).parents[3] / "examples" / "pebblecert-paths"


def test_the_example_installs_runs_and_passes_the_kit(tmp_path, monkeypatch, capsys):
    def run(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    source, site = shutil.copytree(EXAMPLE, tmp_path / "source"), tmp_path / "site"
    offline = ["--no-index", "--no-build-isolation", "--disable-pip-version-check"]
    install = [sys.executable, "-m", "pip", "install", "--quiet", *offline]
    subprocess.run([*install, "--target", site, source], check=True)
    monkeypatch.syspath_prepend(site)

    output = tmp_path / "cycle.json"
    words = ["cycle:6", "--root", "0", "--generator", "paths", "--option", "tries=3"]
    assert run("bound", *words, "-o", str(output))["upper"] == 11  # paths of weight 7 and 3
    certificate = json.loads(output.read_text())
    assert certificate["provenance"]["versions"]["pebblecert-paths"] == "0.1.0"
    assert run("verify", str(output))["status"] == "accepted"
    assert run("test-generator", "paths", "--examples", "20")["status"] == "passed"
