import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "scripts"))


@pytest.fixture
def binding(program):
    if os.environ.get("FECSIM_BINDING") == "OFF":
        pytest.skip("the build has no extension module")


@pytest.fixture
def program(tmp_path, monkeypatch):
    """The built program, for a test that works in an empty folder and has its temporary files in ./scratch."""
    path = Path(os.environ.get("FECSIM", ROOT / "build" / "fecsim")).resolve()
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("FECSIM", str(path))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    monkeypatch.setattr("tempfile.tempdir", None)
    monkeypatch.chdir(tmp_path)
    return path
