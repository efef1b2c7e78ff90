"""Checks users' arrays, and turns them a piece at a time into the tables that the compiled module takes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .progress import Progress, reporting

Array = NDArray[Any]
BATCH = 512
ENTRIES_AT_ONCE = 2**19


def symbol_type(q: int) -> type:
    return np.uint8 if q <= 256 else np.uint32


def bits_of(q: int, name: str) -> int:
    if q & (q - 1):
        raise TypeError(f"{name}: symbols of {q} values are not made of bits, so they have no LLRs; use integers")
    return q.bit_length() - 1


def as_rows(given: Any, columns: int | None, name: str) -> Array:
    """One word may be given alone."""
    array: Array = given if isinstance(given, np.ma.MaskedArray) else np.asarray(given)
    if array.ndim not in (1, 2) or array.shape[-1] == 0 or columns not in (None, array.shape[-1]):
        needed = columns or "n"
        raise ValueError(f"{name}: the shape is {array.shape}, but should be (words, {needed}) or ({needed},)")
    return array if array.ndim == 2 else array[None]


def pieces(rows: Array, progress: Progress) -> Iterator[slice]:
    """Whole batches, few enough that a copy of them is small."""
    step = BATCH * max(1, ENTRIES_AT_ONCE // (BATCH * rows.shape[1]))
    with reporting(progress) as report:
        for first in range(0, len(rows), step):
            yield slice(first, first + step)
            if report:
                done = min(first + step, len(rows))
                report(done, len(rows), f"{done} of {len(rows)} words")


def symbol_table(rows: Array, q: int, name: str, first: int = 0) -> Array:
    """`first` is the number of the first row, for errors. Masked entries are not looked at."""
    if rows.dtype.kind not in "biu":
        raise TypeError(f"{name}: symbols are integers or booleans, but the dtype is {rows.dtype}")
    rows = _zeros_for_masks(rows)
    if rows.size and (rows.max() >= q or (rows.dtype.kind == "i" and rows.min() < 0)):
        row, column = np.argwhere((rows < 0) | (rows >= q))[0]
        raise ValueError(f"{name}[{first + row}, {column}] is {rows[row, column]}, but symbols go from 0 to {q - 1}")
    return np.ascontiguousarray(rows, symbol_type(q))


def whole_table(rows: Array, q: int, name: str, first: int = 0) -> Array:
    if erasure_table(rows) is not None:
        raise ValueError(f"{name}: some entries are masked, but only received words can have erasures")
    return symbol_table(rows, q, name, first)


def erasure_table(rows: Array) -> Array | None:
    return np.ascontiguousarray(rows.mask) if isinstance(rows, np.ma.MaskedArray) and rows.mask.any() else None


def llr_table(rows: Array, name: str, first: int = 0) -> Array:
    """Finite, since not every decoder can add infinities. Those become far surer than the rest of their word."""
    if rows.dtype.kind != "f":
        raise TypeError(f"{name}: LLRs are floats, but the dtype is {rows.dtype}")
    with np.errstate(over="ignore"):
        table = np.ascontiguousarray(_zeros_for_masks(rows), np.float32)
    if table.size == 0 or -1e30 < table.min() <= table.max() < 1e30:
        return table
    if np.isnan(table).any():
        row, column = np.argwhere(np.isnan(table))[0]
        raise ValueError(f"{name}[{first + row}, {column}] is NaN; an LLR of 0 says that a bit is unknown")
    sure = np.maximum(64, 8 * np.where(np.abs(table) < 1e30, np.abs(table), 0).max(axis=1, keepdims=True))
    return np.asarray(np.clip(table, -sure, sure), np.float32)


def _zeros_for_masks(rows: Array) -> Array:
    return np.where(rows.mask, np.zeros((), rows.dtype), rows.data) if isinstance(rows, np.ma.MaskedArray) else rows
