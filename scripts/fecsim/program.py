"""Runs a fecsim program as a process of its own."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Sequence
from typing import IO

PREFIX = "fecsim: "
WARNING_PREFIX = PREFIX + "warning: "
# By these the program would take itself for a rank of the MPI job that Python belongs to.
LAUNCHER_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK", "SLURM_STEP_NUM_TASKS")
BAD_INPUT = 2
# In JSON that is read from here, the program takes file names as relative to the working directory.
STANDARD_INPUT = "/dev/stdin"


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
