"""Chooses the simulator, and puts questions to it. It is the package's own unless the user names a program."""

from __future__ import annotations

import functools
import json
import os
import shutil
import signal
import subprocess
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import IO, Any

from .results import FilePath

PACKAGE = Path(__file__).resolve().parent
HOW_TO_BUILD = "install the package with pip, or in a checkout run scripts/test.sh; see docs/installing.md"
PREFIX = "fecsim: "
WARNING_PREFIX = PREFIX + "warning: "
# By these the program would take itself for a rank of the MPI job that Python belongs to.
LAUNCHER_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK", "SLURM_STEP_NUM_TASKS")
# By these OpenMP would pin the thread that loads it, and so all of Python and its children, to one core.
PINNING_VARIABLES = ("OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY")
BAD_INPUT = 2
# In JSON that is read from here, the program takes file names as relative to the working directory.
STANDARD_INPUT = "/dev/stdin"


@functools.cache
def core() -> Any:
    """The compiled module. Raises ImportError if there is none."""
    loader = ExtensionFileLoader("fecsim._core", str(path := _module_file()))
    if path is None or (spec := spec_from_loader("fecsim._core", loader)) is None:
        raise ImportError(f"this needs fecsim's compiled module, which was not built for this Python; {HOW_TO_BUILD}")
    hidden = {name: os.environ.pop(name) for name in PINNING_VARIABLES if name in os.environ}
    try:
        module = module_from_spec(spec)
        loader.exec_module(module)
    finally:
        os.environ.update(hidden)
    return module


def chosen_program(given: FilePath | None = None) -> str | None:
    """None stands for the compiled module. A program that was asked for is never replaced by another."""
    if given is not None:
        # Path("./fecsim") prints as a bare name, which would be looked up on PATH.
        return _executable(given if isinstance(given, str) else os.path.abspath(given), "program")
    module = _module_file()
    if named := os.environ.get("FECSIM"):
        program = _executable(named, "FECSIM")
        return None if module and Path(program).resolve() == module.with_name("fecsim").resolve() else program
    if module:
        return None
    for folder in _own_folders():
        if found := shutil.which(str(folder / "fecsim")):
            return found
    raise FileNotFoundError(f"this needs fecsim's simulator, which is not built; {HOW_TO_BUILD}. Or give the path of "
                            "the fecsim program in the environment variable FECSIM")


def ask(*arguments: object, text: str = "") -> tuple[Any, str]:
    """The JSON that a command prints, and its messages. The argument STANDARD_INPUT stands for `text`."""
    words = [str(argument) for argument in arguments]
    if (program := chosen_program()) is None:
        answer, message = core().command([os.fsencode(text if word == STANDARD_INPUT else word) for word in words])
        return json.loads(answer), message.strip()
    with tempfile.TemporaryFile() as output:
        status, message = execute([program, *words], text, output)
        output.seek(0)
        if status == BAD_INPUT or not (answer := output.read()):
            raise (ValueError if status == BAD_INPUT else RuntimeError)(message)
    return json.loads(answer), message


def flags(options: Mapping[str, object]) -> list[str]:
    return [f"--{flag}={value}" for flag, value in options.items() if value is not None]


def worked_out(question: str, subject: object, *numbers: float) -> Any:
    """One of the answers of sim/cli/for_python.cpp."""
    return ask("for-python", question, subject, *map(float, numbers))[0]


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


def _own_folders() -> list[Path]:
    checkout = PACKAGE.parents[1]
    return [PACKAGE / "native", *([checkout / "build"] if (checkout / "CMakeLists.txt").is_file() else [])]


def _module_file() -> Path | None:
    """A build folder that FECSIM points into comes before the checkout's usual one."""
    folders = _own_folders()
    if os.sep in (named := os.environ.get("FECSIM", "")):
        folders.insert(1, Path(named).parent)
    files = (folder / f"_core{suffix}" for folder in folders for suffix in EXTENSION_SUFFIXES)
    return next((file for file in files if file.is_file()), None)


def _executable(name: str, source: str) -> str:
    if found := shutil.which(name):
        return found
    raise FileNotFoundError(f"{source}: {name!r} is not an executable file; give the path of the fecsim program")
