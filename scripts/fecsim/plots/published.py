"""Other people's curves, which the simulator reads."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..results import FilePath, ResultsError
from ..simulator import worked_out

ANY_AXIS, ANY_RATE = "x", "rate"
# Papers count a wrong frame either way.
STAND_INS = {"wer": "fer", "fer": "wer"}

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Published:
    path: Path
    label: str
    columns: dict[str, Floats]

    def points(self, x_name: str, rate: str) -> tuple[Floats, Floats] | None:
        """Those that a logarithmic axis can show, in order of x."""
        x = self._first_of(x_name, ANY_AXIS)
        rates = self._first_of(rate, STAND_INS.get(rate, rate), ANY_RATE)
        if x is None or rates is None:
            return None
        order = [row for row in np.argsort(x) if np.isfinite(x[row]) and rates[row] > 0]
        return (x[order], rates[order]) if order else None

    def contents(self) -> str:
        return ", ".join(self.columns)

    def _first_of(self, *names: str) -> Floats | None:
        return next((self.columns[name] for name in names if name in self.columns), None)


def read_published(path: FilePath) -> list[Published]:
    """One curve, or one for each value of a column "label"."""
    path = Path(path)
    try:
        curves = worked_out("published", os.path.join(os.curdir, path) if str(path).startswith("-") else path)
    except ValueError as error:
        raise ResultsError(str(error)) from error
    return [Published(path, label or path.stem, {name: np.array(values, float) for name, values in columns.items()})
            for label, columns in curves]
