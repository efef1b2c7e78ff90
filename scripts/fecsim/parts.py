"""Codes, channels and decoders on NumPy arrays, with one word a row."""

from __future__ import annotations

import functools
import operator
import secrets
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import BATCH, Array, Words, as_array, bits_of, cut, masked, symbol_type
from .experiment_json import Spec, is_sparse, spec_text
from .outcomes import Decoded, Noise, Observation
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

    def _for_length(self, n: int) -> Any:
        return self._made if n == self._length else self._make(n)

    @property
    def noise(self) -> Noise:
        """The noise level, as a user's decoder is told it."""
        return Noise(*self._made.noise().figures())

    @property
    def constellation(self) -> Array | None:
        """The points that are sent, by label with the first bit highest; or None. Their mean energy is 1."""
        points = np.array(self._made.points())
        return None if points.size == 0 else points if points.imag.any() else points.real

    def transmit(self, words: ArrayLike, *, seed: int | None = None, llrs: bool | None = None,
                 progress: Progress = False) -> Array:
        """What arrives for each row of `words`. The same `seed` gives the same noise; without one it is fresh.

        A soft channel gives an LLR, ln P(0) / P(1), for each bit. Others give symbols, in a masked array if they can
        be erased. `llrs` asks for either form on any channel.
        """
        sent, made = self._take(words)
        is_soft = made.is_soft() if llrs is None else llrs
        rooms = self._llr_room(sent) if is_soft else self._symbol_rooms(sent, made)
        self._send(sent, made, seed, rooms, progress)
        received = rooms["llrs" if is_soft else "symbols"]
        return sent.shaped(masked(received, rooms["erased"]) if "erased" in rooms else received)

    def observe(self, words: ArrayLike, *, seed: int | None = None, progress: Progress = False) -> Observation:
        """As `transmit`, with the same noise, but keeps the `samples`, any `gains`, and a way to `llrs(prior)`."""
        sent, made = self._take(words)
        symbols, axes, for_detector = made.layout()
        rooms = self._llr_room(sent)
        if not made.is_soft():
            rooms.update(self._symbol_rooms(sent, made))
        elif symbols:
            columns = {"samples": symbols * axes, "for_detector": for_detector, "gains": symbols * made.fades()}
            rooms.update({name: sent.room(count, np.float32) for name, count in columns.items() if count})
        self._send(sent, made, seed, rooms, progress)
        return Observation(self, sent, rooms, axes)

    @property
    def _q(self) -> int:
        return self._code.q if self._code else 2

    def _take(self, words: ArrayLike) -> tuple[Words, Any]:
        sent = Words(words, self._code.n if self._code else None, "words")
        return sent, self._for_length(sent.rows.shape[1])

    def _llr_room(self, sent: Words) -> dict[str, Array]:
        return {"llrs": sent.room(sent.rows.shape[1] * bits_of(self._q, "words"), np.float32)}

    def _symbol_rooms(self, sent: Words, made: Any) -> dict[str, Array]:
        kinds = {"symbols": symbol_type(self._q), **({"erased": bool} if made.erases() else {})}
        return {name: sent.room(sent.rows.shape[1], kind) for name, kind in kinds.items()}

    def _send(self, sent: Words, made: Any, seed: int | None, rooms: dict[str, Array], progress: Progress) -> None:
        seed = secrets.randbits(64) if seed is None else operator.index(seed)
        if not 0 <= seed < 2**64:
            raise ValueError(f"seed: {seed} is out of range; give a whole number from 0 to 2^64 - 1")
        for piece in sent.pieces(progress):
            made.transmit(sent.whole_symbols(self._q, piece), seed, piece.start // BATCH, cut(rooms, piece))


class Decoder:
    """A decoder of `code`: its default, or one named as "ml", "min_sum:iterations=20" or by a dict."""

    def __init__(self, code: Code, spec: Spec | None = None):
        if not isinstance(code, Code):
            raise TypeError(f"a decoder needs a fecsim.Code, not a {type(code).__name__}")
        self.code = code
        self._name = str(spec.get("type", "")) if isinstance(spec, Mapping) else ""
        # The code's own text may name decoders, for itself or for its parts.
        if spec is None and ("decoder" in code._text.lower() or "on_failure" in code._text.lower()):
            self._made = core().Decoder(code._handle, code._text, True)
        else:
            self._made = core().Decoder(code._handle, "" if spec is None else spec_text(spec, "decoder"), False)
        self._text = core().self_contained(spec_text(spec, "decoder"), "decoder") if spec else None

    def decode(self, received: ArrayLike, *, soft: bool = False, prior: ArrayLike | None = None,
               message_prior: ArrayLike | None = None, llrs: bool | None = None, early_stop: bool = True,
               noise: Noise | None = None, integers: bool = False, totals: bool = False,
               progress: Progress = False) -> Decoded:
        """Decode each row. Floats are LLRs, and other types symbols, unless `llrs` says otherwise.

        Masked symbols are erased. A hard-decision decoder takes the signs of LLRs, and a 0 as an erasure.
        `prior` has an LLR for each bit that is sent, and `message_prior` one for each bit of the message.
        `soft` asks for soft output as it stands when decoding ends, or without `early_stop` after all the iterations.
        `noise` is for a user's decoder that takes it.
        For "min_sum" with "bits": `integers` says that the rows are LLRs in its own units, which saturate but are not
        scaled. `totals` asks for those of each word after 0, 1, 2... iterations, on the graph that is decoded.
        """
        code = self.code
        if integers and (soft or prior is not None or message_prior is not None or llrs is False):
            raise TypeError("integers=True takes LLRs in the decoder's own units, with no priors or soft output; add "
                            "any priors to them, and ask for totals=True")
        words, are_llrs = self._take(received, integers or llrs)
        if not are_llrs and (soft or prior is not None or message_prior is not None):
            raise TypeError("soft output and priors go with LLRs, and these are symbols; use transmit(llrs=True), or "
                            "for integer LLRs decode(llrs=True)")
        if not (soft or early_stop):
            raise TypeError("early_stop=False is for soft output; give soft=True too")
        if soft or message_prior is not None:
            self._made.require_soft(self._name)
        on_word, on_message = self._priors(words, prior, message_prior)
        level = None if noise is None else core().NoiseLevel(*noise)
        rooms = self._rooms(words, soft)
        history = {"totals": np.empty((len(words.rows), *self._made.shape_of_totals()), np.int16)} if totals else {}
        counts: dict[str, Array] = {}
        for piece in words.pieces(progress):
            given = self._llr_tables(words.llrs(piece, on_word)) if are_llrs else {
                "received": words.symbols(code.q, piece, "; if these are LLRs, say llrs=True"),
                "erased": words.erasures(piece)}
            if integers:
                given["received"] = self._from_integers(given["received"])
            given["message_prior"] = on_message and on_message.llrs(piece)
            for name, packed in self._made.decode(given, cut(rooms | history, piece), early_stop, level).items():
                if name not in counts:
                    counts[name] = np.zeros(len(words.rows), np.int64)
                counts[name][piece] = np.frombuffer(packed, np.int64)
            if soft:
                np.add(given["received"], rooms["extrinsic"][piece], out=rooms["llrs"][piece])
        if code._shape.words == 1:
            rooms["failed"] = rooms["failed"][:, 0]
        decoded = Decoded(**{name: words.shaped(room) for name, room in rooms.items()},
                          counts={name: words.shaped(count) for name, count in counts.items()})
        if totals:
            decoded.totals = history["totals"].reshape(*words.leading, *self._made.shape_of_totals())
        decoded._is_verdict = self._made.can_fail()
        return decoded

    def _take(self, received: ArrayLike, llrs: bool | None) -> tuple[Words, bool]:
        given = as_array(received)
        are_llrs = given.dtype.kind == "f" if llrs is None else llrs
        words = Words(given, self.code.n * (bits_of(self.code.q, "received") if are_llrs else 1), "received")
        if are_llrs and llrs is None:
            # The first row mostly shows that they are not bits.
            first = words.rows[:BATCH]
            if all(np.all((rows == 0) | (rows == 1)) for rows in (first[:1], first)) and np.any(first == 1):
                raise ValueError("received: floats are LLRs, but these are all 0 or 1; for hard bits use astype(int) "
                                 "or llrs=False, and otherwise say llrs=True")
        return words, are_llrs

    def _from_integers(self, table: Array) -> Array:
        llrs: Array = np.rint(table)
        if np.any(llrs != table):
            raise ValueError(f"received: {table[llrs != table][0]:g} is not whole; round it, or leave out integers")
        self._made.integers_to_llrs(llrs)
        return llrs

    def _message_bits(self) -> int:
        return self.code.k * bits_of(self.code._shape.message_q, "messages")

    def _priors(self, words: Words, prior: ArrayLike | None,
                message_prior: ArrayLike | None) -> tuple[Words | None, Words | None]:
        on_word = on_message = None
        if prior is not None:
            columns = words.rows.shape[1]
            if np.shape(prior)[-1:] == (self.code.k,) != (columns,):
                raise ValueError(f"prior: it needs an LLR for each of the {columns} bits that are sent; those of the "
                                 "message go in message_prior")
            on_word = Words.for_each_of(words.leading, prior, columns, "prior")
        if message_prior is not None:
            if not self._made.gives_message_llrs():
                raise ValueError("message_prior: this decoder works on the bits of the word, and the message is not "
                                 "among them; use prior, or a systematic code")
            on_message = Words.for_each_of(words.leading, message_prior, self._message_bits(), "message_prior")
        return on_word, on_message

    def _rooms(self, words: Words, soft: bool) -> dict[str, Array]:
        """By their names in `Decoded`."""
        shape = self.code._shape
        rooms = {"messages": words.room(shape.k, symbol_type(shape.message_q)), "failed": words.room(shape.words, bool),
                 "codewords": words.room(shape.n, symbol_type(shape.q))}
        if soft:
            rooms.update({name: words.room(words.rows.shape[1], np.float32) for name in ("llrs", "extrinsic")})
        if soft and self._made.gives_message_llrs():
            rooms["message_llrs"] = words.room(self._message_bits(), np.float32)
        return rooms

    def _llr_tables(self, llrs: Array) -> dict[str, Any]:
        if self._made.input() != "signs" or llrs.all():
            return {"received": llrs}
        return {"received": llrs, "erased": (llrs == 0).reshape(len(llrs), self.code.n, -1).any(axis=2)}
