"""Decoders and channels written in Python. Only these two functions make one known; no file ever loads code."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Union

import numpy as np

from .arrays import Array, Words, bits_of, masked
from .codes import Code
from .outcomes import Decoded, Noise
from .simulator import core

Setting = Union[bool, int, float, str]
# A default for each, or its type if it must be given.
Parameters = Mapping[str, Union[Setting, type]]
TAKEN_KEYS = ("type", "label", "x")

# The engine's threads take turns, so that users' code need not be thread-safe.
_turn = threading.RLock()
# The thread whose turn it is may not be in the child.
os.register_at_fork(after_in_child=lambda: globals().update(_turn=threading.RLock()))


class Link(NamedTuple):
    """What a channel is made to carry: words of `n` symbols below `q`, of a code of this `rate`."""

    n: int
    q: int
    rate: float


def add_decoder(name: str, make: Callable[..., Callable[..., Any]], *, input: str = "llrs",
                parameters: Parameters | None = None, soft: bool = False, soft_messages: bool = False,
                noise: bool = False) -> None:
    """Let experiments and `Decoder` name a decoder.

    `make(code, **parameters)` returns a function from up to 512 received words to their messages, to
    (messages, failed), or to a `Decoded`, which may have `counts`. `input` is "llrs", or "symbols", which are in a
    masked array if they can be erased. `parameters` has the default of each, or its type if it has none.

    With `soft` the `Decoded` has `extrinsic` or `llrs`. With `soft_messages` it has `message_llrs` too, and the
    function gets the keyword `message_prior`, which may be None. With `noise` it gets the keyword `noise`, a `Noise`.
    """
    _choose("input", input, ("llrs", "symbols"))
    soft = soft or soft_messages
    if input != "llrs" and (soft or noise):
        raise ValueError('soft output and the noise level go with input="llrs"')

    def made(handle: Any, settings: dict[str, Setting]) -> Callable[[dict[str, Any]], dict[str, Any]]:
        code = Code.__new__(Code)._hold(handle)
        decode = make(code, **settings)

        def call(given: dict[str, Any]) -> dict[str, Any]:
            received = masked(given["received"], given["erased"].view(bool)) if "erased" in given else given["received"]
            keywords = {"message_prior": given.get("message_prior")} if soft_messages else {}
            if noise:
                keywords["noise"] = _noise_of(name, given)
            with _turn:
                # The function may work in place, and its posteriors are set against what it was given.
                outcome = _as_decoded(decode(received.copy() if soft else received, **keywords))
                tables = _hard_tables(name, code, len(received), outcome)
                if soft:
                    tables["extrinsic"] = _extrinsic(name, received, outcome)
                if soft_messages:
                    shape = len(received), code.k * bits_of(code._shape.message_q, f"{name}: message_llrs")
                    tables["message_llrs"] = _shaped(outcome.message_llrs, shape, f"{name}: message_llrs").llrs()
                return tables
        return call
    core().add_decoder(name, _declared(parameters), input == "llrs", soft, soft_messages, noise, made)


def _noise_of(name: str, given: dict[str, Any]) -> Noise:
    if "noise" not in given:
        raise ValueError(f"{name} needs the noise level, and these words come straight from no channel; on arrays give "
                         "decode() noise=channel.noise, and in a code of several parts let it decode the innermost")
    return Noise(*given["noise"].figures())


def _as_decoded(outcome: Any) -> Decoded:
    if isinstance(outcome, Decoded):
        return outcome
    messages, failed = outcome if isinstance(outcome, tuple) else (outcome, None)
    return Decoded(messages, failed)


def _hard_tables(name: str, code: Code, rows: int, outcome: Decoded) -> dict[str, Any]:
    messages = _shaped(outcome.messages, (rows, code.k), f"{name}: messages")
    tables = {"messages": messages.whole_symbols(code._shape.message_q),
              "counts": {key: _counts(each, rows, f"{name}: counts[{key!r}]") for key, each in outcome.counts.items()}}
    if outcome.failed is not None and outcome._is_verdict:
        tables["failed"] = _shaped(outcome.failed, (rows,), f"{name}: failed").whole_symbols(2).reshape(rows, 1)
    return tables


def _counts(given: Any, rows: int, name: str) -> Any:
    """One number may stand for all the words."""
    counts = _shaped(np.full(rows, given) if np.ndim(given) == 0 else given, (rows,), name).rows[0]
    if counts.dtype.kind not in "biuf" or not np.all((counts >= 0) & (counts < 2**53) & (counts == np.floor(counts))):
        raise ValueError(f"{name}: counts are whole numbers from 0 to 2^53")
    return counts.astype(np.int64).tolist()


def _extrinsic(name: str, received: Array, outcome: Decoded) -> Array:
    if outcome.extrinsic is not None:
        return _shaped(outcome.extrinsic, received.shape, f"{name}: extrinsic").llrs()
    if outcome.llrs is None:
        raise ValueError(f"{name} has soft output, so it must return a fecsim.Decoded with extrinsic or llrs")
    return np.asarray(_shaped(outcome.llrs, received.shape, f"{name}: llrs").llrs() - received)


def add_channel(name: str, make: Callable[..., Callable[[Array, np.random.Generator], Any]], *,
                output: str = "symbols", parameters: Parameters | None = None,
                law: Callable[..., tuple[float, float]] | None = None) -> None:
    """Let experiments and `Channel` name a channel.

    `make(link, **parameters)` returns a function from 512 words and a NumPy generator to what arrives. All randomness
    must come from that generator. `output` is "symbols", "erasures" (symbols in a masked array) or "llrs".
    If bits are hit independently, `law(link, **parameters)` may give their chances of an error and of an erasure, from
    which come exact rates, limits and LLRs.
    """
    _choose("output", output, ("symbols", "erasures", "llrs"))

    def made(shape: Any, settings: dict[str, Setting]) -> tuple[Any, ...]:
        link = Link(shape.n, shape.q, shape.rate)
        transmit = make(link, **settings)
        place = f"{name}: received"
        columns = link.n * (bits_of(link.q, place) if output == "llrs" else 1)

        def call(words: Array, seed: list[int]) -> tuple[Array, Array | None]:
            with _turn:
                received = _shaped(transmit(words, np.random.default_rng(seed)), (len(words), columns), place)
            if output == "llrs":
                return received.llrs(), None
            symbols = received.symbols(link.q) if output == "erasures" else received.whole_symbols(link.q)
            return symbols, received.erasures()
        error, erasure = law(link, **settings) if law else (None, 0)
        if error is not None and not (error >= 0 and erasure >= 0 and error + erasure <= 1):
            raise ValueError(f"{name}: the law gives {error} and {erasure}, which are no chances of one bit")
        return call, error, erasure
    core().add_channel(name, _declared(parameters), output, made)


def _choose(option: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{option} is {value!r}; choose from {', '.join(choices)}")


def _shaped(given: Any, shape: tuple[int, ...], name: str) -> Words:
    """A copy, since the user's code may use its array again while another thread still reads it."""
    if given is None:
        raise ValueError(f"{name}: it is None, but should be an array of the shape {shape}")
    array: Array = np.array(given, subok=isinstance(given, np.ma.MaskedArray))
    if array.shape != shape:
        raise ValueError(f"{name}: the shape is {array.shape}, but should be {shape}")
    return Words(array, None, name)


def _declared(parameters: Parameters | None) -> list[tuple[str, Setting, bool]]:
    declared = []
    for key, given in (parameters or {}).items():
        kind = given if isinstance(given, type) else type(given)
        if kind not in (bool, int, float, str) or key in TAKEN_KEYS:
            raise ValueError(f"parameters: {key!r} must be a bool, int, float or str, and not be called "
                             f"{', '.join(TAKEN_KEYS)}")
        declared.append((key, given() if isinstance(given, type) else given, isinstance(given, type)))
    return declared
