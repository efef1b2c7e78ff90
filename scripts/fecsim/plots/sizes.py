"""Sorts a panel's curves by the size of their codes, so that those of nearly one size share their limits."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from ..results import Curve
from .panels import Series
from .points import points_of
from .scales import Floats

# How far the length, the message and the checks may differ. One check more or less is always near.
NEAR_LENGTH, NEAR_MESSAGE, NEAR_CHECKS = 0.1, 0.05, 1 / 6


@dataclass(frozen=True)
class SizeGroup:
    """Curves on one channel, and the size whose limits stand for them all."""

    series: list[Series]
    size: tuple[float, float]

    @property
    def models(self) -> list[Curve]:
        return [each.curve for each in self.series if size_of(each.curve) == self.size]

    @property
    def name(self) -> str:
        return "({:.10g},{:.10g})".format(*self.size)


def sort_by_size(all_series: Sequence[Series], datasets: Sequence[str], rate: str) -> list[SizeGroup]:
    """The commonest size leads, and then the roundest. A code that would seem to beat one of its leader's limits,
    which `datasets` names, keeps its own."""
    counts = Counter(size_of(series.curve) for series in all_series)

    def precedence(series: Series) -> tuple[int, int, int]:
        n, k = size = size_of(series.curve)
        return -sum(name in series.curve for name in datasets), -counts[size], -(int(n) & -int(n)) * (int(k) & -int(k))

    leaders: dict[Series, Series] = {}
    for series in sorted(all_series, key=precedence):
        leaders[series] = next((leader for leader in dict.fromkeys(leaders.values())
                                if _can_share(series.curve, leader.curve, datasets, rate)), series)
    return [SizeGroup([series for series in all_series if leaders[series] is leader], size_of(leader.curve))
            for leader in dict.fromkeys(leaders[series] for series in all_series)]


def size_of(curve: Curve) -> tuple[float, float]:
    n = float(curve.attributes.get("n", 0))
    return n, float(curve.attributes.get("k") or round(n * curve.attributes.get("rate", 0), 2))


def is_soft(curve: Curve) -> bool:
    return bool(curve.attributes.get("soft"))


def _can_share(curve: Curve, leader: Curve, datasets: Sequence[str], rate: str) -> bool:
    (n, k), (their_n, their_k) = size_of(curve), size_of(leader)
    checks, their_checks = n - k, their_n - their_k
    return (_setting(curve) == _setting(leader) and abs(n - their_n) <= NEAR_LENGTH * their_n
            and abs(k - their_k) <= NEAR_MESSAGE * their_k
            and abs(checks - their_checks) <= max(1, NEAR_CHECKS * their_checks)
            and ((n, k) == (their_n, their_k)
                 or not any(_seems_to_beat(curve, leader, name, rate) for name in datasets)))


def _seems_to_beat(curve: Curve, leader: Curve, dataset: str, rate: str) -> bool:
    if dataset not in curve or dataset not in leader or dataset in ("limits/rcu", "limits/normal", "limits/union"):
        return False
    points = points_of(curve, rate)
    most = np.where(points.exact > 0, points.exact, points.high)

    def limit_of(holder: Curve) -> Floats:
        order = np.argsort(holder.x)
        logarithms = np.log(np.maximum(holder[dataset][order], 1e-300))
        return np.asarray(np.exp(np.interp(points.x, holder.x[order], logarithms, np.nan, np.nan)))

    return bool(((0.999 * limit_of(curve) <= most) & (most < 0.98 * limit_of(leader))).any())


def _setting(curve: Curve) -> Hashable:
    """All that a limit depends on, but for the size and the sweep."""
    known = curve.attributes
    fixed = {key: value for key, value in known.get("channel", {}).items() if key not in (known.get("x_name"), "label")}
    return (json.dumps(fixed, sort_keys=True), is_soft(curve),
            *(known.get(name) for name in ("channel_label", "q", "words_per_trial")))
