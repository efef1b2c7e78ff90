"""The commands `bounds` and `solve`, as functions."""

from __future__ import annotations

import json
import operator
import tempfile
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array
from .experiment_json import Spec, spec_text
from .parts import Code
from .program import BAD_INPUT, STANDARD_INPUT, execute, find_program


class Solution(NamedTuple):
    """`low` and `high` enclose a simulated value at 95%. It is not `finished` if the time ran out."""

    value: float
    low: float | None
    high: float | None
    method: str
    finished: bool


def bounds(n: int, d: int, q: int = 2) -> dict[str, int | None]:
    """Bounds on the size of a code of length n and distance d, by name. One that does not apply is None."""
    answer, _ = _ask(["bounds", *(f"--{name}={operator.index(value)}" for name, value in zip("ndq", (n, d, q)))])
    return {
        name: None if value is None else int(value)
        for name, value in answer.items()
        if name not in ("n", "d", "q")
    }


def asymptotic_bounds(q: int = 2) -> dict[str, Array]:
    """Each bound on the rate of long codes, at the relative distances under "delta"."""
    answer, _ = _ask(["bounds", "--asymptotic", f"--q={operator.index(q)}"])
    return {name: np.array(values, float) for name, values in answer.items() if name != "q"}


def solve(code: Spec | Code, channel: Spec, name: str, target: float, *, rate: str = "wer",
          seconds: float | None = None, seed: int | None = None, threads: int | None = None) -> Solution:
    """The value of the parameter `name`, which the code and channel leave out, at which `rate` meets `target`.

    Raises ValueError for bad input, and RuntimeError if no value is found.
    """
    text = code._text if isinstance(code, Code) else spec_text(code, "code")
    options = {"for": name, "target": float(target), "rate": rate, "seconds": seconds, "seed": seed, "threads": threads}
    # A matrix may be too long for a command line.
    answer, message = _ask(["solve", *(f"--{flag}={value}" for flag, value in options.items() if value is not None)],
                           [STANDARD_INPUT if text.startswith("{") else text, spec_text(channel, "channel")], text)
    if answer["value"] is None:
        low, high = ("unknown" if answer[end] is None else f"{answer[end]:.7g}" for end in ("low", "high"))
        raise RuntimeError(message if low == high == "unknown" else f"{name} lies in [{low}, {high}]\n{message}")
    return Solution(*(answer[field] for field in Solution._fields))


def _ask(command: list[str], operands: list[str] | None = None, text: str = "") -> tuple[Any, str]:
    with tempfile.TemporaryFile() as output:
        status, message = execute([find_program(None), *command, "--json", *(["--", *operands] if operands else [])],
                                  text, output)
        output.seek(0)
        if status == BAD_INPUT or not (answer := output.read()):
            raise (ValueError if status == BAD_INPUT else RuntimeError)(message)
    return json.loads(answer), message
