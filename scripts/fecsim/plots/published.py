"""Reads other people's curves: a table of numbers, or what AFF3CT prints."""

from __future__ import annotations

import codecs
import csv
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..results import RATE_NAMES, FilePath, ResultsError

MOST_BYTES = 1 << 24
ANY_AXIS, ANY_RATE = "x", "rate"
# By a column's name in lower case, without units or signs.
COLUMNS = {"ebn0": "ebn0_db", "ebno": "ebn0_db", "esn0": "esn0_db", "esno": "esn0_db", "p": "p", "ep": "p",
           "bler": "fer", "per": "fer", **{name: name for name in RATE_NAMES}}
AXES = ("ebn0_db", "esn0_db", "p")
# Papers count a wrong frame either way.
STAND_INS = {"wer": "fer", "fer": "wer"}

Floats = NDArray[np.float64]
Rows = list[tuple[int, list[str]]]  # each with its line's number


@dataclass(frozen=True)
class Published:
    path: Path
    label: str
    columns: dict[str, Floats]

    def points(self, x_name: str, rate: str) -> tuple[Floats, Floats] | None:
        """Those that a logarithmic axis can show, in order of x."""
        x = self._first_of(x_name, ANY_AXIS)
        rates = self._first_of(rate, STAND_INS.get(rate, rate), ANY_RATE)
        if x is None or rates is None:
            return None
        order = [row for row in np.argsort(x) if np.isfinite(x[row]) and rates[row] > 0]
        return (x[order], rates[order]) if order else None

    def contents(self) -> str:
        return ", ".join(self.columns)

    def _first_of(self, *names: str) -> Floats | None:
        return next((self.columns[name] for name in names if name in self.columns), None)


def read_published(path: FilePath) -> list[Published]:
    """One curve, or one for each value of a column "label"."""
    path = Path(path)
    try:
        lines = list(enumerate(_text_of(path).splitlines(), 1))
        is_aff3ct = any("||" in line and "FRA" in line for _, line in lines)
        header, rows = _aff3ct_table(lines) if is_aff3ct else _plain_table(lines)
        title = next((line.removeprefix("title=") for _, line in lines if line.startswith("title=")), path.stem)
        if not rows:
            raise ValueError("it has no rows of numbers")
        by_label: dict[str, Rows] = {}
        for number, cells in rows:
            if len(cells) != len(header):
                raise ValueError(f"line {number} has {len(cells)} entries, not {len(header)}")
            label = cells[header.index("label")] if "label" in header else title
            by_label.setdefault(label, []).append((number, cells))
        return [Published(path, label, {name: _column(own, index, name) for name, index in _meanings(header).items()})
                for label, own in by_label.items()]
    except OSError as error:
        raise ResultsError(f"{path}: cannot read: {error.strerror}") from error
    except (ValueError, csv.Error) as error:
        raise ResultsError(f"{path}: {error}") from error


def _text_of(path: Path) -> str:
    with path.open("rb") as stream:
        data = stream.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise ValueError(f"it is larger than the limit of {MOST_BYTES >> 20} MiB")
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise ValueError("it is not text; give a CSV file, or AFF3CT's output")
    return re.sub(r"\x1b\[[\d;]*m", "", text).replace("\N{MINUS SIGN}", "-")


def _aff3ct_table(lines: Sequence[tuple[int, str]]) -> tuple[list[str], Rows]:
    def cells(line: str) -> list[str]:
        return [cell.strip("# \t") for cell in re.split(r"\|+", line)]

    header = cells(next(line for _, line in lines if "||" in line and "FRA" in line))
    # A row that ends in a star was printed while its point was still running.
    return header, [(number, cells(line)) for number, line in lines
                    if "||" in line and not line.lstrip().startswith("#") and not line.rstrip().endswith("*")]


def _plain_table(lines: Sequence[tuple[int, str]]) -> tuple[list[str], Rows]:
    filled = [(number, line.strip(" \r")) for number, line in lines if line.strip(" \t,;")]
    data = [(number, line) for number, line in filled if not line.startswith(("#", "%", "sep="))]
    separator = next((mark for mark in "\t;," if data and mark in data[-1][1]), " ")

    def cells(line: str) -> list[str]:
        row = line.split() if separator == " " else next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        # Where semicolons or tabs set entries apart, a comma within a number is its decimal mark.
        return [re.sub(r"^([-+]?\d*),(\d+([eE][-+]?\d+)?)$", r"\1.\2", cell.strip()) for cell in row]

    rows = [(number, cells(line)) for number, line in data]
    first = next((index for index, (_, row) in enumerate(rows) if any(map(_is_number, row))), len(rows))
    if first == len(rows):
        return [], []
    # NumPy writes the header as a comment.
    above = [cells(line.lstrip("#% ")) for number, line in filled if number < rows[first][0]]
    has_header = bool(above) and len(above[-1]) == len(rows[first][1])
    return [name.lower() for name in above[-1]] if has_header else [""] * len(rows[first][1]), rows[first:]


def _meanings(header: Sequence[str]) -> dict[str, int]:
    """The place of each column that is understood. The first is the axis, and a lone second the rate."""
    names = [COLUMNS.get(re.sub(r"db$", "", re.sub(r"[^a-z0-9]", "", name.lower()))) for name in header]
    found = {name: index for index, name in reversed(list(enumerate(names))) if name}
    unknown = [index for index, name in enumerate(names) if not name and header[index] != "label"]
    if not found.keys() & AXES and unknown:
        found[ANY_AXIS] = header.index(ANY_AXIS) if ANY_AXIS in header else unknown[0]
        unknown.remove(found[ANY_AXIS])
    if not found.keys() & RATE_NAMES.keys():
        if len(unknown) != 1:
            raise ValueError("cannot tell which column is the rate; give two columns, or a header such as "
                             "EbN0,BER,FER")
        found[ANY_RATE] = unknown[0]
    return found


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _column(rows: Rows, index: int, name: str) -> Floats:
    values = []
    for number, cells in rows:
        text = cells[index]
        if text and not _is_number(text):
            raise ValueError(f"line {number}: {text[:40]!r} is not a number")
        values.append(float(text) if text else math.nan)
        if name not in (*AXES, ANY_AXIS) and (values[-1] < 0 or values[-1] > 1):
            raise ValueError(f"line {number}: {text} is no rate, since those run from 0 to 1")
    return np.array(values)
