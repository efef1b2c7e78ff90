"""How every figure looks: fonts, colours, markers, and text that is shown as typed."""

from __future__ import annotations

import textwrap
from typing import Any, ContextManager, NamedTuple

import matplotlib.style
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
    "legend.handlelength": 3.4,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": "fecsim",  # The same results give the same bytes.
}


class Look(NamedTuple):
    """What tells one curve from another, named as Matplotlib's keywords."""

    color: str
    marker: str
    markersize: float
    linestyle: Any


def nth_look(number: int) -> Look:
    """The numbers of colours and markers are coprime, so 70 curves pass before a pair repeats."""
    rounds, colour = divmod(number, len(COLOURS))
    marker, size = MARKERS[number % len(MARKERS)]
    return Look(COLOURS[colour], marker, size, LINE_STYLES[rounds % len(LINE_STYLES)])


def house_style() -> ContextManager[None]:
    """A context in which figures look the same whatever the user's matplotlibrc says."""
    context: ContextManager[None] = matplotlib.style.context(["default", SETTINGS])
    return context


def set_literal(artist: Text, text: str, width: int) -> None:
    """Show a user's text as typed, never as mathematics, in lines of at most `width` characters."""
    # Bytes that are not UTF-8, as in some file names, have no glyph and would stop the renderer.
    lines = text.encode(errors="replace").decode().splitlines()
    artist.set_text("\n".join(textwrap.fill(line, width, break_on_hyphens=False) for line in lines))
    artist.set_parse_math(False)
