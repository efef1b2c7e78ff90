"""Codes on NumPy arrays, with one word a row."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, Words, bits_of, symbol_type
from .experiment_json import Spec, is_sparse, spec_text
from .progress import Progress
from .simulator import core

MOST_DENSE_ENTRIES = 2**28


class Code:
    """A code, named as on the command line ("bch:n=255,t=18"), by a dict as in an experiment, or by a matrix.

    A dense `generator` or `parity_check` makes a "linear" code over GF(`q`), and a SciPy sparse `parity_check` an
    "ldpc" one. A message has `k` symbols, and a word `n` symbols below `q`. Under an interleaver these count all the
    words that are sent together. Raises ValueError for a code that does not exist.
    """

    _parent: Code | None = None  # of a mother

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
        given = Words(messages, self.k, "messages")
        words = given.room(self.n, symbol_type(self.q))
        for piece in given.pieces(progress):
            self._handle.encode(given.whole_symbols(self._shape.message_q, piece), words[piece])
        return given.shaped(words)

    def message_of(self, words: ArrayLike) -> Array:
        """The inverse of `encode`. Any other word is read from its leftmost information set."""
        given = Words(words, self.n, "words")
        messages = given.room(self.k, symbol_type(self._shape.message_q))
        for piece in given.pieces():
            self._handle.read(given.whole_symbols(self.q, piece), messages[piece])
        return given.shaped(messages)

    @functools.cached_property
    def _mother_and_map(self) -> tuple[Code | None, Any]:
        handle, positions = self._handle.mother()
        if handle is None:
            return None, positions
        mother = Code.__new__(Code)._hold(handle)
        mother._parent = self
        return mother, positions

    @property
    def mother(self) -> Code:
        """The code inside any shortening, puncturing, rate matching and interleaving; or else this one."""
        return self._mother_and_map[0] or self

    @functools.cached_property
    def positions(self) -> Array:
        """Where each symbol that is sent lies in the mother's word, or -1 if it is none of the mother's.

        Under an interleaver the mother's words are laid end to end.
        """
        positions = np.array(self._mother_and_map[1].sent(), np.uint64).view(np.int64)
        positions.flags.writeable = False
        return positions

    def to_mother(self, llrs: ArrayLike) -> Array:
        """The LLRs of the mother's bits. Copies add up, a bit that is not sent has 0, and a shortened one is certain.

        Under an interleaver there is one more axis, for the words that are sent together.
        """
        width, positions = bits_of(self.q, "llrs"), self._mother_and_map[1]
        given = Words(llrs, self.n * width, "llrs")
        words, columns = positions.words(), self.mother.n * width
        restored = given.room(words * columns, np.float32)
        for piece in given.pieces():
            positions.restore(width, given.llrs(piece), restored[piece])
        return given.shaped(restored if words == 1 else restored.reshape(-1, words, columns))

    def from_mother(self, values: ArrayLike) -> Array:
        """Of the mother's posterior LLRs or symbols, those that are sent, in their order. A position of -1 gets 0."""
        array, words, n = np.asarray(values), self._mother_and_map[1].words(), self.mother.n
        axes = (n,) if words == 1 else (words, n)
        leading, last = array.shape[:-len(axes)], array.shape[-len(axes):]
        if last not in (axes, (*axes[:-1], n * (self.q - 1).bit_length())):
            raise ValueError(f"values: the shape is {array.shape}, but should end in {axes}")
        sent: Array = array.reshape(*leading, words * n, last[-1] // n)[..., self.positions, :]
        sent[..., self.positions < 0, :] = 0
        return sent.reshape(*leading, self.n * sent.shape[-1])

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
        """The check matrix in SciPy's CSR form. For a code on a sparse graph it is that graph, or else ValueError."""
        from scipy.sparse import csr_matrix
        rows = self._handle.graph_rows()
        columns, symbols = ([entry for row in rows for entry in row[part]] for part in (0, 1))
        matrix = csr_matrix((symbols, columns, np.cumsum([0, *(len(row[0]) for row in rows)])), (len(rows), self.n),
                            symbol_type(self.q))
        matrix.eliminate_zeros()
        matrix.sort_indices()
        return matrix
