"""Finds the fecsim program and runs it."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from .results import FilePath

PREFIX = "fecsim: "
WARNING_PREFIX = PREFIX + "warning: "
# By these the program would take itself for a rank of the MPI job that Python belongs to.
LAUNCHER_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK")


def find_program(given: FilePath | None) -> str:
    """A program that was asked for is never replaced by another, which could be another release or lack a family."""
    if given is not None:
        # Path("./fecsim") prints as a bare name, which would be looked up on PATH.
        return _executable(given if isinstance(given, str) else os.path.abspath(given), "program")
    if chosen := os.environ.get("FECSIM"):
        return _executable(chosen, "FECSIM")
    if found := shutil.which("fecsim"):
        return found
    checkout = Path(__file__).resolve().parents[2]
    if (checkout / "CMakeLists.txt").is_file() and (found := shutil.which(str(checkout / "build" / "fecsim"))):
        return found
    raise FileNotFoundError(
        "cannot find the fecsim program, which is written in C++ and is not part of this Python package. Install "
        "fecsim's .deb, or build it in a checkout of its source with `scripts/run.sh configs/mariner.json`. Then put "
        "build/fecsim on PATH, or give its path in the environment variable FECSIM or the argument `program`.")


def _executable(name: str, source: str) -> str:
    if found := shutil.which(name):
        return found
    raise FileNotFoundError(f"{source}: {name!r} is not an executable file; give the path of the fecsim program")


def execute(command: Sequence[str], stdin: IO[bytes]) -> tuple[int, str]:
    """Give the exit status and the error message, and issue the program's warnings as they come.

    If this is interrupted, the program saves its work before the exception goes on. A second interrupt kills it.
    """
    environment = {name: value for name, value in os.environ.items() if name not in LAUNCHER_VARIABLES}
    # Ctrl-C may reach only Python or its whole process group, and a second signal would end the program unsaved.
    # It inherits this mask, and so hears of an interrupt once, from here.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    process = None
    try:
        process = subprocess.Popen(command, stdin=stdin, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                   env=environment, encoding="utf-8", errors="replace")
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        message = []
        for line in process.stderr or ():
            if line.startswith(WARNING_PREFIX):
                warnings.warn(line.removeprefix(WARNING_PREFIX).strip(), RuntimeWarning, stacklevel=4)
            else:
                message.append(line.removeprefix(PREFIX))
        return process.wait(), "".join(message).strip()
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
