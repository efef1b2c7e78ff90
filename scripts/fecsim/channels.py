"""Channels on NumPy arrays, with one word a row."""

from __future__ import annotations

import operator
import secrets
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import BATCH, Array, Words, bits_of, cut, masked, symbol_type
from .codes import Code
from .experiment_json import Spec, spec_text
from .outcomes import Noise, Observation
from .progress import Progress
from .simulator import core

LONGEST_WORD = 2**20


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
