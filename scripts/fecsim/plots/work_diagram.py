"""The figure of the channel that each decoder needs for a target error rate, against the work that it does there."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..parameters import Value, parameters_of
from ..results import Curve, Results, ResultsError, paths_of
from .crossings import Crossing, crossing_of, draw_intervals, interval_notes
from .families import code_itself, grouped, is_of_decoding, listed
from .layout import Sheet, style_of
from .legends import remark
from .naming import Names, name_points
from .other_axis import common_parts, leaf, setting_text, written_names
from .page import Page
from .panels import Panel, Series, sort_into_panels
from .paper_names import AXES, paper_code_label, paper_code_name, sentence_case
from .points import check_has_points
from .scales import PROBABILITY_NAME, Floats
from .style import Look, nth_look, set_mathematics

MEAN = "mean_"
TITLE_CHARACTERS, NARROW_TITLE_CHARACTERS = 62, 48


@dataclass(frozen=True)
class Effort:
    """One curve where it meets the target."""

    series: Series
    crossing: Crossing
    counter: str
    work: float
    settings: dict[str, Value]  # of the decoder, as far as the experiment gives them


@dataclass(frozen=True)
class Sweep:
    """One decoder of one code, along the parameter `swept`."""

    efforts: list[Effort]
    swept: str | None


def work_figure(files: Sequence[Results], rate: str, target: float, counter: str | None, page: Page) -> Figure:
    if not 0 < target < 1:
        raise ValueError(f"the target is {target:g}; give a rate above 0 and below 1")
    check_has_points(files, rate)
    counters = _choose_counters(files, counter and counter.lower().removeprefix(MEAN))
    written = {name for file in files for name in written_names(file)}
    left_out: dict[str, list[str]] = {}
    panels: list[tuple[Panel, list[Effort]]] = []
    for panel in sort_into_panels(files):
        efforts = []
        for series in panel.series:
            effort = _effort(series, counters.get(series.curve), rate, target, written)
            if effort:
                efforts.append(effort)
            else:
                why = ("no points on both sides of the target" if series.curve in counters
                       else f"no count of {counter or 'work'}")
                left_out.setdefault(why, []).append(series.label)
        panels += [(panel, own) for own in grouped(efforts, lambda effort: effort.counter)]
    if not panels:
        raise ResultsError(f"{paths_of(files)}: no curve that counts its work has points on both sides of a {rate} of "
                           f"{target:g}; choose another with --target")

    with style_of(page):
        sheet = Sheet(page)
        looks = map(nth_look, itertools.count())
        drawn = []
        for panel, efforts in panels:
            axes = sheet.add_panel()
            # Panels of one channel differ in the unit of work alone, so their heights can be compared.
            _label(sheet, axes, panel, efforts, [each for other, own in panels if other is panel for each in own])
            sweeps = _sweeps(efforts)
            shared, labels = _shared_start(_names_of(sweeps), page.axes is None)
            if page.axes is None:
                code = f"{paper_code_name(efforts[0].series.curve)}, "
                title = ", ".join([*shared, panel.title.removeprefix(code), f"{rate.upper()} {target:g}"])
                sheet.set_text(axes.set_title(""), code + title if panel.title.startswith(code) else title,
                               TITLE_CHARACTERS if page.width is None or page.width > 4.5 else NARROW_TITLE_CHARACTERS)
            drawn.append((axes, *_draw_sweeps(sheet, axes, sweeps, labels, looks)))
        sheet.notes += interval_notes(files, {effort.series.curve: effort.crossing
                                              for _, own in panels for effort in own}, rate)
        sheet.notes += [f"Left out, with {why}: {listed(labels)}." for why, labels in left_out.items()]
        figure = sheet.finish()
        for axes, names, lines in drawn:
            name_points(axes, names, lines, unnamed=[spot for x, y in lines for spot in zip(x, y)])
    return figure


def _choose_counters(files: Sequence[Results], wanted: str | None) -> dict[Curve, str]:
    """Unless one is wanted, a curve with several takes the one that most curves have, and then the finest."""
    counted = {curve: [name.removeprefix(MEAN) for name in curve
                       if name.startswith(MEAN) and curve[name].shape == curve.x.shape and (curve[name] > 0).any()]
               for file in files for curve in file}
    uses = Counter(name for names in counted.values() for name in names)
    if not uses:
        raise ResultsError(f"{paths_of(files)}: no decoder here counts its work; run one that does, such as min_sum or "
                           "grand, by the method direct")
    if wanted is not None and wanted not in uses:
        raise ResultsError(f"{paths_of(files)}: no curve has a counter {wanted!r}; choose from {', '.join(uses)}")
    if wanted is not None:
        return {curve: wanted for curve, names in counted.items() if wanted in names}
    return {curve: max(names, key=lambda name: (uses[name], np.nanmax(curve[MEAN + name])))
            for curve, names in counted.items() if names}


def _effort(series: Series, counter: str | None, rate: str, target: float, written: set[str]) -> Effort | None:
    curve = series.curve
    if counter is None or (crossing := crossing_of(curve, rate, target)) is None:
        return None
    # The work is interpolated as the rate is: its logarithm, against x or the logarithm of a probability.
    is_probability = PROBABILITY_NAME.search(curve.x_name)
    work = curve[MEAN + counter]
    rows = [row for row in np.argsort(curve.x) if work[row] > 0 and (curve.x[row] > 0 or not is_probability)]
    if not rows or not curve.x[rows[0]] - 1e-12 <= crossing.x <= curve.x[rows[-1]] + 1e-12:
        return None
    settings = {key: value for key, value in parameters_of(curve.attributes).items()
                if is_of_decoding(key) and leaf(key) in written}
    x = np.array([crossing.x, *curve.x[rows]])
    at, *along = np.log(x) if is_probability else x
    mean = np.exp(np.interp(at, along, np.log(work[rows])))
    return Effort(series, crossing, counter, float(mean), settings)


def _sweeps(efforts: Sequence[Effort]) -> list[Sweep]:
    """Each decoder runs along its number that takes most values, once for each setting of the others."""
    def decoder(effort: Effort) -> tuple[object, ...]:
        curve = effort.series.curve
        return (code_itself(curve), curve.channel_label, curve.decoder,
                *((key, value) for key, value in effort.settings.items() if isinstance(value, (str, bool))))

    sweeps = []
    for own in grouped(efforts, decoder):
        values = {key: {effort.settings.get(key) for effort in own} - {None} for each in own for key in each.settings}
        swept = max((key for key in values if len(values[key]) > 1), key=lambda key: len(values[key]), default=None)
        repeats: Counter[object] = Counter()

        def others(effort: Effort) -> tuple[object, ...]:
            # Curves with the same settings, as from two files, go on separate lines.
            repeats[same := tuple(effort.settings.items())] += 1
            return repeats[same], swept in effort.settings, *(item for item in same if item[0] != swept)

        for line in grouped(own, others):
            sweeps.append(Sweep(sorted(line, key=lambda effort: effort.settings.get(swept or "", 0)),
                                swept if len(line) > 1 else None))
    return sweeps


def _names_of(sweeps: Sequence[Sweep]) -> list[str]:
    """What the labels along each share, with the settings that tell it from a namesake."""
    firsts = [sweep.efforts[0] for sweep in sweeps]
    names = [", ".join(common_parts(effort.series.label for effort in sweep.efforts))
             or ", ".join(common_parts(paper_code_label(effort.series.curve) for effort in sweep.efforts))
             or str(first.series.curve.decoder) for sweep, first in zip(sweeps, firsts)]
    return [", ".join([name, *(setting_text(key, value) for key, value in first.settings.items() if key != sweep.swept
                               and any(namesake == name and other.settings.get(key) != value
                                       for namesake, other in zip(names, firsts)))])
            for name, sweep, first in zip(names, sweeps, firsts)]


def _shared_start(names: Sequence[str], has_title: bool) -> tuple[list[str], list[str]]:
    """The parts that all begin with, for the title, and what is left of each."""
    parts = [name.split(", ") for name in names]
    count = 0
    while has_title and all(len(each) > count + 1 and each[count] == parts[0][count] for each in parts):
        count += 1
    return parts[0][:count], [", ".join(each[count:]) for each in parts]


def _draw_sweeps(sheet: Sheet, axes: Axes, sweeps: Sequence[Sweep], labels: Sequence[str],
                 looks: Iterator[Look]) -> tuple[Names, list[tuple[Floats, Floats]]]:
    names: Names = {}
    lines = []
    entries = []
    swept = {leaf(sweep.swept) for sweep in sweeps if sweep.swept}
    for sweep, name in zip(sweeps, labels):
        look = next(looks)
        work, x = np.array([(effort.work, effort.crossing.x) for effort in sweep.efforts]).T
        draw_intervals(axes, list(work), [effort.crossing for effort in sweep.efforts], look.color)
        line, = axes.plot(work, x, zorder=5, **look._replace(linestyle=look.linestyle if sweep.swept else "")._asdict())
        lines.append((work, x))
        entries.append((line, f"{name} (by {leaf(sweep.swept)})" if sweep.swept and len(swept) > 1 else name))
        for effort in sweep.efforts if sweep.swept else ():
            names.setdefault((effort.work, effort.crossing.x), []).append(f"{effort.settings[str(sweep.swept)]:.7g}")
    if swept:
        entries.append(remark(f"numbers: {' or '.join(sorted(swept))}, as set"))
    sheet.add_legend(axes, entries, may_be_inside=True)
    return names, lines


def _label(sheet: Sheet, axes: Axes, panel: Panel, efforts: Sequence[Effort], on_channel: Sequence[Effort]) -> None:
    work = np.array([effort.work for effort in efforts])
    if work.max() > 4 * work.min():
        axes.set_xscale("log")
        if work.max() < 100 * work.min() and work.max() < 1e4:
            axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
            axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
        axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    heights = np.ravel([effort.crossing for effort in on_channel])
    heights = heights[np.isfinite(heights)]
    if PROBABILITY_NAME.search(panel.x_name) and heights.max() > 8 * heights.min():
        axes.set_yscale("log")
    axes.margins(0.1, 0.12)
    axes.update_datalim([(work.min(), heights.min()), (work.max(), heights.max())])
    axes.autoscale_view()
    axes.set_autoscale_on(False)
    sheet.set_text(axes.set_xlabel(""), f"Mean {efforts[0].counter.replace('_', ' ')} per word", 48)
    if panel.x_name in AXES:
        set_mathematics(axes.set_ylabel(""), f"Required {AXES[panel.x_name]}")
    else:
        sheet.set_text(axes.set_ylabel(""), f"{sentence_case(panel.x_label)} at the target", 40)
