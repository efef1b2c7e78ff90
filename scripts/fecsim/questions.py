"""The commands `bounds`, `search` and `solve`, as functions."""

from __future__ import annotations

import operator
import warnings
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array
from .codes import Code
from .experiment_json import Spec, spec_text
from .simulator import STANDARD_INPUT, ask, flags


class Solution(NamedTuple):
    """`low` and `high` enclose a simulated value at 95%. It is not `finished` if the time ran out."""

    value: float
    low: float | None
    high: float | None
    method: str
    finished: bool


def bounds(n: int, d: int | None = None, q: int = 2, *, k: int | None = None) -> dict[str, int | None]:
    """Bounds on the size of a code of length n and distance d, or with k on the distance of one of q^k words, by name.

    One that does not apply is None. "d_known" and "d_most" are of binary linear codes, from Brouwer's table of 2006.
    """
    if (d is None) == (k is None):
        raise ValueError("bounds: give d or k, and not both")
    given = {name: operator.index(value) for name, value in zip("ndqk", (n, d, q, k)) if value is not None}
    answer, _ = ask("bounds", "--json", *(f"--{name}={value}" for name, value in given.items()))
    return {name: None if bound is None else int(bound) for name, bound in answer.items()
            if name not in (*given, "source")}


def asymptotic_bounds(q: int = 2) -> dict[str, Array]:
    """Each bound on the rate of long codes, at the relative distances under "delta"."""
    answer, _ = ask("bounds", "--json", "--asymptotic", f"--q={operator.index(q)}")
    return {name: np.array(values, float) for name, values in answer.items() if name != "q"}


def solve(code: Spec | Code, channel: Spec, name: str, target: float, *, rate: str = "wer",
          seconds: float | None = None, seed: int | None = None, threads: int | None = None) -> Solution:
    """The value of the parameter `name`, which the code and channel leave out, at which `rate` meets `target`.

    Raises ValueError for bad input, and RuntimeError if no value is found.
    """
    text = code._text if isinstance(code, Code) else spec_text(code, "code")
    options = {"for": name, "target": float(target), "rate": rate, "seconds": seconds, "seed": seed, "threads": threads}
    # A matrix may be too long for a command line.
    answer, message = ask("solve", "--json", *flags(options), "--", STANDARD_INPUT if text.startswith("{") else text,
                          spec_text(channel, "channel"), text=text)
    if answer["value"] is None:
        low, high = ("unknown" if answer[end] is None else f"{answer[end]:.7g}" for end in ("low", "high"))
        raise RuntimeError(message if low == high == "unknown" else f"{name} lies in [{low}, {high}]\n{message}")
    return Solution(*(answer[field] for field in Solution._fields))


def search(channel: Spec, k: int, target: float, *, rate: str = "wer", undetected: float | None = None,
           checks: int | None = None, seconds: float | None = None, seed: int | None = None,
           threads: int | None = None) -> list[dict[str, Any]]:
    """The codes for `k` bits that meet the target, shortest first, each with its "code", "n", "k" and rates.

    Raises ValueError for bad input, and warns if the time ran out.
    """
    text = spec_text(channel, "channel")
    options = {"k": operator.index(k), "target": float(target), "rate": rate, "undetected": undetected,
               "checks": checks, "seconds": seconds, "seed": seed, "threads": threads}
    answer, message = ask("search", "--json", *flags(options), "--", STANDARD_INPUT if text.startswith("{") else text,
                          text=text)
    if not answer["finished"]:
        warnings.warn(message, stacklevel=2)
    return list(answer["codes"])
