"""Shows how far a long call has come, in a terminal or a notebook."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Union

# True for a line on standard error, or a function of the work done and all the work.
Progress = Union[bool, Callable[[int, int], object]]
Report = Callable[[int, int, str], object]
REDRAW_SECONDS = 0.2


@contextmanager
def reporting(progress: Progress) -> Iterator[Report | None]:
    if not progress:
        yield None
        return
    if callable(progress):
        watcher = progress
        yield lambda done, total, _: watcher(done, total)
        return
    drawn_at, width = -REDRAW_SECONDS, 0

    def draw(_done: int, _total: int, text: str) -> None:
        nonlocal drawn_at, width
        if time.monotonic() - drawn_at >= REDRAW_SECONDS:
            drawn_at, width = time.monotonic(), max(width, len(text))
            print(f"\r{text:{width}}", end="", file=sys.stderr, flush=True)
    try:
        yield draw
    finally:
        print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
