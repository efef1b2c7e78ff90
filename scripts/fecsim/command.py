"""The command line, `python3 -m fecsim plot`, to which `fecsim plot` hands its arguments."""

from __future__ import annotations

import argparse
import errno
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from . import plot
from .reading import load
from .results import RATE_NAMES, ResultsError

FIGURE_SUFFIXES = (".png", ".svg", ".pdf")
STORAGE_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)
DONE, COULD_NOT_FINISH, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


class UsageError(Exception):
    """The command line asks for something that cannot be done."""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see `{self.prog} --help`")


def main(arguments: Sequence[str]) -> int:
    """Run a command line, given without the program's name, and return the exit status."""
    if not arguments or arguments[0] != "plot":
        print("usage: python3 -m fecsim plot FILE.h5... [options]; see `python3 -m fecsim plot --help`",
              file=sys.stderr)
        return BAD_INPUT
    try:
        with warnings.catch_warnings(record=True) as caught:
            status = _plot(_plot_parser().parse_intermixed_args(arguments[1:]))
        # Such as a character that the font lacks.
        for message in dict.fromkeys(str(warning.message) for warning in caught):
            _report(f"warning: {message}")
        return status
    except (UsageError, ResultsError) as error:
        _report(str(error))
        return BAD_INPUT
    except ImportError as error:
        _report(f"{sys.executable} cannot import Matplotlib ({error}); install python3-matplotlib")
        return COULD_NOT_FINISH
    except KeyboardInterrupt:
        return INTERRUPTED


def _plot_parser() -> Parser:
    parser = Parser(prog="fecsim plot", allow_abbrev=False,
                    description="Draw the error rates in results files, with their confidence intervals. "
                                "Several files are overlaid; each kind of x axis gets its own panel.",
                    epilog="example: fecsim plot mariner.h5 -o mariner.pdf --rate ber")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE.h5", help="results written by `fecsim run`")
    parser.add_argument("-o", "--output", type=Path, metavar="FIGURE",
                        help="a .png, .svg or .pdf file (default: a .png beside the first input)")
    parser.add_argument("--rate", type=str.lower, choices=list(RATE_NAMES), default="wer",
                        help="word, bit, symbol, frame (message) or undetected error rate (default: wer)")
    parser.add_argument("--title", metavar="TEXT", help="a heading for the figure, shown as typed")
    return parser


def _plot(options: argparse.Namespace) -> int:
    # A file named twice, as overlapping wildcards do, is drawn once.
    files = [load(path) for path in {os.path.realpath(path): path for path in options.files}.values()]
    output = options.output or options.files[0].with_suffix(".png")
    _check_output(output, options.files)
    figure = plot(*files, rate=options.rate, title=options.title)

    from .saving import save_figure  # Late, so that help and refusals do not wait for Matplotlib.
    try:
        save_figure(figure, output)
    except OSError as error:
        _report(f"{output}: cannot write: {error.strerror}")
        return COULD_NOT_FINISH if error.errno in STORAGE_FAULTS else BAD_INPUT
    except (ValueError, MemoryError) as error:
        _report(f"{output}: cannot draw so large a figure ({error}); try .pdf or fewer curves")
        return COULD_NOT_FINISH
    print(f"wrote {output}", file=sys.stderr)
    return DONE


def _check_output(output: Path, inputs: Sequence[Path]) -> None:
    exists = os.path.exists(output)
    if exists and any(output.samefile(path) for path in inputs):
        raise UsageError(f"{output}: the figure would overwrite an input; choose another name with -o")
    if output.suffix.lower() not in FIGURE_SUFFIXES:
        raise UsageError(f"{output}: a figure's name must end in one of {', '.join(FIGURE_SUFFIXES)}")
    if exists and not output.is_file():
        raise UsageError(f"{output}: not a regular file; choose another name with -o")
    if not os.path.isdir(output.parent):
        raise UsageError(f"{output}: there is no folder {output.parent}")


def _report(message: str) -> None:
    print("fecsim plot:", *message.splitlines(), file=sys.stderr)
