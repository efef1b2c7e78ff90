"""Draws results. Matplotlib is imported only when a figure is made."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..experiment_json import Spec
from ..results import FilePath, Results
from .page import Page, legend_place
from .published import read_published
from .selection import load_chosen, with_retired

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OPTIONS_BY_KIND = {"errors": ("rate", "limits", "x", "overlay", "mark"), "bounds": ("limits", "codes", "q"),
                    "length": ("target", "at"), "capacity": ("rate", "target"), "work": ("rate", "target", "x"),
                    "wave": ("at",)}


def plot(*files: Results | FilePath, kind: str | None = None, rate: str = "wer", limits: str | Sequence[str] = (),
         curves: int | str | Sequence[int | str] = (), target: float | None = None, at: float | None = None,
         title: str | None = None, x: str | None = None, overlay: FilePath | Sequence[FilePath] = (),
         xlim: Sequence[float] | None = None, ylim: Sequence[float] | None = None, width: float | None = None,
         codes: Spec | Sequence[Spec] = (), q: int | None = None,
         legend: str = "auto", math: bool = False, ax: Axes | None = None, retired: bool = False,
         mark: Sequence[tuple[int | str, float]] = (), rename: Mapping[int | str, str] | None = None,
         xlabel: str | None = None, ylabel: str | None = None, heading: bool = True, footnote: bool = True,
         limits_of: int | str | Sequence[int | str] = ()) -> Figure:
    """Draw one or more results files, each given as a path or already loaded.

    `kind` is "errors" (error rates; takes `rate`, `limits`, `overlay`, and `x` with `at`), "bounds" (rate against
    relative distance), "length" (rate against length; takes `target` and `at`) or "capacity" (rate against noise; takes
    `rate` and `target`). `curves` chooses curves by number or label. `width` is in inches. With `math`, dollar signs in
    labels enclose mathematics. `ax` draws one panel on the caller's own axes. `retired` adds the old counts of
    curves that were started again. `mark` lists pairs of a curve and an x, whose rates are written in the figure, and
    `rename` maps curves to new names; both count the curves as drawn. `heading` is the text over each panel.
    `limits_of` keeps the `limits` of only those curves.
    The kind "bounds" needs no file: it takes `codes`, each perhaps with sweeps, `limits`, and an alphabet size `q`.
    The kind "work" (noise against a decoder's work) takes `rate`, `target`, and a counter's name as `x`.
    The kind "wave" (bit errors along a coupled code) draws every point, or the one `at`.
    An `x` of "raw_ber" is the bit-error rate before decoding.
    For a code in `harq`, `rate` may be "throughput", with the limit "envelope"; and `x` may be "overhead".
    Raises ValueError for a wrong option, and ResultsError if a file cannot be read or lacks what is asked for.
    The figure is not registered with pyplot; write it with its `savefig`.
    """
    families = [codes] if isinstance(codes, (str, os.PathLike, Mapping)) else list(codes)
    if kind is None and (families or q is not None):
        kind = "bounds"
    if not files and kind != "bounds":
        raise ValueError("nothing to plot; give at least one results file, or the kind bounds")
    page = Page(title, width, legend_place(legend), None if xlim is None else tuple(xlim),
                None if ylim is None else tuple(ylim), math, ax, xlabel, ylabel, heading, footnote)
    loaded = load_chosen(files, [curves] if isinstance(curves, (int, str)) else list(curves))
    for curve in (curve for file in loaded for curve in file):
        for fault in str(curve.attributes.get("faults", "")).splitlines():
            warnings.warn(f"{curve.label}: its rates may be wrong, since in the release that counted them {fault}; "
                          "run the experiment into this file again to renew them", stacklevel=2)
    if retired:
        loaded = [with_retired(file, all_of_them=curves in ((), [])) for file in loaded]
    names = [name.strip().lower() for text in ([limits] if isinstance(limits, str) else limits)
             for name in text.split(",")]
    overlays = [each for path in ([overlay] if isinstance(overlay, (str, os.PathLike)) else overlay)
                for each in read_published(path)]
    if kind is None:
        kind = "bounds" if any(file.bounds and not file.curves for file in loaded) else "errors"
    _check_options(kind, codes=bool(families), q=q is not None)
    _check_options(kind, rate=rate != "wer", limits=bool(names), target=target is not None, x=x is not None,
                   at=at is not None and (x is None or kind != "errors"), overlay=bool(overlays), mark=bool(mark))
    limited = [limits_of] if isinstance(limits_of, (int, str)) else list(limits_of)
    if limited and (not names or kind != "errors" or rate == "throughput"):
        raise ValueError("limits_of chooses among the limits of error rates; name those, as in limits shannon")
    if rate == "throughput" and (kind != "errors" or overlays or mark):
        raise ValueError("throughput has a figure of its own; leave out the options kind, overlay and mark")

    # Imported here so that reading results does not need Matplotlib.
    from .bounds_diagram import bounds_figure
    from .capacity_diagram import capacity_figure
    from .error_rates import error_rate_figure
    from .length_diagram import length_figure
    from .marks import mark_at
    from .other_axis import along_parameter, axis_beside_trace
    from .overhead import along_overhead
    from .raw_ber import along_raw_ber
    from .renaming import curves_called, renamed
    from .throughput_diagram import throughput_figure
    from .traces import along_share_hit
    from .wave_diagram import wave_figure
    from .work_diagram import work_figure

    if kind == "errors" and x is None and not names and not overlays:
        x = axis_beside_trace(loaded)
        loaded = loaded if x else along_share_hit(loaded)
    if rename and x is None:
        loaded = renamed(loaded, rename)
    if kind == "bounds":
        return bounds_figure(loaded, families, names, q, page)
    if kind == "work":
        return work_figure(loaded, rate, 1e-3 if target is None else target, x, page)
    if kind == "wave":
        return wave_figure(loaded, at, page)
    if kind == "length":
        return length_figure(loaded, 1e-3 if target is None else target, at, page)
    if kind == "capacity":
        return capacity_figure(loaded, rate, 1e-3 if target is None else target, page)
    if x is not None and names:
        raise ValueError("limits are drawn against the channel's own axis; leave out the option x or limits")
    if x == "overhead" and rate != "wer":
        raise ValueError("against overhead, the share of words not yet decoded is drawn; leave out the option rate")
    if x == "overhead":
        page = replace(page, ylabel="Share of words not yet decoded" if ylabel is None else ylabel)
    if x is not None:
        turn = {"overhead": along_overhead, "raw_ber": along_raw_ber}.get(x)
        turned = turn(loaded, at) if turn else along_parameter(loaded, x, at)
        loaded = renamed(turned, rename or {})
    if rate == "throughput":
        return throughput_figure(loaded, names, page)
    marks = [mark_at(curve, place, rate) for key, place in _pairs(mark) for curve in curves_called(loaded, key, "mark")]
    return error_rate_figure(loaded, rate, names, overlays, page, marks,
                             [curve for key in limited for curve in curves_called(loaded, key, "limits_of")])


def _pairs(marks: Sequence[tuple[int | str, float]]) -> list[tuple[int | str, float]]:
    try:
        return [(key, float(place)) for key, place in marks]
    except (TypeError, ValueError):
        raise ValueError(f"mark takes pairs of a curve and a number, such as 0 and 0.05, and got {marks}") from None


def _check_options(kind: str, **given: bool) -> None:
    if kind not in _OPTIONS_BY_KIND:
        raise ValueError(f"no kind of figure is called {kind!r}; choose from {', '.join(_OPTIONS_BY_KIND)}")
    for option, is_given in given.items():
        if is_given and option not in _OPTIONS_BY_KIND[kind]:
            owners = " or ".join(owner for owner, options in _OPTIONS_BY_KIND.items() if option in options)
            owners += ", or goes with x" if option == "at" else ""
            raise ValueError(f"the option {option} is for the kind {owners}, but this figure's kind is {kind}")
