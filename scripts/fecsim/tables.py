"""Curves as a pandas DataFrame. The only module that knows pandas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .parameters import OWNERS, axis_name, parameters_of

try:
    import pandas
except ImportError as error:
    raise ImportError("to_dataframe() needs pandas; install it with `pip install pandas`, or as python3-pandas "
                      "on Debian and Ubuntu") from error

# Those of `fecsim show --csv`.
ATTRIBUTES = ("label", "code_label", "channel_label", "channel_type", "decoder", "method", "q", "n", "k", "rate", "d",
              "designed_distance", "t", "words_per_trial", "x_name")

Columns = dict[str, NDArray[Any]]


def curve_frame(attributes: dict[str, Any], datasets: Columns) -> pandas.DataFrame:
    return pandas.DataFrame(_columns_of(attributes, datasets))


def results_frame(curves: Sequence[tuple[dict[str, Any], Columns]]) -> pandas.DataFrame:
    tables = [{"curve": np.full(len(datasets["x"]), number), **_columns_of(attributes, datasets)}
              for number, (attributes, datasets) in enumerate(curves)]
    present = dict.fromkeys(name for table in tables for name in table)
    names = dict.fromkeys([*(name for name in ("curve", *ATTRIBUTES) if name in present), *sorted(present, key=_rank)])
    return pandas.DataFrame({name: _stacked(tables, name) for name in names})


def _columns_of(attributes: dict[str, Any], datasets: Columns) -> Columns:
    shape = datasets["x"].shape
    parameters = {name: np.full(shape, value) for name, value in parameters_of(attributes).items()}
    if attributes.get("x_name", "x") != "x":
        parameters[axis_name(attributes)] = datasets["x"]
    return {**{name: np.full(shape, attributes[name]) for name in ATTRIBUTES if name in attributes},
            **{name: values for name, values in datasets.items() if values.shape == shape},
            **{name: parameters[name] for name in sorted(parameters, key=_rank)}}


def _rank(name: str) -> int:
    """Parameters come last: the code's, then the decoder's and the channel's."""
    owner, dot, _ = name.partition(".")
    return OWNERS.index(owner) + 1 if dot and owner in OWNERS else 0


def _stacked(tables: Sequence[Columns], name: str) -> Any:
    """One column of all the tables, with gaps for those that lack it."""
    parts = [table[name] for table in tables if name in table]
    # One parameter can be a number in one family and text in another.
    is_mixed = len({part.dtype.kind == "U" for part in parts}) > 1
    values = np.concatenate([part.astype(object) if is_mixed else part for part in parts])
    is_known = np.concatenate([np.full(len(table["x"]), name in table) for table in tables])
    if is_known.all():
        return values
    # A gap would turn NumPy's integers into floats, which round counts above 2^53.
    known = pandas.array(values) if values.dtype.kind in "iu" else values
    return pandas.Series(known, index=np.flatnonzero(is_known)).reindex(range(len(is_known)))
