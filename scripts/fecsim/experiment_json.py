"""Writes an experiment that was built in Python as JSON."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np


def experiment_json(experiment: Mapping[str, Any]) -> str:
    plain = _to_plain(experiment, "")
    # The program would otherwise name it after the stream that it arrives on.
    if not any(key.lower() == "name" for key in plain):
        plain["name"] = "experiment"
    return json.dumps(plain)


def _to_plain(value: Any, place: str) -> Any:
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, (float, np.floating)):
        # By its digits, so that a float32 of 0.1 is 0.1 and not 0.10000000149.
        number = float(str(value))
        if not math.isfinite(number):
            raise ValueError(f"{place}: expected a finite number, but found {value}")
        return number
    if isinstance(value, (np.integer, np.bool_)):
        return value.item()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {str(key): _to_plain(item, f"{place}.{key}" if place else str(key)) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [_to_plain(item, f"{place}[{index}]") for index, item in enumerate(value)]
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        return _array_to_plain(np.asarray(value), place)
    raise TypeError(f"{place}: an experiment cannot hold a value of type {type(value).__name__}; "
                    "use numbers, text, paths, lists, arrays and dicts")


def _array_to_plain(array: np.ndarray[Any, Any], place: str) -> Any:
    # A row of booleans sweeps a flag, but rows of them are a binary matrix.
    if array.dtype.kind == "b" and array.ndim == 2:
        array = array.astype(np.uint8)
    if array.dtype.kind in "biu":
        return array.tolist()
    return _to_plain(list(array) if array.ndim else array[()], place)
