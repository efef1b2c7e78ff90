"""What a curve has of one rate, as a figure shows it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..results import RATE_NAMES, Curve, Results, ResultsError, paths_of
from .fine_theory import theory_at
from .scales import Floats

LEAST_RATE = np.finfo(float).tiny  # stands for any positive rate below it
# The parameters that make a channel noisier as they rise. Decibels make it quieter.
NOISES = ("p", "mean_p", "p_good", "p_bad", "p_gb", "p_error", "p_erasure", "length", "weight", "raw_ber")


@dataclass(frozen=True)
class Points:
    """The points of a curve that have a measured or exact rate, in order of x. What a point lacks is NaN."""

    x: Floats
    rate: Floats
    low: Floats
    high: Floats
    exact: Floats
    has_idle_limits: bool = False  # which are left out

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


def bits_per_symbol(curve: Curve) -> float:
    """Throughputs are drawn times this, since modulations can be compared only by what one of their symbols carries."""
    return float(curve.attributes.get("bits_per_symbol", 1))


def doubted(curve: Curve, rate: str) -> Any:
    """The points at which splitting has not even an upper limit."""
    marks = curve.datasets.get(f"{rate}_unreliable", np.zeros(len(curve.x)))
    return (marks == 1) & (curve.attributes.get("method") == "splitting")


def raised(curve: Curve, rate: str) -> Any:
    """The points that are drawn, and whose rate is that of the sets which splitting's search found."""
    return (curve.datasets.get(f"{rate}_raised", np.zeros(len(curve.x))) == 1) & ~doubted(curve, rate)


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


def without_idle_limits(points: Points, curve: Curve, rate: str) -> Points:
    """Drops each upper limit that says nothing: one no lower than the exact rate, than guessing, than the channel's
    own error rate, or than a noisier point's. Undetected errors can fall as the noise rises."""
    if not points.is_upper_limit.any():
        return points
    known = np.fmin(points.exact, 0.5 if rate == "ber" else 1.0)
    if rate == "ber":
        known = np.fmin(known, _share_hit(curve, points.x))
    name = str(curve.attributes.get("x_name", "")).rpartition(".")[2]
    if rate != "uer" and (name in NOISES or name.endswith("_db")):
        quieter = slice(None, None, -1 if name in NOISES else 1)
        before = np.fmin.accumulate(np.where(points.high > 0, points.high, np.nan)[quieter])
        known = np.fmin(known, np.append(np.nan, before[:-1])[quieter])
    idle = points.is_upper_limit & (points.high >= known * (1 - 1e-9))
    rates, low, high = (np.where(idle, np.nan, values) for values in (points.rate, points.low, points.high))
    kept = ~idle | (points.exact >= 0)
    return Points(points.x[kept], rates[kept], low[kept], high[kept], points.exact[kept], bool(idle.any()))


def _share_hit(curve: Curve, x: Floats) -> Floats:
    if curve.attributes.get("channel_type") in ("bsc", "bec") and curve.attributes.get("x_name") == "p":
        return x
    theory = theory_at([curve], "hits", x).get(curve)
    return np.full(x.size, np.nan) if theory is None else np.interp(x, theory["x"], theory["share_hit"])
