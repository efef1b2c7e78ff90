"""What a curve has of one rate, as a figure shows it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..results import RATE_NAMES, Curve, Results, ResultsError, paths_of
from .scales import Floats

LEAST_RATE = np.finfo(float).tiny  # stands for any positive rate below it


@dataclass(frozen=True)
class Points:
    """The points of a curve that have a measured or exact rate, in order of x. What a point lacks is NaN."""

    x: Floats
    rate: Floats
    low: Floats
    high: Floats
    exact: Floats

    @property
    def has_exact(self) -> bool:
        return bool((self.exact >= 0).any())

    @property
    def is_measured(self) -> bool:
        return bool((self.rate >= 0).any())

    @property
    def has_interval(self) -> Any:
        return (self.rate > 0) & (self.low < self.high)

    @property
    def is_only_bounded(self) -> Any:
        """A computed rate of which a part is known only within bounds."""
        return np.isnan(self.rate) & (self.exact > 0) & (self.low < self.high)

    @property
    def is_upper_limit(self) -> Any:
        return (self.rate == 0) & (self.high > 0)

    @property
    def is_zero(self) -> Any:
        """Rate 0 with no limit above it, as the exact method gives where no error can occur."""
        return ((self.rate == 0) | (self.exact == 0)) & ~self.is_upper_limit


def check_has_points(files: Sequence[Results], rate: str) -> None:
    def has_points(name: str) -> bool:
        return any(points_of(curve, name).x.size for file in files for curve in file)

    if rate not in RATE_NAMES:
        raise ValueError(f"no rate is called {rate!r}; choose from {', '.join(RATE_NAMES)}")
    for file in files:
        if not file.curves:
            raise ResultsError(f"{file.path}: the file holds no error-rate curves")
    if not has_points(rate):
        others = ", ".join(filter(has_points, RATE_NAMES))
        cause = f"no point has a {rate}; choose from {others}" if others else "no point has run yet"
        if any(doubted(curve, rate).any() for file in files for curve in file):
            cause = f"every {rate} is unreliable; `fecsim show` says why"
        raise ResultsError(f"{paths_of(files)}: {cause}")


def doubted(curve: Curve, rate: str) -> Any:
    """The points at which splitting has not even an upper limit."""
    marks = curve.datasets.get(f"{rate}_unreliable", np.zeros(len(curve.x)))
    return (marks == 1) & (curve.attributes.get("method") == "splitting")


def points_of(curve: Curve, rate: str) -> Points:
    absent = np.full(len(curve.x), np.nan)
    if curve.attributes.get("method") == "exact":
        columns = ("x", "", f"{rate}_lo", f"{rate}_hi", rate)
    else:
        columns = ("x", rate, f"{rate}_lo", f"{rate}_hi", f"{rate}_exact")
    table = np.array([curve.datasets.get(name, absent) for name in columns], float)
    table[~np.isfinite(table)] = np.nan
    table[4, table[4] == LEAST_RATE] = np.nan
    table[1:3, curve.datasets.get(f"{rate}_unreliable", absent) == 1] = 0
    table[1:4, doubted(curve, rate)] = np.nan
    if not curve.attributes.get("x_name"):
        table[0] = np.nan_to_num(table[0])  # A channel with no numeric parameter still has its one point.
    table = table[:, ~np.isnan(table[0]) & ((table[1] >= 0) | (table[4] >= 0))]
    return Points(*table[:, np.argsort(table[0], kind="stable")])
