"""Shows how far a long call has come, in a terminal or a notebook."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Union

# True for a bar on standard error, or a function of the work done and all the work.
Progress = Union[bool, Callable[[int, int], object]]
Report = Callable[[int, int, str], object]


@contextmanager
def reporting(progress: Progress) -> Iterator[Report | None]:
    if not progress:
        yield None
    elif callable(progress):
        watcher = progress
        yield lambda done, total, _: watcher(done, total)
    else:
        from tqdm import tqdm  # Late, so that reading and drawing do not need it.

        # Without miniters=0 it would stand still through a long point.
        with tqdm(leave=False, miniters=0, bar_format="{percentage:3.0f}%|{bar:10}| {elapsed}{postfix}") as bar:
            def draw(done: int, total: int, detail: str) -> None:
                bar.total = total
                bar.set_postfix_str(detail, refresh=False)
                bar.update(done - bar.n)
            yield draw
