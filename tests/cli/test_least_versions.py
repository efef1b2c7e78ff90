"""CMake refuses what is too old, by the table in the manual."""
import re
import subprocess

import pytest

from cli_support import ROOT

RULES = ROOT / "cmake" / "least_versions.cmake"


def test_the_manual_states_each_least_version():
    manual = (ROOT / "docs" / "installing.md").read_text()
    for name, version in re.findall(r"^set\(least_\w+ (\S+) (\S+)\)", RULES.read_text(), re.MULTILINE):
        assert f"| {name} | {version} |" in manual


@pytest.mark.parametrize("version, is_refused", [("0.16.0", True), ("1.0.3", False), ("2.0", False)])
def test_an_old_library_is_refused_with_the_way_out(tmp_path, version, is_refused):
    (tmp_path / "ask.cmake").write_text(f'include("{RULES}")\nfecsim_require_version(hwy {version})\n')
    done = subprocess.run(["cmake", "-P", tmp_path / "ask.cmake"], capture_output=True, text=True)
    assert (done.returncode != 0) == is_refused
    assert ("Highway 1.0.3" in done.stderr and "environment.yml" in done.stderr) == is_refused
