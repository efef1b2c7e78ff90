"""Decoders on NumPy arrays, with one word a row."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import BATCH, Array, Words, as_array, bits_of, cut, symbol_type
from .codes import Code
from .experiment_json import Spec, spec_text
from .outcomes import Decoded, Noise
from .progress import Progress
from .simulator import core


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
        For a decoder with "bits", `integers` says that the rows are LLRs in its own units, which saturate but are not
        scaled. `totals` asks "min_sum" for those of each word after 0, 1, 2... iterations, on the graph it decodes.
        """
        code = self.code
        if integers and (soft or prior is not None or message_prior is not None or llrs is False):
            raise TypeError("integers=True takes LLRs in the decoder's own units, with no priors or soft output; add "
                            "any priors to them, and ask min_sum for totals=True")
        words, are_llrs = self._take(received, integers or llrs)
        if llrs and not integers and words.rows.dtype.kind == "i" and self._scales_integers():
            raise TypeError("these integers would be divided by the fixed-point decoder's step; say integers=True if "
                            "they are in its own units, or give floats if they are true LLRs")
        if not are_llrs and (soft or prior is not None or message_prior is not None):
            raise TypeError("soft output and priors go with LLRs, and these are symbols; use transmit(llrs=True), or "
                            "for integer LLRs decode(llrs=True)")
        if not (soft or early_stop):
            raise TypeError("early_stop=False is for soft output; give soft=True too, or for totals give the decoder "
                            '"early_stop": false')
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

    def _scales_integers(self) -> bool:
        try:
            return bool(self._from_integers(np.ones(1, np.float32))[0] != 1)
        except ValueError:
            return False  # it is not fixed-point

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
