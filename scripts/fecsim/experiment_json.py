"""Writes an experiment that was built in Python as JSON."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Mapping
from typing import Any, Union

import numpy as np

from .results import FilePath

# A code, decoder or channel: its short form, the path of a JSON file, or a dict.
Spec = Union[FilePath, Mapping[str, Any]]
# Larger matrices go as a string a row, which stays clear of the limit on JSON values.
MOST_LISTED_ENTRIES = 100_000


def spec_text(spec: Spec, noun: str) -> str:
    if isinstance(spec, Mapping):
        return json.dumps(_to_plain(spec, noun))
    if isinstance(spec, (str, os.PathLike)):
        return os.fspath(spec)
    hint = "; give a matrix as generator= or parity_check=" if noun == "code" else ""
    raise TypeError(f"a {noun} is named by text or a dict, not by a {type(spec).__name__}{hint}")


def is_sparse(matrix: Any) -> bool:
    return hasattr(matrix, "tocsr")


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
        if math.isnan(number) and re.search(r"\bbase\[\d+]\[\d+]$", place):
            return -1
        if not math.isfinite(number):
            raise ValueError(f"{place}: expected a finite number, but found {value}")
        return number
    if isinstance(value, (complex, np.complexfloating)):
        return f"{_to_plain(value.real, place)}{_to_plain(value.imag, place):+}j"
    if isinstance(value, (np.integer, np.bool_)):
        return value.item()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if is_sparse(value):
        return _array_to_plain(value.toarray(), place)
    if isinstance(value, Mapping):
        if value.get("type") == "ldpc" and is_sparse(value.get("parity_check")):
            value = {**value, "parity_check": _lists_of_ones(value["parity_check"], f"{place}.parity_check")}
        plain = {str(key): _to_plain(item, f"{place}.{key}" if place else str(key)) for key, item in value.items()}
        return _with_taps_as_text(plain, place)
    if isinstance(value, (list, tuple, range)):
        return [_to_plain(item, f"{place}[{index}]") for index, item in enumerate(value)]
    if place.endswith("constellation") and hasattr(value, "columns") and isinstance(value.columns[0], str):
        return value.to_csv(index=value.index.name is not None).splitlines()  # its header says which column is which
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        return _array_to_plain(np.asarray(value), place)
    raise TypeError(f"{place}: an experiment cannot hold a value of type {type(value).__name__}; "
                    "use numbers, text, paths, lists, arrays and dicts")


def _with_taps_as_text(code: dict[str, Any], place: str) -> dict[str, Any]:
    """0o15 arrives as 13, which is also how JSON writes octal 13. Only an 8 or a 9 shows that values are meant."""
    if str(code.get("type")).lower() not in ("convolutional", "turbo", "polar"):
        return code
    given = {key: value for key, value in code.items() if key.lower() in ("generators", "feedback", "convolution")}
    numbers = [(key, number) for key, value in given.items() for number in _integers_in(value) if abs(number) > 7]
    if not numbers:
        return code
    if not any(digit in str(number) for _, number in numbers for digit in "89"):
        key, number = numbers[0]
        raise ValueError(f'{place}.{key}: the integer {number} could be octal {number}, or the value of {number:#o}; '
                         f'give it as text, "{number}" for the one and "{number:o}" for the other')
    return {**code, **{key: _in_octal(value) for key, value in given.items()}}


def _integers_in(value: Any) -> list[int]:
    if isinstance(value, list):
        return [number for item in value for number in _integers_in(item)]
    return [int(value)] if isinstance(value, (int, float)) else []


def _in_octal(value: Any) -> Any:
    if isinstance(value, list):
        return [_in_octal(item) for item in value]
    return f"{int(value):#o}" if isinstance(value, (int, float)) and abs(value) > 1 else value


def _array_to_plain(array: np.ndarray[Any, Any], place: str) -> Any:
    # A row of booleans sweeps a flag, but rows of them are a binary matrix.
    if array.dtype.kind == "b" and array.ndim == 2:
        array = array.astype(np.uint8)
    if array.ndim == 2 and array.size > MOST_LISTED_ENTRIES and np.array_equal(array, array.astype(np.int64)):
        return [" ".join(map(str, row.tolist())) for row in array.astype(np.int64)]
    if array.dtype.kind in "biu":
        return array.tolist()
    return _to_plain(list(array) if array.ndim else array[()], place)


def _lists_of_ones(sparse: Any, place: str) -> dict[str, Any]:
    matrix = sparse.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    for entry in np.flatnonzero(matrix.data != 1)[:1]:
        row = np.searchsorted(matrix.indptr, entry, "right") - 1
        raise ValueError(f"{place}[{row}, {matrix.indices[entry]}] is {matrix.data[entry]}, but should be 0 or 1")
    return {"columns": matrix.shape[1],
            "rows": [" ".join(map(str, row.tolist())) for row in np.split(matrix.indices, matrix.indptr[1:-1])]}
