"""Chooses the simulator, and puts questions to it. It is the package's own unless the user names a program."""

from __future__ import annotations

import functools
import json
import os
import shutil
import tempfile
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import Any

from .program import BAD_INPUT, STANDARD_INPUT, execute
from .results import FilePath

PACKAGE = Path(__file__).resolve().parent
HOW_TO_BUILD = "install the package with pip, or in a checkout run scripts/test.sh; see docs/installing.md"


@functools.cache
def core() -> Any:
    """The compiled module. Raises ImportError if there is none."""
    loader = ExtensionFileLoader("fecsim._core", str(path := _module_file()))
    if path is None or (spec := spec_from_loader("fecsim._core", loader)) is None:
        raise ImportError(f"this needs fecsim's compiled module, which was not built for this Python; {HOW_TO_BUILD}")
    module = module_from_spec(spec)
    loader.exec_module(module)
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


def worked_out(question: str, subject: object, *numbers: float) -> Any:
    """One of the answers of sim/cli/for_python.cpp."""
    return ask("for-python", question, subject, *map(float, numbers))[0]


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
