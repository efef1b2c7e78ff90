"""How every figure looks: fonts, colours, markers, and text that is shown as typed."""

from __future__ import annotations

import textwrap
from typing import Any, ContextManager, NamedTuple

import matplotlib.style
from matplotlib.cbook import is_math_text
from matplotlib.colors import to_hex, to_rgb
from matplotlib.mathtext import MathTextParser
from matplotlib.text import Text

# Okabe and Ito's palette for colour-blind readers, without the yellow that fades on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# Shapes, with sizes that look equal. None points down, which would read as an upper limit.
MARKERS = (("o", 4.2), ("s", 3.8), ("^", 4.8), ("D", 3.6), ("P", 5.0), ("<", 4.8), ("X", 5.0), (">", 4.8), ("*", 6.5),
           ("p", 4.8))
DASHED, DOTTED, DASH_DOT = (0, (4, 1.5)), (0, (1, 1.3)), (0, (5, 1.3, 1, 1.3))
LINE_STYLES = ("-", DASHED, DOTTED, DASH_DOT)
NOTE_COLOUR = "0.3"
# The regions of a diagram, which differ in lightness too, and the codes on it.
POSSIBLE, OPEN, IMPOSSIBLE = ({"facecolor": colour, "linewidth": 0} for colour in ("#C4E6D9", "#FFF3C4", "#EDEDED"))
CODE_MARKER = {"linestyle": "", "markersize": 5, "zorder": 5, "clip_on": False}

SETTINGS = {
    "figure.dpi": 200,
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.7,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.87",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.1,
    "lines.markeredgewidth": 0.7,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "legend.labelspacing": 0.3,
    "mathtext.fontset": "dejavusans",
    "ps.fonttype": 42,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": "fecsim",  # The same results give the same bytes.
}

# For a figure of one column.
SMALL_TYPE = {"font.size": 8, "axes.titlesize": 8, "legend.fontsize": 7}


class Look(NamedTuple):
    """What tells one curve from another, named as Matplotlib's keywords."""

    color: str
    marker: str
    markersize: float
    linestyle: Any


def nth_look(number: int) -> Look:
    """The numbers of colours and markers are coprime, so 70 curves pass before a pair repeats. Neighbours differ in
    marker and line, and so also in grey."""
    marker, size = MARKERS[number % len(MARKERS)]
    return Look(COLOURS[number % len(COLOURS)], marker, size, LINE_STYLES[number % len(LINE_STYLES)])


def paler(colour: str, strength: float) -> str:
    """The colour as it would look at that opacity on white. EPS has no transparency."""
    return str(to_hex([1 - strength * (1 - part) for part in to_rgb(colour)]))


def house_style(small_type: bool = False) -> ContextManager[None]:
    """A context in which figures look the same whatever the user's matplotlibrc says."""
    styles = ["default", SETTINGS, SMALL_TYPE if small_type else {}]
    context: ContextManager[None] = matplotlib.style.context(styles)
    return context


def set_literal(artist: Text, text: str, width: int) -> None:
    """Show a user's text as typed, never as mathematics, in lines of at most `width` characters."""
    # Bytes that are not UTF-8, as in some file names, have no glyph and would stop the renderer.
    lines = text.encode(errors="replace").decode().splitlines()
    artist.set_text("\n".join(textwrap.fill(line, width, break_on_hyphens=False) for line in lines))
    artist.set_parse_math(False)


def set_mathematics(artist: Text, text: str) -> None:
    """Show text in which dollar signs enclose mathematics."""
    artist.set_text(text.encode(errors="replace").decode())
    artist.set_parse_math(True)
    if is_math_text(text):
        try:
            MathTextParser("path").parse(artist.get_text())
        except ValueError as error:
            raise ValueError(f"cannot set {text!r} as mathematics: {str(error).strip().splitlines()[-1]}") from error
