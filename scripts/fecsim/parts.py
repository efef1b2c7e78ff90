"""Codes, channels and decoders on NumPy arrays, with one word a row."""

from __future__ import annotations

import functools
import operator
import secrets
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays import (BATCH, Array, as_rows, bits_of, erasure_table, llr_table, pieces, symbol_table, symbol_type,
                     whole_table)
from .experiment_json import Spec, is_sparse, spec_text
from .progress import Progress
from .simulator import core

MOST_DENSE_ENTRIES = 2**28
LONGEST_WORD = 2**20


class Code:
    """A code, named as on the command line ("bch:n=255,t=18"), by a dict as in an experiment, or by a matrix.

    A dense `generator` or `parity_check` makes a "linear" code over GF(`q`), and a SciPy sparse `parity_check` an
    "ldpc" one. A message has `k` symbols, and a word `n` symbols below `q`. Under an interleaver these count all the
    words that are sent together. Raises ValueError for a code that does not exist.
    """

    def __init__(self, spec: Spec | None = None, *, generator: Any = None, parity_check: Any = None, q: int = 2):
        if sum(given is not None for given in (spec, generator, parity_check)) != 1:
            raise TypeError("give one of a name or dict, generator= and parity_check=")
        if spec is None and is_sparse(parity_check) and q == 2:
            spec = {"type": "ldpc", "parity_check": parity_check}
        elif spec is None:
            spec = {"type": "linear", "q": q,
                    **({"parity_check": parity_check} if generator is None else {"generator": generator})}
        elif q != 2:
            raise TypeError("q goes with generator= or parity_check=; a named code takes it among its parameters")
        text = spec_text(spec, "code")
        self._hold(core().Code(text), core().self_contained(text, "code"))

    def _hold(self, handle: Any, text: str = "") -> Code:
        self._handle, self._text, self._shape = handle, text, handle.shape()
        self.n: int = self._shape.n
        self.k: int = self._shape.k
        self.q: int = self._shape.q
        self.rate: float = self._shape.rate
        return self

    def __repr__(self) -> str:
        return f"<fecsim.Code n={self.n}, k={self.k}, q={self.q}>"

    def encode(self, messages: ArrayLike, *, progress: Progress = False) -> Array:
        """The codeword of each row of `messages`."""
        rows = as_rows(messages, self.k, "messages")
        words: Array = np.empty((len(rows), self.n), symbol_type(self.q))
        for piece in pieces(rows, progress):
            self._handle.encode(whole_table(rows[piece], self._shape.message_q, "messages", piece.start), words[piece])
        return _like(messages, words)

    @functools.cached_property
    def generator(self) -> Array:
        """The k by n matrix whose rows are the words of the unit messages. Only a linear code has it."""
        if self.k * self.n > MOST_DENSE_ENTRIES or not self._handle.is_linear():
            raise ValueError("this code has no generator matrix: it is not linear, is interleaved, or is too large")
        return self.encode(np.eye(self.k, dtype=np.uint8))

    @functools.cached_property
    def parity_check(self) -> Array:
        """The check matrix, as a dense array of n columns. That of a binary code is the one that it was given by."""
        rows = self._handle.check_rows()
        if len(rows) * self.n > MOST_DENSE_ENTRIES:
            raise ValueError(f"a dense matrix of {len(rows)} by {self.n} is too large; use sparse_parity_check")
        matrix: Array = np.zeros((len(rows), self.n), symbol_type(self.q))
        for row, (columns, symbols) in zip(matrix, rows):
            row[columns] = symbols
        return matrix

    @functools.cached_property
    def sparse_parity_check(self) -> Any:
        """The same as a SciPy CSR matrix."""
        from scipy.sparse import csr_matrix
        rows = self._handle.check_rows()
        columns, symbols = ([entry for row in rows for entry in row[part]] for part in (0, 1))
        matrix = csr_matrix((symbols, columns, np.cumsum([0, *(len(row[0]) for row in rows)])), (len(rows), self.n),
                            symbol_type(self.q))
        matrix.eliminate_zeros()
        return matrix


