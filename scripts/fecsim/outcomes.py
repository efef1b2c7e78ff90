"""What channels and decoders give back on arrays."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, Words, cut, masked

if TYPE_CHECKING:
    from .channels import Channel


class Noise(NamedTuple):
    """A channel's noise level. What makes no sense for that channel is None.

    `sigma` is the standard deviation on each axis, beside symbols of mean energy 1. `p_error` and `p_erasure` are those
    of what the channel hits as a whole (a bit, a symbol or a `unit`), and the mean on a channel with memory.
    """

    sigma: float | None = None
    esn0_db: float | None = None
    ebn0_db: float | None = None
    p_error: float | None = None
    p_erasure: float | None = None


class MessagesAndFailures(NamedTuple):
    messages: Array
    failed: Array


class Decoded(MessagesAndFailures):
    """A message for each row, even where decoding `failed`. It unpacks as those two.

    `codewords` are of the same estimate, and `counts` has each word's work by name, such as "iterations". With soft
    output there are also the posterior `llrs`, their `extrinsic` part, and the posterior `message_llrs`.
    `totals` are those of a fixed-point min_sum, if they were asked for.
    Under an interleaver, `failed` has a column a word. A user's decoder gives whichever of these it has.
    """

    codewords: Any = None
    llrs: Any = None
    extrinsic: Any = None
    message_llrs: Any = None
    totals: Any = None
    counts: Mapping[str, Any] = MappingProxyType({})
    # Whether `failed` comes from a decoder that can fail.
    _is_verdict = True

    def __new__(cls, messages: Any, failed: Any = None, *, codewords: Any = None, llrs: Any = None,
                extrinsic: Any = None, message_llrs: Any = None, counts: Mapping[str, Any] | None = None) -> Decoded:
        self = tuple.__new__(cls, (messages, failed))
        self.codewords, self.llrs, self.extrinsic, self.message_llrs = codewords, llrs, extrinsic, message_llrs
        self.counts = dict(counts or {})
        return self


class Observation:
    """What a receiver has of some words, from `Channel.observe`.

    On a channel with a signal, `samples` has a number for each symbol, which is complex if it has two axes: its point
    times its gain, plus noise. `gains` is None without fading. On other channels `samples` is what `transmit` gives.
    """

    def __init__(self, channel: Channel, sent: Words, tables: dict[str, Array], axes: int):
        self._channel, self._length, self._leading, self._tables = channel, sent.rows.shape[1], sent.leading, tables
        # The user may edit the samples, so they are never a table that `llrs` reads.
        if "samples" in tables:
            samples = tables["samples"].view(np.complex64 if axes == 2 else np.float32)
        elif "symbols" in tables:
            samples = tables["symbols"].copy()
            samples = masked(samples, tables["erased"]) if "erased" in tables else samples
        else:
            samples = tables["llrs"].copy()
        self.samples = sent.shaped(samples)
        self.gains = sent.shaped(tables["gains"]) if "gains" in tables else None
        self.noise = channel.noise

    def llrs(self, prior: ArrayLike | None = None) -> Array:
        """An LLR for each bit, from the samples and the `prior` LLRs of all the other bits. Its own is left out."""
        llrs: Array = self._tables["llrs"].copy()
        if prior is not None:
            told = Words.for_each_of(self._leading, prior, llrs.shape[1], "prior")
            made = self._channel._for_length(self._length)
            for piece in told.pieces():
                table = told.llrs(piece)
                if made.has_detector():
                    made.detect({**cut(self._tables, piece), "prior": table}, llrs[piece])
        return llrs.reshape(*self._leading, llrs.shape[1])
