"""Writes a figure as pgfplots code with its data inline, so that it takes the fonts of the paper that inputs it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text

from .tex_text import MACROS, tex_text

MARKS = {"o": "*", "s": "square*", "^": "triangle*", "D": "diamond*", "P": "oplus*", "<": "halfsquare*",
         "X": "otimes*", ">": "halfdiamond*", "*": "star", "p": "pentagon*", "_": "-", "x": "x", "+": "+",
         "1": "Mercedes star flipped", "2": "Mercedes star", "3": "asterisk", "4": "10-pointed star"}
ARROW = r"mark=text, text mark={\raisebox{-3ex}{$\downarrow$}}"
LEGEND_PLACES = {
    "right": "legend pos=outer north east", "upper-right": "legend pos=north east",
    "upper-left": "legend pos=north west", "lower-right": "legend pos=south east",
    "lower-left": "legend pos=south west",
    "below": r"legend style={at={(0.5,0)}, anchor=north, yshift=-3.2em}",
}


def pgfplots_code(figure: Figure) -> str:
    parts = [r"% Needs \usepackage{pgfplots} and \pgfplotsset{compat=1.16}.", r"\begingroup\footnotesize"]
    titles = [text for text in figure.texts if text.get_position()[1] > 0.5]
    parts += [rf"{{\centering\bfseries {_tex(text)}\par}}" for text in titles]
    for axes in figure.axes:
        parts += [r"\noindent\begin{tikzpicture}", r"\begin{axis}[",
                  *(f"  {option}," for option in _axis_options(axes)), "]",
                  *_contents(axes), r"\end{axis}", r"\end{tikzpicture}"]
    parts += [rf"\par\noindent{{\scriptsize {_tex(text)}\par}}" for text in figure.texts if text not in titles]
    if any(r"\fecsim" in part for part in parts):
        parts.insert(2, MACROS)
    return "\n".join([*parts, r"\endgroup", ""])


def _tex(text: Text) -> str:
    return tex_text(text.get_text(), text.get_parse_math())


def _tex_lines(text: Text) -> str:
    if text.get_parse_math():
        return _tex(text)
    return r"\\{}".join(tex_text(line, False) for line in text.get_text().splitlines())


def _node_style(text: Text) -> str:
    style = rf"font=\scriptsize, align=left, text={_colour(text.get_color())}, rotate={text.get_rotation():.1f}"
    return style + (", fill=white, inner sep=0.3pt" if text.get_bbox_patch() else "")


def _colour(colour: Any) -> str:
    return "{{rgb,1:red,{:.3f};green,{:.3f};blue,{:.3f}}}".format(*to_rgb(colour))


def _axis_options(axes: Axes) -> Iterator[str]:
    width, height = axes.bbox.size / axes.figure.dpi
    yield f"scale only axis, width={width:.2f}in, height={height:.2f}in, unbounded coords=jump"
    for name, axis, ends in (("x", axes.xaxis, axes.get_xlim()), ("y", axes.yaxis, axes.get_ylim())):
        is_log = axis.get_scale() == "log"
        yield f"{name}mode={'log' if is_log else 'normal'}, {name}min={min(ends):.6g}, {name}max={max(ends):.6g}"
        if ends[0] > ends[1]:
            yield f"{name} dir=reverse"
        # Over so short a range, pgfplots would put its ticks at fractional powers.
        if is_log and name == "x" and max(ends) < 1e3 * min(ends) and min(ends) > 5e-5:
            ticks = ",".join(f"{tick:g}" for tick in axis.get_majorticklocs() if min(ends) <= tick <= max(ends))
            yield f"xtick={{{ticks}}}, xticklabels={{{ticks}}}"
        yield f"{name}label={{{_tex(axis.label)}}}"
    titles = [child for child in axes.get_children() if isinstance(child, Text) and child not in axes.texts]
    yield f"title={{{''.join(map(_tex, titles))}}}, grid=major, grid style={{black!13}}"
    if axes.get_legend():
        yield "legend cell align=left, legend style={font=\\scriptsize, draw=black!20}"
        yield LEGEND_PLACES[axes.get_legend().get_gid().removeprefix("legend-")]


def _coordinates(axes: Axes, points: Any, transform: Any) -> str:
    if transform is not axes.transData:
        points = axes.transData.inverted().transform(transform.transform(points))
    points = np.array(points, float)
    # A point at 0 on a logarithmic axis is a gap.
    for index, axis in enumerate((axes.xaxis, axes.yaxis)):
        points[(points[:, index] <= 0) & (axis.get_scale() == "log"), index] = np.nan
    return "coordinates {" + " ".join(f"({x:.7g},{y:.7g})" for x, y in points) + "}"


def _line_style(line: Line2D) -> str:
    options = [f"color={_colour(line.get_color())}", f"line width={line.get_linewidth():.2g}pt"]
    # Matplotlib has no public way to read a line's own dashes.
    dashes = getattr(line, "_dash_pattern", (0, None))[1]
    if line.get_linestyle() == "None":
        options.append("only marks")
    elif dashes:
        pattern = " ".join(f"{'off' if index % 2 else 'on'} {length:.2g}pt" for index, length in enumerate(dashes))
        options.append(f"dash pattern={pattern}")
    marker, every = line.get_marker(), line.get_markevery()
    if not isinstance(marker, str):
        return ", ".join([*options, ARROW])
    if marker not in MARKS or (every is not None and not any(every)):
        return ", ".join([*options, "no marks"])
    is_hollow = line.get_fillstyle() == "none" or line.get_markerfacecolor() == "none"
    fill = "fill opacity=0" if is_hollow else f"fill={_colour(line.get_markerfacecolor())}"
    return ", ".join([*options, f"mark={MARKS[marker]}", f"mark size={line.get_markersize() / 2.3:.2g}pt",
                      f"mark options={{solid, line width=0.5pt, {fill}}}"])


def _contents(axes: Axes) -> Iterator[str]:
    for artist in sorted((*axes.collections, *axes.lines), key=lambda artist: float(artist.get_zorder())):
        if isinstance(artist, Line2D):
            if np.isfinite(artist.get_xydata()).all(1).any():
                points = _coordinates(axes, artist.get_xydata(), artist.get_transform())
                yield rf"\addplot[forget plot, {_line_style(artist)}] {points};"
            continue
        style = (f"color={_colour(artist.get_color()[0])}" if isinstance(artist, LineCollection)
                 else f"draw=none, fill={_colour(artist.get_facecolor()[0])}")
        for path in artist.get_paths():
            yield rf"\addplot[forget plot, no marks, {style}] {_coordinates(axes, path.vertices, axes.transData)};"
    for text in axes.texts:
        if hasattr(text, "xy"):
            place = "({:.7g},{:.7g})".format(*text.xy)
            shift = "({:.3g}pt,{:.3g}pt)".format(*text.get_position())
            yield (rf"\path {place} +{shift} node[{_node_style(text)}] {{{_tex_lines(text)}}};" if text.get_text()
                   else rf"\draw[black!70, very thin] {place} -- +{shift};")
    yield from _legend(axes)


def _legend(axes: Axes) -> Iterator[str]:
    legend = axes.get_legend()
    handles = getattr(legend, "legend_handles", None) or getattr(legend, "legendHandles", [])
    for handle, text in zip(handles, legend.get_texts() if legend else ()):
        if not isinstance(handle, Line2D):
            style = f"area legend, draw=none, fill={_colour(handle.get_facecolor())}"
        elif handle.get_linestyle() == "None" and handle.get_marker() not in MARKS:
            style = "empty legend"
        else:
            style = _line_style(handle)
        yield rf"\addlegendimage{{{style}}}\addlegendentry{{{_tex(text)}}}"
