"""Read and plot the results files that fecsim writes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .reading import load
from .results import Curve, FilePath, Results, ResultsError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Curve", "Results", "ResultsError", "load", "plot"]


def plot(*files: Results | FilePath, rate: str = "wer", title: str | None = None) -> Figure:
    """Draw the error rates of one or more results files, each given as a path or already loaded.

    `rate` is "wer", "ber", "ser", "fer" or "uer". Raises ResultsError if a file cannot be read or no point has
    that rate. The figure is not registered with pyplot; write it with its `savefig`.
    """
    # Imported here so that reading results does not need Matplotlib.
    from .error_rates import error_rate_figure

    return error_rate_figure([file if isinstance(file, Results) else load(file) for file in files], rate, title)
