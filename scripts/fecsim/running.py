"""Runs an experiment from Python."""

from __future__ import annotations

import functools
import operator
import os
import shutil
import tempfile
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Union

from .experiment_json import experiment_json
from .progress import Progress, reporting
from .reading import load
from .results import FilePath, Results
from .simulator import BAD_INPUT, STANDARD_INPUT, chosen_program, core, execute

Experiment = Union[Mapping[str, Any], FilePath]


def run(experiment: Experiment, output: FilePath | None = None, *, threads: int | None = None,
        seed: int | None = None, keep_failures: int | None = None, overwrite: bool = False,
        program: FilePath | None = None, progress: Progress = False,
        redo: int | str | Sequence[int | str] = ()) -> Results:
    """Run an experiment, given as a dict, the path of a JSON file or the name of an example, and return its results.

    `output` is a results file to write, or to continue; without one, a finished run leaves no file. `threads`, `seed`,
    `keep_failures`, `overwrite` and `redo` are the options of `fecsim run`. `progress` is True for a bar on standard
    error, or a function of the points done and their number. `program` names a fecsim program to use in place of the
    package's own simulator, as $FECSIM does.
    Raises ValueError for bad input, FileNotFoundError if there is no program, and RuntimeError if the run could not
    finish. On KeyboardInterrupt the run first saves its work, and the exception says where.
    """
    if isinstance(experiment, Mapping):
        source, text = STANDARD_INPUT, experiment_json(experiment)
    elif isinstance(experiment, (str, os.PathLike)):
        source, text = _path_argument(experiment), ""
    else:
        raise TypeError(f"an experiment is a dict or the path of a JSON file, not a {type(experiment).__name__}")
    options = {"threads": threads, "seed": seed, "keep-failures": keep_failures}
    curves = [str(curve) for curve in ([redo] if isinstance(redo, (int, str)) else redo)]
    if (chosen := chosen_program(program)) is None:
        work = functools.partial(_run_here, source, text, options, overwrite, curves, progress)
    else:
        if progress:
            warnings.warn(f"no progress is shown, since the run is left to {chosen}", stacklevel=2)
        command = [chosen, "run", source, "--quiet", *(["--overwrite"] if overwrite else []),
                   *(f"--{flag}={value}" for flag, value in options.items() if value is not None),
                   *(f"--redo={curve}" for curve in curves)]
        work = functools.partial(_run_apart, command, text)
    if output is not None:
        return _run_into(output, work)

    scratch = Path(tempfile.mkdtemp(prefix="fecsim-"), "results.h5")
    finished = False
    try:
        results = _run_into(scratch, work)
        finished = True
        return results
    finally:
        if finished or not scratch.exists():
            shutil.rmtree(scratch.parent)


def _run_into(output: FilePath, work: Callable[[FilePath], None]) -> Results:
    try:
        work(output)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"interrupted{_how_to_continue(output)}") from None
    return load(output)


def _run_apart(command: Sequence[str], text: str, output: FilePath) -> None:
    status, message = execute([*command, "--output", _path_argument(output)], text)
    if status == BAD_INPUT:
        raise ValueError(message)
    if status != 0:
        ending = f"was killed by signal {-status}" if status < 0 else f"stopped with status {status}"
        raise RuntimeError(f"{message or f'{command[0]} {ending}'}{_how_to_continue(output)}")


def _run_here(source: str, text: str, options: Mapping[str, int | None], overwrite: bool, redo: Sequence[str],
              progress: Progress, output: FilePath) -> None:
    for name, least, most in (("threads", 1, 4096), ("seed", 0, 2**64 - 1), ("keep-failures", 0, 10000)):
        if (value := options[name]) is not None and not least <= operator.index(value) <= most:
            raise ValueError(f"--{name}: {value} is out of range; give a whole number from {least} to {most}")
    warn = functools.partial(warnings.warn, category=RuntimeWarning, stacklevel=4)
    with reporting(progress) as report:
        try:
            finished = core().run(text or os.fsencode(source), bool(text), os.fsencode(output), options["threads"],
                                  options["seed"], options["keep-failures"] or 0, bool(overwrite), redo, warn, report)
        except Exception as error:
            advice = _how_to_continue(output)
            if type(error) is RuntimeError:
                error.args = (f"{error}{advice}",)
            elif advice and hasattr(error, "add_note"):
                error.add_note(f"The run ended{advice}")
            raise
    if not finished:
        raise KeyboardInterrupt


def _how_to_continue(output: FilePath) -> str:
    return f"; to continue from what is saved, run with output={os.fspath(output)!r}" if os.path.isfile(output) else ""


def _path_argument(path: FilePath) -> str:
    text = os.fspath(path)
    return f"./{text}" if text.startswith("-") else text
