"""Run fecsim's experiments, and read and plot their results."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .reading import load
from .results import Curve, FilePath, Results, ResultsError
from .running import run
from .selection import select_curves

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Curve", "Results", "ResultsError", "load", "plot", "run"]
__version__ = "0.1.0"

_OPTIONS_BY_KIND = {"errors": ("rate", "limits"), "bounds": (), "length": ("target", "at")}


def plot(*files: Results | FilePath, kind: str | None = None, rate: str = "wer", limits: str | Sequence[str] = (),
         curves: int | str | Sequence[int | str] = (), target: float | None = None, at: float | None = None,
         title: str | None = None) -> Figure:
    """Draw one or more results files, each given as a path or already loaded.

    `kind` is "errors" (error rates; takes `rate` and `limits`), "bounds" (rate against relative distance) or
    "length" (rate against length; takes `target` and `at`). `curves` chooses curves by number or label.
    Raises ValueError for a wrong option, and ResultsError if a file cannot be read or lacks what is asked for.
    The figure is not registered with pyplot; write it with its `savefig`.
    """
    if not files:
        raise ValueError("nothing to plot; give at least one results file")
    loaded = [file if isinstance(file, Results) else load(file) for file in files]
    if keys := [curves] if isinstance(curves, (int, str)) else list(curves):
        loaded = select_curves(loaded, keys)
    names = [name.strip().lower() for text in ([limits] if isinstance(limits, str) else limits)
             for name in text.split(",")]
    if kind is None:
        kind = "bounds" if any(file.bounds and not file.curves for file in loaded) else "errors"
    _check_options(kind, rate=rate != "wer", limits=bool(names), target=target is not None, at=at is not None)

    # Imported here so that reading results does not need Matplotlib.
    from .bounds_diagram import bounds_figure
    from .error_rates import error_rate_figure
    from .length_diagram import length_figure

    if kind == "bounds":
        return bounds_figure(loaded, title)
    if kind == "length":
        return length_figure(loaded, 1e-3 if target is None else target, at, title)
    return error_rate_figure(loaded, rate, names, title)


def _check_options(kind: str, **given: bool) -> None:
    if kind not in _OPTIONS_BY_KIND:
        raise ValueError(f"no kind of figure is called {kind!r}; choose from {', '.join(_OPTIONS_BY_KIND)}")
    for owner, options in _OPTIONS_BY_KIND.items():
        for option in options:
            if given[option] and owner != kind:
                raise ValueError(f"the option {option} is for the kind {owner}, but this figure's kind is {kind}")
