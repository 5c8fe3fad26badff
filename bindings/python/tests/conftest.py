import json
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def project():
    return ROOT


@pytest.fixture(scope="module")
def command():
    """Runs the `inkcast` command of this checkout, and returns its standard output."""
    # Asking for it through its tests reuses what `cargo test` has built.
    build = ["cargo", "test", "--locked", "--no-run", "--test=command", "--message-format=json"]
    log = subprocess.run(build, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    built = [own for own in map(json.loads, log.splitlines()) if own.get("executable")]
    (program,) = (own["executable"] for own in built if own["target"]["kind"] == ["bin"])

    def run(*arguments, status=0):
        done = subprocess.run([program, *map(str, arguments)], capture_output=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    """Each test has a folder to write in, with the project's fonts in reach."""
    (tmp_path / "fonts").symlink_to(ROOT / "fonts")
    monkeypatch.chdir(tmp_path)
    for name in ("INKCAST_UPDATE", "CARGO_TARGET_DIR", "CARGO_MANIFEST_DIR"):
        monkeypatch.delenv(name, raising=False)
