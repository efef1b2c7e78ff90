"""Decoders and channels written in Python. Only these two functions make one known; no file ever loads code."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, Union

import numpy as np

from .arrays import Array, bits_of, erasure_table, llr_table, symbol_table, whole_table
from .parts import Code, masked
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


def add_decoder(name: str, make: Callable[..., Callable[[Array], Any]], *, input: str = "llrs",
                parameters: Parameters | None = None) -> None:
    """Let experiments and `Decoder` name a decoder.

    `make(code, **parameters)` returns a function from up to 512 received words to their messages, or to
    (messages, failed). `input` is "llrs", or "symbols", which are in a masked array if they can be erased.
    `parameters` has the default of each, or its type if it has none.
    """
    _choose("input", input, ("llrs", "symbols"))

    def made(handle: Any, settings: dict[str, Setting]) -> Callable[[Array, Array | None], tuple[Array, Array]]:
        code = Code.__new__(Code)._hold(handle)
        decode = make(code, **settings)

        def call(received: Array, erased: Array | None) -> tuple[Array, Array]:
            with _turn:
                outcome = decode(received if erased is None else masked(received, erased.view(bool)))
                messages, failed = outcome if isinstance(outcome, tuple) else (outcome, np.zeros(len(received), bool))
                messages = _shaped(messages, (len(received), code.k), f"{name}: messages")
                failed = _shaped(failed, (len(received),), f"{name}: failed")[:, None]
                return (whole_table(messages, code._shape.message_q, f"{name}: messages"),
                        whole_table(failed, 2, f"{name}: failed"))
        return call
    core().add_decoder(name, _declared(parameters), input == "llrs", made)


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
                return llr_table(received, place), None
            check = symbol_table if output == "erasures" else whole_table
            return check(received, link.q, place), erasure_table(received)
        error, erasure = law(link, **settings) if law else (None, 0)
        if error is not None and not (error >= 0 and erasure >= 0 and error + erasure <= 1):
            raise ValueError(f"{name}: the law gives {error} and {erasure}, which are no chances of one bit")
        return call, error, erasure
    core().add_channel(name, _declared(parameters), output, made)


def _choose(option: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{option} is {value!r}; choose from {', '.join(choices)}")


def _shaped(given: Any, shape: tuple[int, ...], name: str) -> Array:
    """A copy, since the user's code may use its array again while another thread still reads it."""
    array: Array = np.array(given, subok=isinstance(given, np.ma.MaskedArray))
    if array.shape != shape:
        raise ValueError(f"{name}: the shape is {array.shape}, but should be {shape}")
    return array


def _declared(parameters: Parameters | None) -> list[tuple[str, Setting, bool]]:
    declared = []
    for key, given in (parameters or {}).items():
        kind = given if isinstance(given, type) else type(given)
        if kind not in (bool, int, float, str) or key in TAKEN_KEYS:
            raise ValueError(f"parameters: {key!r} must be a bool, int, float or str, and not be called "
                             f"{', '.join(TAKEN_KEYS)}")
        declared.append((key, given() if isinstance(given, type) else given, isinstance(given, type)))
    return declared
