"""The contents of a results file, held in memory."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Union, overload

from numpy.typing import NDArray

if TYPE_CHECKING:
    from pandas import DataFrame

FilePath = Union[str, "os.PathLike[str]"]

RATE_NAMES = {
    "wer": "word error rate",
    "ber": "bit error rate",
    "ser": "symbol error rate",
    "fer": "frame error rate",
    "uer": "undetected error rate",
    "throughput": "throughput",
}
DISTANCE_LIMITS = ("gilbert", "hamming", "plotkin", "elias", "lp", "singleton")
LIMIT_NAMES = (*DISTANCE_LIMITS, "converse", "rcu", "normal", "union", "stall", "outage", "shannon", "threshold")
RATE_BOUND_NAMES = (*DISTANCE_LIMITS, "mrrw1", "mrrw2", "zyablov", "justesen")


class ResultsError(Exception):
    """A results file cannot be used. The message names the file and the cause."""


class FailingSet(NamedTuple):
    """A codeword, trapping set or stopping set on which the method "splitting" saw the decoder fail."""

    point: int
    found_by: str
    kind: str
    a: int
    b: int
    nodes: list[int]  # columns of the mother's check matrix
    checks: list[int]  # its rows that are unsatisfied
    wer: float


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """One code on one channel. Attributes and datasets are both fields: `curve.n`, `curve.wer`."""

    attributes: dict[str, Any]
    datasets: dict[str, NDArray[Any]]
    # What `keep_failures` stored, one row a trial: point, trial, word_errors, status, sent, received and decoded.
    failures_kept: dict[str, NDArray[Any]] = field(default_factory=dict)
    # The decoder's counters by name, such as "iterations", with one row for each point and value: point, value, words.
    histograms: dict[str, dict[str, NDArray[Any]]] = field(default_factory=dict)
    # Under "splitting": by point, and the likeliest first.
    failing_sets: list[FailingSet] = field(default_factory=list)

    def to_dataframe(self) -> DataFrame:
        """One row a point: the curve's labels and parameters, then its datasets. Needs pandas."""
        from .tables import curve_frame
        return curve_frame(self.attributes, self.datasets)

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self.datasets:
            raise KeyError(f"curve {self.label!r} has no dataset {name!r}; it has {', '.join(self.datasets)}")
        return self.datasets[name]

    def __getattr__(self, name: str) -> Any:
        # Through vars(), because copy and pickle ask for attributes before the fields exist.
        fields = {**vars(self).get("attributes", {}), **vars(self).get("datasets", {})}
        if name not in fields:
            raise AttributeError(f"curve {fields.get('label')!r} has no {name!r}; it has {', '.join(fields)}")
        return fields[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.datasets)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *filter(str.isidentifier, [*self.attributes, *self.datasets])]

    def __repr__(self) -> str:
        return f"<Curve {self.label!r}: {_counted(len(self.x), 'point')}; {', '.join(self.datasets)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A results file: its curves by number or label, and its attributes as fields (`results.seed`)."""

    path: Path
    attributes: dict[str, Any]
    curves: list[Curve]
    # The asymptotic bounds, by q and then by name: `bounds[2]["gilbert"]` is the rate at `bounds[2]["delta"]`.
    bounds: dict[int, dict[str, NDArray[Any]]] = field(default_factory=dict)
    # The old counts of curves that were started again, each with its `reason`.
    retired: list[Curve] = field(default_factory=list)
    # The file as it was read, for `compare`: by then it may be gone, or hold another run.
    _image: bytes = b""

    def to_dataframe(self) -> DataFrame:
        """One row for each point of each curve, with the columns of `fecsim show --csv`. Needs pandas."""
        from .tables import results_frame
        return results_frame([(curve.attributes, curve.datasets) for curve in self])

    @overload
    def __getitem__(self, key: int | str) -> Curve: ...

    @overload
    def __getitem__(self, key: slice) -> list[Curve]: ...

    def __getitem__(self, key: int | str | slice) -> Curve | list[Curve]:
        if not isinstance(key, str):
            return self.curves[key]
        numbers = [number for number, curve in enumerate(self) if curve.label == key]
        if not numbers:
            raise KeyError(f"{self.path}: no curve is labelled {key!r}; the labels are {[c.label for c in self]}")
        if len(numbers) > 1:
            raise KeyError(f"{self.path}: curves {numbers} are all labelled {key!r}; choose one by number")
        return self.curves[numbers[0]]

    def __getattr__(self, name: str) -> Any:
        attributes = vars(self).get("attributes", {})
        if name not in attributes:
            fields = ", ".join(["curves", "bounds", "path", *attributes])
            raise AttributeError(f"the results have no {name!r}; they have {fields}")
        return attributes[name]

    def __contains__(self, item: object) -> bool:
        return any(item is curve or item == curve.label for curve in self)

    def __iter__(self) -> Iterator[Curve]:
        return iter(self.curves)

    def __len__(self) -> int:
        return len(self.curves)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.attributes]

    def __repr__(self) -> str:
        rows = (f"\n  {number}: {c.label!r}, {_counted(len(c.x), 'point')}" for number, c in enumerate(self))
        return f"<Results {str(self.path)!r}: {_counted(len(self), 'curve')}{''.join(rows)}>"


def code_name(curve: Curve) -> str:
    """The code's label without the decoder and its settings, which `fecsim run` appends."""
    decoder = re.escape(str(curve.attributes.get("decoder")))
    return re.sub(rf", {decoder}(\W+\w+ ?=.*)?$", "", str(curve.attributes.get("code_label") or curve.label))


def why_absent(curve: Curve, dataset: str) -> str | None:
    """What the file says of a rate or limit that the curve lacks."""
    lines = (line.partition(": ") for line in str(curve.attributes.get("absent", "")).splitlines())
    return next((why for names, _, why in lines if dataset in names.split(", ")), None)


def paths_of(files: Sequence[Results]) -> str:
    return ", ".join(str(file.path) for file in files)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
