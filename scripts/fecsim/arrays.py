"""Checks users' arrays, and turns them a piece at a time into the tables that the compiled module takes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .progress import Progress, reporting

Array = NDArray[Any]
BATCH = 512
ENTRIES_AT_ONCE = 2**19
WHOLE = slice(0, None)
INFINITE = 1e30


def symbol_type(q: int) -> type:
    return np.uint8 if q <= 256 else np.uint32


def bits_of(q: int, name: str) -> int:
    if q & (q - 1):
        raise TypeError(f"{name}: symbols of {q} values are not made of bits, so they have no LLRs; use integers")
    return q.bit_length() - 1


def masked(symbols: Array, erased: Array) -> Array:
    make: Any = np.ma.MaskedArray  # NumPy has no types for it
    array: Array = make(symbols, erased, fill_value=0, shrink=False)
    return array


def cut(tables: Mapping[str, Array], piece: slice) -> dict[str, Array]:
    return {name: table[piece] for name, table in tables.items()}


def as_array(given: Any) -> Array:
    return given if isinstance(given, np.ma.MaskedArray) else np.asarray(given)


class Words:
    """A user's array of `columns` on its last axis, as `rows`. The `leading` axes may be any, or none."""

    def __init__(self, given: Any, columns: int | None, name: str):
        array = as_array(given)
        if array.ndim == 0 or array.shape[-1] == 0 or columns not in (None, array.shape[-1]):
            needed = columns or "n"
            raise ValueError(f"{name}: the shape is {array.shape}, but should be (words, {needed}), with any number "
                             f"of axes before the {needed}")
        self.name, self.leading = name, array.shape[:-1]
        self.rows: Array = array.reshape(-1, array.shape[-1])

    @classmethod
    def for_each_of(cls, leading: tuple[int, ...], given: Any, columns: int, name: str) -> Words:
        """LLRs, of which one row may stand for many."""
        words = cls(given, columns, name)
        if words.leading == leading:
            return words
        try:
            spread = np.broadcast_to(words.shaped(words._filled(WHOLE)), (*leading, columns))
        except ValueError:
            raise ValueError(f"{name}: the shape is {np.shape(given)}, but should be {(*leading, columns)}") from None
        return cls(spread, columns, name)

    def room(self, columns: int, kind: type) -> Array:
        return np.empty((len(self.rows), columns), kind)

    def shaped(self, rows: Array) -> Array:
        """With the leading axes in place of the first."""
        outcome: Array = rows.reshape(self.leading + rows.shape[1:])[()]
        return outcome

    def pieces(self, progress: Progress = False) -> Iterator[slice]:
        """Whole batches, few enough that a copy of them is small."""
        count, columns = self.rows.shape
        step = BATCH * max(1, ENTRIES_AT_ONCE // (BATCH * columns))
        with reporting(progress) as report:
            for first in range(0, count, step):
                yield slice(first, first + step)
                if report:
                    done = min(first + step, count)
                    report(done, count, f"{done} of {count} words")

    def symbols(self, q: int, piece: slice = WHOLE, advice: str = "") -> Array:
        """Masked entries are not looked at, and floats must be whole."""
        rows = self._filled(piece)
        kind = rows.dtype.kind
        if kind not in "biuf":
            raise TypeError(f"{self.name}: symbols are whole numbers or booleans, but the dtype is {rows.dtype}")
        if rows.size and not (rows.max() < q and (kind in "bu" or rows.min() >= 0)
                              and (kind != "f" or np.array_equal(rows, np.floor(rows)))):
            row, column = np.argwhere(~((rows >= 0) & (rows < q) & (rows == np.floor(rows))))[0]
            raise ValueError(f"{self._place(piece.start + row, column)} is {rows[row, column]}, but symbols are whole "
                             f"numbers from 0 to {q - 1}{advice}")
        return np.ascontiguousarray(rows, symbol_type(q))

    def whole_symbols(self, q: int, piece: slice = WHOLE) -> Array:
        if self.erasures(piece) is not None:
            raise ValueError(f"{self.name}: some entries are masked, but only received words can have erasures")
        return self.symbols(q, piece)

    def erasures(self, piece: slice = WHOLE) -> Array | None:
        rows = self.rows[piece]
        return np.ascontiguousarray(rows.mask) if isinstance(rows, np.ma.MaskedArray) and rows.mask.any() else None

    def llrs(self, piece: slice = WHOLE, plus: Words | None = None) -> Array:
        """Finite, since not every decoder can add infinities. Those become far surer than the rest of their word."""
        with np.errstate(over="ignore", invalid="ignore"):
            table = self._floats(piece) if plus is None else self._floats(piece) + plus._floats(piece)
        if table.size == 0 or -INFINITE < table.min() <= table.max() < INFINITE:
            return table
        if np.isnan(table).any():
            row, column = np.argwhere(np.isnan(table))[0]
            place = self._place(piece.start + row, column)
            if plus is None:
                raise ValueError(f"{place} is NaN; an LLR of 0 says that a bit is unknown")
            self.llrs(piece)
            plus.llrs(piece)
            raise ValueError(f"{place} and its {plus.name} are both certain, and disagree")
        sure = np.maximum(64, 8 * np.where(np.abs(table) < INFINITE, np.abs(table), 0).max(axis=1, keepdims=True))
        return np.asarray(np.clip(table, -sure, sure), np.float32)

    def _floats(self, piece: slice) -> Array:
        if self.rows.dtype.kind not in "fi":
            advice = ("; for bits write 1 - 2.0 * bits, and for two's complement extend the sign"
                      if self.rows.dtype.kind in "bu" else "")
            raise TypeError(f"{self.name}: LLRs are signed real numbers, but the dtype is {self.rows.dtype}{advice}")
        return np.ascontiguousarray(self._filled(piece), np.float32)

    def _filled(self, piece: slice) -> Array:
        rows = self.rows[piece]
        return np.where(rows.mask, np.zeros((), rows.dtype), rows.data) if isinstance(rows, np.ma.MaskedArray) else rows

    def _place(self, row: int, column: int) -> str:
        index = (*np.unravel_index(row, self.leading), column) if self.leading else (column,)
        return f"{self.name}[{', '.join(map(str, index))}]"
