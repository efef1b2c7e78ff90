"""The command `compare`, as a function."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .arrays import Array
from .reading import load
from .results import FilePath, Results
from .simulator import ask, flags

COLUMNS = {"x": float, "words": np.int64, "rate_a": float, "rate_b": float, "only_a": np.int64, "only_b": np.int64,
           "difference": float, "low": float, "high": float}


@dataclass(frozen=True, eq=False, repr=False)
class Pair:
    """The curves with the numbers `a` and `b` on the same noise. The arrays have an entry for each point.

    `difference` is `rate_b - rate_a`, and `low` and `high` enclose it. So B is the better where `high < 0`.
    """

    a: int
    b: int
    label_a: str
    label_b: str
    rate: str
    confidence: float
    x: Array
    words: Array
    rate_a: Array
    rate_b: Array
    only_a: Array
    only_b: Array
    difference: Array
    low: Array
    high: Array

    @property
    def better(self) -> Array:
        """At each point "A", "B" or "undecided"."""
        return np.where(self.high < 0, "B", np.where(self.low > 0, "A", "undecided"))

    def __repr__(self) -> str:
        points = zip(self.x, self.rate_a, self.rate_b, self.low, self.high, self.better)
        rows = (f"\n  at {x:g}: {self.rate} of A {a:.3e}, of B {b:.3e}; B - A in [{low:+.2e}, {high:+.2e}]; "
                f"better: {better}" for x, a, b, low, high, better in points)
        return f"<Pair A = {self.label_a!r}, B = {self.label_b!r}, at {100 * self.confidence:g}%{''.join(rows)}>"


def compare(results: Results | FilePath, *, curves: Sequence[int | str] | None = None, rate: str = "wer",
            words: float | None = None, threads: int | None = None) -> list[Pair]:
    """Decode the words of a run again, and set each curve against the first before it that saw the same noise.

    `curves` chooses and orders them, by number or label. The other options are those of `fecsim compare`.
    Raises ValueError if there is no such pair, or if a decoder no longer makes the errors that were counted.
    """
    if isinstance(results, (str, os.PathLike)):
        results = load(results)
    elif not isinstance(results, Results):
        raise TypeError(f"compare takes the Results of a run or the path of a file, not a {type(results).__name__}")
    chosen = None if curves is None else ",".join(str(results.curves.index(results[curve])) for curve in curves)
    options = flags({"curves": chosen, "rate": rate, "words": words and f"{words:.16g}", "threads": threads})
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "results.h5")
        copy.write_bytes(results._image)
        try:
            answer, _ = ask("compare", "--json", *options, "--", copy)
        except ValueError as error:
            error.args = (str(error).replace(str(copy), str(results.path)),)
            raise
    return [Pair(pair["a"], pair["b"], results[pair["a"]].label, results[pair["b"]].label, rate, answer["confidence"],
                 **{name: np.array([point[name] for point in pair["points"]], kind) for name, kind in COLUMNS.items()})
            for pair in answer["pairs"]]
