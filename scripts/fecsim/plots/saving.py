"""Writes a figure to a file, whole or not at all."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

from .pgfplots import pgfplots_code
from .style import house_style

PNG_DOTS_PER_INCH = 300


def save_figure(figure: Figure, path: Path, small_type: bool) -> None:
    """Write beside `path` and rename, so that a failure leaves the earlier figure as it was."""
    file_format = path.suffix[1:].lower()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
    target = Path(os.path.realpath(path))
    # A file made inside a temporary folder has the usual permissions; a temporary file would be private.
    with tempfile.TemporaryDirectory(prefix=".fecsim-", dir=target.parent) as folder:
        draft = Path(folder, "figure")
        with draft.open("wb") as stream, house_style(small_type):
            if file_format == "tex":
                stream.write(pgfplots_code(figure).encode())
            else:
                figure.savefig(stream, format=file_format, dpi=PNG_DOTS_PER_INCH, metadata=undated)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
