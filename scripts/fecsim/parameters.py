"""A curve's parameters by name, such as "code.depth". sim/cli/output/csv.cpp has the same rules."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, Union

Value = Union[int, float, str, bool]
OWNERS = ("code", "decoder", "channel")
LONGEST_TEXT = 200  # a longer one is a trace or a table


def parameters_of(attributes: Mapping[str, Any]) -> dict[str, Value]:
    """Every single value in the JSON of its code, decoder and channel. The channel's axis is not among them."""
    return dict(pair for owner in ("code", "channel") for pair in _values(attributes.get(owner), owner))


def axis_name(attributes: Mapping[str, Any]) -> str:
    return f"channel.{attributes.get('x_name')}"


def _values(json: Any, name: str) -> Iterator[tuple[str, Value]]:
    if isinstance(json, dict):
        for key, value in json.items():
            yield from _values(value, key if (name, key) == ("code", "decoder") else f"{name}.{key}")
    elif isinstance(json, list):
        for index, item in enumerate(json if json and isinstance(json[0], dict) else ()):
            yield from _values(item, f"{name}[{index}]")
    elif isinstance(json, (int, float)) or (isinstance(json, str) and len(json.encode()) <= LONGEST_TEXT):
        yield name, json
