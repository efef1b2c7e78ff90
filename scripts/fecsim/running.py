"""Runs an experiment from Python."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Union

from .experiment_json import experiment_json
from .program import execute, find_program
from .reading import load
from .results import FilePath, Results

Experiment = Union[Mapping[str, Any], FilePath]

BAD_INPUT = 2
# In an experiment that is read from here, the program takes file names as relative to the working directory.
STANDARD_INPUT = "/dev/stdin"


def run(experiment: Experiment, output: FilePath | None = None, *, threads: int | None = None,
        seed: int | None = None, keep_failures: int | None = None, overwrite: bool = False,
        program: FilePath | None = None) -> Results:
    """Run an experiment, given as a dict, the path of a JSON file or the name of an example, and return its results.

    `output` is a results file to write, or to continue; without one, a finished run leaves no file. `threads`, `seed`,
    `keep_failures` and `overwrite` are the options of `fecsim run`. `program` is the fecsim program, by default
    $FECSIM, or the one on PATH, or build/fecsim of the checkout that holds this package.
    Raises ValueError for bad input, FileNotFoundError if there is no program, and RuntimeError if the run could not
    finish. On KeyboardInterrupt the run first saves its work, and the exception says where.
    """
    if isinstance(experiment, Mapping):
        source, text = STANDARD_INPUT, experiment_json(experiment)
    elif isinstance(experiment, (str, os.PathLike)):
        source, text = _path_argument(experiment), ""
    else:
        raise TypeError(f"an experiment is a dict or the path of a JSON file, not a {type(experiment).__name__}")
    command = [find_program(program), "run", source, "--quiet", *(["--overwrite"] if overwrite else [])]
    for flag, value in (("--threads", threads), ("--seed", seed), ("--keep-failures", keep_failures)):
        if value is not None:
            command.append(f"{flag}={value}")
    if output is not None:
        return _run_into(output, command, text)

    scratch = Path(tempfile.mkdtemp(prefix="fecsim-"), "results.h5")
    finished = False
    try:
        results = _run_into(scratch, command, text)
        finished = True
        return results
    finally:
        if finished or not scratch.exists():
            shutil.rmtree(scratch.parent)


def _run_into(output: FilePath, command: Sequence[str], text: str) -> Results:
    with tempfile.TemporaryFile() as stdin:
        stdin.write(text.encode())
        stdin.seek(0)
        try:
            status, message = execute([*command, "--output", _path_argument(output)], stdin)
        except KeyboardInterrupt:
            raise KeyboardInterrupt(f"interrupted{_how_to_continue(output)}") from None
    message = message.removeprefix(f"{STANDARD_INPUT}: ")
    if status == BAD_INPUT:
        raise ValueError(message)
    if status != 0:
        ending = f"was killed by signal {-status}" if status < 0 else f"stopped with status {status}"
        raise RuntimeError(f"{message or f'{command[0]} {ending}'}{_how_to_continue(output)}")
    return load(output)


def _how_to_continue(output: FilePath) -> str:
    return f"; to continue from what is saved, run with output={os.fspath(output)!r}" if os.path.isfile(output) else ""


def _path_argument(path: FilePath) -> str:
    text = os.fspath(path)
    return f"./{text}" if text.startswith("-") else text
