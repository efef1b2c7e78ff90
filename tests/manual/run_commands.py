"""Runs the commands of the README and the tutorial as a reader would: each page in order, in an empty folder."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(sh|json|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# CI has run these already.
BUILDS = re.compile(r"^scripts/(run|test)\.sh .*$", re.MULTILINE)
MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_rmaps_base_oversubscribe": "1",
       "OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1"}


def run_page(page, build, folder):
    """A block of JSON is saved under the name by which the page next runs an experiment."""
    (folder / "build").symlink_to(build)
    (folder / "configs").symlink_to(ROOT / "configs")
    environment = {**os.environ, **MPI, "PATH": f"{build}:{os.environ['PATH']}", "PYTHONPATH": str(ROOT / "scripts")}
    text = page.read_text()
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        if language == "json":
            (folder / re.search(r"fecsim \w+ (\S+\.json)", text[block.end():])[1]).write_text(code)
            continue
        command = ["bash", "-euxc", BUILDS.sub("", code)] if language == "sh" else [sys.executable, "-c", code]
        subprocess.run(command, cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    for name in ("README.md", "docs/tutorial.md"):
        with tempfile.TemporaryDirectory() as empty:
            run_page(ROOT / name, Path(sys.argv[1]).resolve(), Path(empty))
