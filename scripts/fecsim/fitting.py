"""The command `fit`, as a function."""

from __future__ import annotations

import os
import tempfile
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .results import FilePath
from .simulator import ask, flags

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Fit(NamedTuple):
    """An experiment takes `channel` as it is. `report` is all that `fecsim fit --json` prints."""

    channel: dict[str, Any]
    log_likelihood: float
    fits: bool
    verdict: str
    report: dict[str, Any]

    def plot(self) -> Figure:
        """The lengths of the trace's bursts and gaps against the model's."""
        from .plots.fit_diagram import fit_figure
        return fit_figure(self.report)

    def __repr__(self) -> str:
        return f"<Fit {self.channel}. {self.verdict}>"


def fit(trace: FilePath | ArrayLike, model: str | None = None, *, states: int | None = None, erase: bool = False,
        unit: str | int | None = None) -> Fit:
    """The likeliest "gilbert_elliott" or "markov" channel for a trace.

    That is a file, or else a string, list or array of marks (0, 1 and "?"), or the sequence numbers that arrived.
    Raises ValueError for bad input or too few errors, and warns if the model fits badly.
    """
    options = [*flags({"model": model, "states": states, "unit": unit}), *(["--erase"] if erase else [])]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "trace")
        if isinstance(trace, os.PathLike) or (isinstance(trace, str) and trace.strip("01?, \t\r\n")):
            file = os.fspath(trace)
        else:
            copy.write_bytes(trace.encode() if isinstance(trace, str) else _as_text(np.asarray(trace)))
            file = str(copy)
        try:
            report, messages = ask("fit", "--json", *options, "--", file)
        except ValueError as error:
            raise ValueError(str(error).replace(str(copy), "trace")) from None
    for message in messages.splitlines():
        warnings.warn(message.removeprefix("warning: "), RuntimeWarning, stacklevel=2)
    return Fit(report["channel"], report["log_likelihood"], report["fits"], report["verdict"], report)


def _as_text(values: np.ndarray[Any, Any]) -> bytes:
    if values.ndim == 0:
        raise TypeError(f"a trace is a file, a list or an array, not a {type(values.item()).__name__}")
    values = values.ravel()
    if values.dtype.kind in "biuf" and ((values == 0) | (values == 1)).all():
        return bytes((values.astype(np.uint8) + ord("0")).data)
    return "\n".join(map(str, values.tolist())).encode()