class Channel:
    """A channel, named as on the command line ("bsc:p=0.05") or by a dict.

    Give the `code` if the channel needs its rate, as `ebn0_db` does, or if its symbols are not bits.
    """

    def __init__(self, spec: Spec, code: Code | None = None):
        self._text, self._code = spec_text(spec, "channel"), code
        self._length = code.n if code else LONGEST_WORD
        self._made = self._make(self._length)
        self._text = core().self_contained(self._text, "channel")

    def _make(self, n: int) -> Any:
        try:
            return core().Channel(self._text, self._code._shape if self._code else core().Shape(2, n))
        except ValueError as error:
            if self._code is None and "carries no information" in str(error):
                raise ValueError("ebn0_db needs the code's rate; write Channel(spec, code), or use esn0_db") from None
            raise

    def transmit(self, words: ArrayLike, *, seed: int | None = None, llrs: bool | None = None,
                 progress: Progress = False) -> Array:
        """What arrives for each row of `words`. The same `seed` gives the same noise; without one it is fresh.

        A soft channel gives an LLR, ln P(0) / P(1), for each bit. Others give symbols, in a masked array if they can
        be erased. `llrs` asks for either form on any channel.
        """
        seed = secrets.randbits(64) if seed is None else operator.index(seed)
        if not 0 <= seed < 2**64:
            raise ValueError(f"seed: {seed} is out of range; give a whole number from 0 to 2^64 - 1")
        rows = as_rows(words, self._code.n if self._code else None, "words")
        q, n = self._code.q if self._code else 2, rows.shape[1]
        made = self._made if n == self._length else self._make(n)
        is_soft = made.is_soft() if llrs is None else llrs
        received: Array = (np.empty((len(rows), n * bits_of(q, "words")), np.float32) if is_soft
                           else np.empty(rows.shape, symbol_type(q)))
        erased = np.empty(rows.shape, bool) if made.erases() and not is_soft else None
        for piece in pieces(rows, progress):
            made.transmit(whole_table(rows[piece], q, "words", piece.start), seed, piece.start // BATCH,
                          received[piece], None if erased is None else erased[piece])
        return _like(words, received if erased is None else masked(received, erased))


class Decoded(NamedTuple):
    """A message for each row, even where decoding `failed`. Under an interleaver, `failed` has a column a word."""

    messages: Array
    failed: Array


class Decoder:
    """A decoder of `code`: its default, or one named as "ml", "min_sum:iterations=20" or by a dict."""

    def __init__(self, code: Code, spec: Spec | None = None):
        if not isinstance(code, Code):
            raise TypeError(f"a decoder needs a fecsim.Code, not a {type(code).__name__}")
        self.code = code
        # The code's own text may name decoders, for itself or for its parts.
        if spec is None and ("decoder" in code._text.lower() or "on_failure" in code._text.lower()):
            self._made = core().Decoder(code._handle, code._text, True)
        else:
            self._made = core().Decoder(code._handle, "" if spec is None else spec_text(spec, "decoder"), False)
        self._text = core().self_contained(spec_text(spec, "decoder"), "decoder") if spec else None

    def decode(self, received: ArrayLike, *, progress: Progress = False) -> Decoded:
        """Decode each row: integers or booleans are symbols, of which masked ones are erased, and floats are LLRs.

        A hard-decision decoder takes the signs of LLRs, and a 0 as an erasure.
        """
        code = self.code
        given: Array = np.asanyarray(received)
        is_soft = given.dtype.kind == "f"
        rows = as_rows(given, code.n * (bits_of(code.q, "received") if is_soft else 1), "received")
        if is_soft and np.any(rows[:BATCH] == 1) and np.all((rows[:BATCH] == 0) | (rows[:BATCH] == 1)):
            raise ValueError("received: floats are LLRs, but these are all 0 or 1; for hard bits use astype(int)")
        messages: Array = np.empty((len(rows), code.k), symbol_type(code._shape.message_q))
        failed = np.empty((len(rows), code._shape.words), bool)
        for piece in pieces(rows, progress):
            self._made.decode(*self._tables(rows[piece], piece.start), messages[piece], failed[piece])
        return Decoded(_like(given, messages), _like(given, failed[:, 0] if failed.shape[1] == 1 else failed))

    def _tables(self, rows: Array, first: int) -> tuple[Array, Array | None]:
        if rows.dtype.kind != "f":
            return symbol_table(rows, self.code.q, "received", first), erasure_table(rows)
        llrs = llr_table(rows, "received", first)
        if self._made.input() != "signs" or llrs.all():
            return llrs, None
        return llrs, np.asarray((llrs == 0).reshape(len(llrs), self.code.n, -1).any(axis=2))


def masked(symbols: Array, erased: Array) -> Array:
    make: Any = np.ma.MaskedArray  # NumPy has no types for it
    array: Array = make(symbols, erased, fill_value=0, shrink=False)
    return array


def _like(given: ArrayLike, rows: Array) -> Array:
    """One word for one word."""
    outcome: Array = rows[0] if np.ndim(given) == 1 else rows
    return outcome
