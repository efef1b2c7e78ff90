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
from .results import LIMIT_NAMES, RATE_NAMES, ResultsError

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
                    description="Draw the error rates in results files, or their codes among the bounds. "
                                "Several files are overlaid.",
                    epilog="example: fecsim plot mariner.h5 -o mariner.pdf --limits converse,rcu")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE.h5", help="results written by `fecsim run`")
    parser.add_argument("-o", "--output", type=Path, metavar="FIGURE",
                        help="a .png, .svg or .pdf file (default: a .png beside the first input)")
    parser.add_argument("--kind", type=str.lower, choices=["errors", "bounds", "length"],
                        help="error rates, rate against relative distance, or rate against length "
                             "(default: errors, or bounds if a file holds only bounds)")
    parser.add_argument("--curves", action="append", default=[], metavar="CURVE,...",
                        help="only these curves, by number from 0, by label or by the label of their code")
    parser.add_argument("--rate", type=str.lower, choices=list(RATE_NAMES), default="wer",
                        help="word, bit, symbol, frame (message) or undetected error rate (default: wer)")
    parser.add_argument("--limits", action="append", default=[], metavar="NAME,...",
                        help=f"limits to draw with the error rates: {', '.join(LIMIT_NAMES)}, or all")
    parser.add_argument("--target", type=float, metavar="WER",
                        help="with --kind length, the word-error rate to meet (default: 1e-3)")
    parser.add_argument("--at", type=float, metavar="X",
                        help="with --kind length, the channel's p (default: the swept value that best splits "
                             "the codes)")
    parser.add_argument("--title", metavar="TEXT", help="a heading for the figure, shown as typed")
    return parser


def _plot(options: argparse.Namespace) -> int:
    # A file named twice, as overlapping wildcards do, is drawn once.
    files = [load(path) for path in {os.path.realpath(path): path for path in options.files}.values()]
    output = options.output or options.files[0].with_suffix(".png")
    _check_output(output, options.files)
    try:
        figure = plot(*files, kind=options.kind, rate=options.rate, limits=options.limits, curves=options.curves,
                      target=options.target, at=options.at, title=options.title)
    except ValueError as error:
        raise UsageError(str(error)) from error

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
