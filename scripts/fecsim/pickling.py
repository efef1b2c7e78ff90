"""Lets `pickle` and `copy` take codes, channels and decoders, by making them again from their names."""

from __future__ import annotations

import copyreg
import pickle
from collections.abc import Callable
from typing import Any, NoReturn

from .channels import Channel
from .codes import Code
from .decoders import Decoder


class Unmade:
    """What could not be made again. It raises when it is used, since a pool loses a task that fails to unpickle, and
    then waits for it for ever."""

    def __init__(self, cause: ValueError):
        self._message = (f"this was pickled, and cannot be made again here: {cause}\nIf it is a part of your own, call "
                         "add_decoder or add_channel in this process too: outside `if __name__ == \"__main__\"`, or in "
                         "the pool's initializer")

    def __getattr__(self, name: str) -> NoReturn:
        raise (AttributeError(name) if name.startswith("_") else ValueError(self._message))

    def __repr__(self) -> str:
        return f"<{self._message}>"


def _remade(make: Callable[..., Any], *arguments: Any) -> Any:
    for argument in arguments:
        if isinstance(argument, Unmade):
            return argument
    try:
        return make(*arguments)
    except ValueError as error:
        return Unmade(error)


def _recipe_of_code(code: Code) -> tuple[Callable[..., Any], tuple[Any, ...]]:
    if code._parent is not None:
        return _remade, (getattr, code._parent, "mother")
    if not code._text:
        raise pickle.PicklingError("a code lent to a decoder cannot be pickled; use a fecsim.Code of your own")
    return _remade, (Code, code._text)


def register() -> None:
    copyreg.pickle(Code, _recipe_of_code)
    copyreg.pickle(Channel, lambda channel: (_remade, (Channel, channel._text, channel._code)))
    copyreg.pickle(Decoder, lambda decoder: (_remade, (Decoder, decoder.code, decoder._text)))
