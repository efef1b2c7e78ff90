"""Chooses the scale, limits and ticks of an axis from what it shows."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from numpy.typing import NDArray

Floats = NDArray[np.float64]

ABOUT_A_DECADE = 8
SMALLEST_EXPONENT = -323  # The last power of ten that a double holds.
# A probability is p, p_something or something_p, perhaps inside another channel ("channels[0].p"); or raw_ber.
PROBABILITY_NAME = re.compile(r"(^|[._])p($|[_\[])|^raw_ber$")


def scale_sweep_axis(axes: Axes, name: str, x: Floats) -> None:
    """Fit the x axis to the values that the channel parameter `name` takes."""
    x = np.unique(x)
    positive = x[x > 0]
    probability = PROBABILITY_NAME.search(name) is not None
    wide = probability and positive.size > 0 and positive[-1] >= ABOUT_A_DECADE * positive[0]
    if x.size <= 1:
        # A channel with no numeric parameter has no x to show.
        shown = x if name else x[:0]
        axes.set_xticks(shown, [f"{value:.10g}" for value in shown])
    elif wide and x[0] > 0:
        _log_x(axes, x[0], x[-1])
    # A sweep from 0 stays linear unless that would crowd half of its points into the first quarter.
    elif wide and np.median(positive) < positive[-1] / 4:
        _log_x_with_zero(axes, positive[0], positive[-1])
    elif not probability and not name.endswith("_db") and np.all(x == np.round(x)):
        _count_x(axes, x)


def scale_rate_axis(axes: Axes, rates: Floats, ends: Sequence[float] | None = None) -> None:
    """Make the y axis logarithmic over the decades that hold every positive rate, with room for an arrow.
    Given its `ends`, it gets the ticks for those instead."""
    if ends is not None:
        rates = np.array(ends, float)
    exponents = np.log10(rates[rates > 0])
    lowest, highest = (exponents.min(), exponents.max()) if exponents.size else (-1, 0)
    top = math.ceil(highest - 1e-9)
    bottom = min(math.floor(lowest), top - 1)
    span = top - bottom
    # The last decade is not completed if most of it would be empty.
    edge = min((bottom if span < 3 or lowest - bottom < 0.4 else lowest) - 0.025 * span, lowest - 0.07 * span)
    axes.set_yscale("log")
    axes.set_ylim(10.0 ** max(edge, SMALLEST_EXPONENT), 10.0 ** (top + min(0.025 * span, 3)))
    axes.set_yticks(_decades(math.ceil(max(edge, SMALLEST_EXPONENT)), top, 12))
    axes.yaxis.set_minor_locator(ticker.FixedLocator(_between_decades(bottom - 1, top)))
    axes.yaxis.set_minor_formatter(ticker.NullFormatter())


def _count_x(axes: Axes, x: Floats) -> None:
    doubling = x.size >= 4 and x[0] > 0 and np.all(x[1:] == 2 * x[:-1])
    if doubling:
        axes.set_xscale("log", base=2)
        shown = x[::math.ceil(x.size / 9)]
        axes.set_xticks(shown, [f"{value:.0f}" for value in shown])
        axes.xaxis.set_minor_locator(ticker.NullLocator())
    elif x[0] > 0 and x[-1] >= 100 * x[0]:
        _log_x(axes, x[0], x[-1])
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True, steps=[1, 2, 5, 10]))


def _log_x(axes: Axes, lowest: float, highest: float) -> None:
    axes.set_xscale("log")
    # A short axis holds too few powers of ten to read values from.
    if highest <= 150 * lowest:
        axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(ticker.FuncFormatter(_decimal if lowest >= 1e-4 else _scientific))
    axes.xaxis.set_minor_formatter(ticker.NullFormatter())


def _log_x_with_zero(axes: Axes, lowest: float, highest: float) -> None:
    """A log axis with 0 set off to its left, behind a break mark."""
    first, last = math.floor(math.log10(lowest)), math.ceil(math.log10(highest))
    start = 10.0 ** first
    axes.set_xscale("symlog", linthresh=start, linscale=(last - first) / 8)
    decades = _decades(first, last, 8)
    axes.set_xticks([0, *decades], ["0", *map(_scientific, decades)])
    axes.xaxis.set_minor_locator(ticker.FixedLocator(_between_decades(first, last)))
    axes.set_xlim(-0.3 * start, highest * 10 ** (0.04 * (last - first)))
    axes.text(start / 2, 0, "//", transform=axes.get_xaxis_transform(), ha="center", va="center",
              bbox={"facecolor": "white", "edgecolor": "none", "pad": 0})


def _decades(first: int, last: int, most: int) -> list[float]:
    step = next(step for step in (1, 2, 3, 5, 10, 20, 50) if last - first <= step * most)
    return [10.0 ** exponent for exponent in range(first, last + 1) if exponent % step == 0]


def _between_decades(first: int, last: int) -> list[float]:
    digits = range(1, 10) if last - first <= 13 else [1] if last - first <= 60 else []
    return [digit * 10.0 ** exponent for exponent in range(first, last) for digit in digits]


def _decimal(value: float, _position: int | None = None) -> str:
    return np.format_float_positional(value, precision=10, trim="-")


def _scientific(value: float, _position: int | None = None) -> str:
    digit, exponent = f"{value:.0e}".split("e")
    factor = "" if digit == "1" else digit + r"{\times}"
    return rf"$\mathdefault{{{factor}10^{{{int(exponent)}}}}}$"
