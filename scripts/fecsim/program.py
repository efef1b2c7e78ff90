"""Finds the fecsim program and runs it."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from .results import FilePath

PREFIX = "fecsim: "
WARNING_PREFIX = PREFIX + "warning: "
# By these the program would take itself for a rank of the MPI job that Python belongs to.
LAUNCHER_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK", "SLURM_STEP_NUM_TASKS")
BUNDLED = Path(__file__).resolve().parent / "native"
HOW_TO_BUILD = ("On Debian or Ubuntu, run `apt install g++ cmake ninja-build pkg-config libboost-dev libcdd-dev "
                "libcli11-dev libeigen3-dev libflint-dev libfmt-dev libgmp-dev libhdf5-dev libhwy-dev libpng-dev "
                "libsndfile1-dev nlohmann-json3-dev zlib1g-dev pybind11-dev python3-dev`, and install this "
                "package again with `pip install -v --force-reinstall --no-cache-dir --no-deps`.")
BAD_INPUT = 2
# In JSON that is read from here, the program takes file names as relative to the working directory.
STANDARD_INPUT = "/dev/stdin"


def checkout_build() -> list[Path]:
    """The build folder, if the package is imported from a checkout."""
    checkout = Path(__file__).resolve().parents[2]
    return [checkout / "build"] if (checkout / "CMakeLists.txt").is_file() else []


def find_program(given: FilePath | None) -> str:
    """A program that was asked for is never replaced by another, which could be another release or lack a family."""
    if given is not None:
        # Path("./fecsim") prints as a bare name, which would be looked up on PATH.
        return _executable(given if isinstance(given, str) else os.path.abspath(given), "program")
    if chosen := os.environ.get("FECSIM"):
        return _executable(chosen, "FECSIM")
    if found := shutil.which("fecsim"):
        return found
    for folder in (BUNDLED, *checkout_build()):
        if found := shutil.which(str(folder / "fecsim")):
            return found
    raise FileNotFoundError(
        "cannot find the fecsim program, which is written in C++ and is not part of this Python package as it was "
        f"built. {HOW_TO_BUILD} Or install fecsim's .deb, or build it in a checkout with `scripts/run.sh "
        "configs/mariner.json`; then put build/fecsim on PATH, or give its path in the environment variable FECSIM or "
        "the argument `program`.")


def _executable(name: str, source: str) -> str:
    if found := shutil.which(name):
        return found
    raise FileNotFoundError(f"{source}: {name!r} is not an executable file; give the path of the fecsim program")


def execute(command: Sequence[str], text: str, stdout: IO[bytes] | int = subprocess.DEVNULL) -> tuple[int, str]:
    """Feed it `text`, give the exit status and the error message, and issue the program's warnings as they come.

    If this is interrupted, the program saves its work before the exception goes on. A second interrupt kills it.
    """
    environment = {name: value for name, value in os.environ.items() if name not in LAUNCHER_VARIABLES}
    # Ctrl-C may reach only Python or its whole process group, and a second signal would end the program unsaved.
    # It inherits this mask, and so hears of an interrupt once, from here.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    process = None
    try:
        with tempfile.TemporaryFile() as stdin:
            stdin.write(text.encode())
            stdin.seek(0)
            process = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE,
                                       env=environment, encoding="utf-8", errors="replace")
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        message = []
        for line in process.stderr or ():
            if line.startswith(WARNING_PREFIX):
                warnings.warn(line.removeprefix(WARNING_PREFIX).strip(), RuntimeWarning, stacklevel=4)
            else:
                message.append(line.removeprefix(PREFIX))
        return process.wait(), "".join(message).strip().removeprefix(f"{STANDARD_INPUT}: ")
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        if process:
            _stop(process)


def _stop(process: subprocess.Popen[str]) -> None:
    try:
        process.terminate()
        process.communicate()
    finally:
        process.kill()
        process.wait()
