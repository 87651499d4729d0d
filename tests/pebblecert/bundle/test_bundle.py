import gzip
import hashlib
import io
import subprocess
import sys
import zipfile

import pytest

from pebblecert.bundle import build
from showing import awkward, encode, five_cycle, path_proof, run, save

CYCLE = "certificates/cycle.json"
FILES = {
    "here/cycle.json": encode(five_cycle()),
    "odd name.json.gz": gzip.compress(encode(awkward())),
}
ABOUT = ('On "cycles": a | b', ["Family, Given", "A working group"])


@pytest.fixture(scope="module")
def packed():
    return build(FILES, *ABOUT)


@pytest.fixture
def folder(packed, tmp_path):
    zipfile.ZipFile(io.BytesIO(packed)).extractall(tmp_path)
    return tmp_path


def verify(folder):
    command = [sys.executable, "-I", "-S", folder / "verify.py"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stderr == ""
    return done.returncode, done.stdout


def regenerate_checksums(folder):
    paths = [path for path in folder.rglob("*") if path.is_file() and path.name != "SHA256SUMS"]
    lines = [
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(folder).as_posix()}\n"
        for path in paths
    ]
    (folder / "SHA256SUMS").write_text("".join(lines))


def test_the_bundle_checks_itself_with_no_package(folder):
    status, out = verify(folder)
    assert (status, out.splitlines()[-1]) == (0, "VERIFIED: 2 of 2 certificates")
    regenerate_checksums(folder)
    assert verify(folder)[0] == 0


def test_the_bundle_holds_what_a_supplement_needs(folder):
    wanted = ["format.md", "schema.json", "figures/cycle.json.pdf", "certificates/odd_name.json.gz"]
    assert all((folder / name).stat().st_size > 100 for name in wanted)
    assert (folder / CYCLE).read_bytes() == FILES["here/cycle.json"]
    readme = (folder / "README.md").read_text(encoding="utf-8")
    assert "π(G, r) ≤ 5" in readme
    assert r"\<i\>a\|b" in readme
    citation = (folder / "CITATION.cff").read_text(encoding="utf-8")
    assert r'title: "On \"cycles\": a | b"' in citation
    assert '- family-names: "Family"\n    given-names: "Given"\n  - name: "A working' in citation


def test_the_same_inputs_give_the_same_bytes_in_another_process(packed, tmp_path):
    (tmp_path / "here").mkdir()
    for name, data in FILES.items():
        (tmp_path / name).write_bytes(data)
    words = [*reversed(FILES), "--title", ABOUT[0], *(f"--author={name}" for name in ABOUT[1])]
    command = [sys.executable, "-m", "pebblecert", "bundle", *words, "-o", "proof.zip"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "proof.zip").read_bytes() == packed


@pytest.mark.parametrize("regenerate", [False, True])
@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        (CYCLE, encode(five_cycle(upper=4)), "rejected"),
        (CYCLE, encode(five_cycle(upper=6)), "but the claim is"),
        (CYCLE, encode(path_proof(["r", "a"], upper=5)), "but the claim is"),
        (CYCLE, b"", "malformed"),
        (CYCLE, None, "cannot read"),
        ("certificates/more.json", encode(five_cycle(upper=4)), "not one of this bundle's"),
        ("pebblecert_verifier/cases.py", None, "cannot be loaded"),
    ],
    ids=["unproved", "weaker", "other graph", "empty", "missing", "added", "no checker"],
)
def test_a_changed_bundle_fails(folder, name, data, message, regenerate):
    if data is None:
        (folder / name).unlink()
    else:
        (folder / name).write_bytes(data)
    if regenerate:
        regenerate_checksums(folder)
    status, out = verify(folder)
    assert (status, out.splitlines()[-1]) == (1, "NOT VERIFIED")
    assert message in out


def test_even_a_harmless_change_fails_its_checksum(folder):
    (folder / CYCLE).write_bytes(encode(five_cycle()) + b"\n")
    assert f"FAILED: {CYCLE}: changed" in verify(folder)[1]
    (folder / "SHA256SUMS").write_text("")
    assert f"FAILED: {CYCLE}: not in SHA256SUMS" in verify(folder)[1]


def test_nothing_is_bundled_with_a_rejected_file_or_a_clash_of_names(tmp_path, capsys):
    (tmp_path / "other").mkdir()
    good, output = save(tmp_path, five_cycle()), tmp_path / "proof.zip"
    bad, twin = save(tmp_path, five_cycle(4), "bad.json"), save(tmp_path / "other", five_cycle(6))
    status, _, err = run(capsys, "bundle", good, bad, "-o", output)
    assert (status, err.split(": ")[:2]) == (1, ["rejected", str(bad)])
    status, _, err = run(capsys, "bundle", good, twin, "-o", output)
    assert status == 2
    assert "would both be called proof.json" in err
    assert not output.exists()
