"""The command line, `python3 -m fecsim plot`, to which `fecsim plot` hands its arguments."""

from __future__ import annotations

import argparse
import errno
import json
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from .plots import plot
from .plots.page import LEGEND_PLACES, legend_place
from .plots.selection import load_chosen, with_retired
from .results import LIMIT_NAMES, RATE_BOUND_NAMES, RATE_NAMES, ResultsError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIGURE_SUFFIXES = (".png", ".svg", ".pdf", ".eps", ".tex")
STORAGE_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)
DONE, COULD_NOT_FINISH, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


class UsageError(Exception):
    """The command line asks for something that cannot be done."""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see `{self.prog} --help`")


def main(arguments: Sequence[str]) -> int:
    """Run a command line, given without the program's name, and return the exit status."""
    is_answer = len(arguments) == 3 and arguments[0] in ("exit", "fit")  # as their option -o asks for it
    if not is_answer and (not arguments or arguments[0] != "plot"):
        print("usage: python3 -m fecsim plot FILE.h5... [options]; see `python3 -m fecsim plot --help`",
              file=sys.stderr)
        return BAD_INPUT
    try:
        with warnings.catch_warnings(record=True) as caught:
            status = (_draw_answer(arguments[0], arguments[1], Path(arguments[2])) if is_answer
                      else _plot(_plot_parser().parse_intermixed_args(arguments[1:])))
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
    except (FileNotFoundError, RuntimeError) as error:  # from the simulator
        _report(str(error))
        return COULD_NOT_FINISH
    except KeyboardInterrupt:
        return INTERRUPTED


def _plot_parser() -> Parser:
    parser = Parser(prog="fecsim plot", allow_abbrev=False,
                    description="Draw the error rates in results files, or their codes among the bounds. "
                                "Several files are overlaid.",
                    epilog="example: fecsim plot mariner.h5 -o mariner.pdf --limits converse,rcu")
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE.h5", help="results written by `fecsim run`")
    parser.add_argument("-o", "--output", type=Path, metavar="FIGURE",
                        help="a .png, .svg, .pdf, .eps or pgfplots .tex file (default: a .png beside the first input)")
    parser.add_argument("--kind", type=str.lower, choices=["errors", "bounds", "length", "capacity", "work", "wave"],
                        help="error rates; or the codes' rate against relative distance, length or noise; or "
                             "the noise that they need against their decoders' work; or errors along a coupled code "
                             "(default: errors, or bounds if a file holds only bounds)")
    parser.add_argument("--codes", action="append", default=[], metavar="CODE",
                        help="with --kind bounds, a code to add, or a family such as 'bch:n=255,t=[2,8,30]'")
    parser.add_argument("--q", type=int, help="with --kind bounds, an alphabet size to draw even with no codes")
    parser.add_argument("--curves", action="append", default=[], metavar="CURVE,...",
                        help="only these curves, by number from 0, by label or by the label of their code")
    parser.add_argument("--retired", action="store_true", help="also the old counts of curves that were started again")
    parser.add_argument("--rate", type=str.lower, choices=list(RATE_NAMES), default="wer",
                        help="word, bit, symbol, frame (message) or undetected error rate, or throughput "
                             "(default: wer)")
    parser.add_argument("--limits", action="append", default=[], metavar="NAME,...",
                        help=f"limits to draw with the error rates: {', '.join(LIMIT_NAMES)}, or all; "
                             f"with throughput: envelope, or all; "
                             f"against distance: {', '.join(RATE_BOUND_NAMES)}, or all")
    parser.add_argument("--limits-of", action="append", default=[], metavar="CURVE",
                        help="draw the limits of only this curve; it may be given several times")
    parser.add_argument("--x", metavar="PARAMETER",
                        help="put a parameter on the x axis, such as depth, iterations or code.t, or raw_ber or "
                             "overhead; with --kind work, a counter")
    parser.add_argument("--at", type=float, metavar="X",
                        help="with --x or --kind wave, one point of the channel's sweep (default: a line for each); "
                             "with --kind length, the channel's p (default: the swept value that best splits the "
                             "codes)")
    parser.add_argument("--target", type=float, metavar="RATE",
                        help="with --kind length, capacity or work, the error rate to meet (default: 1e-3)")
    parser.add_argument("--overlay", action="append", default=[], type=Path, metavar="FILE",
                        help="add a published curve, from a CSV file or AFF3CT's output")
    parser.add_argument("--mark", action="append", default=[], nargs=2, metavar=("CURVE", "X"),
                        help="ring that curve's point at X, and write its rate beside it")
    parser.add_argument("--rename", action="append", default=[], nargs=2, metavar=("CURVE", "NAME"),
                        help="another name for a curve, given by its name or its number among those drawn")
    parser.add_argument("--xlabel", metavar="TEXT", help="another name for the x axis")
    parser.add_argument("--ylabel", metavar="TEXT", help="another name for the y axis")
    parser.add_argument("--no-heading", action="store_true", help="leave out the text over each panel")
    parser.add_argument("--no-footnote", action="store_true", help="leave out the footnote")
    parser.add_argument("--xlim", type=float, nargs=2, metavar=("A", "B"), help="the ends of the x axis")
    parser.add_argument("--ylim", type=float, nargs=2, metavar=("A", "B"), help="the ends of the y axis")
    parser.add_argument("--width", type=float, metavar="INCHES", help="the printed width, such as 3.5 for one column")
    parser.add_argument("--legend", type=legend_place, choices=LEGEND_PLACES, default="auto",
                        help="its place (default: a free corner, or else outside the panel)")
    parser.add_argument("--title", metavar="TEXT", help="a heading for the figure, shown as typed")
    parser.add_argument("--math", action="store_true", help="set $...$ in labels and the title as mathematics")
    return parser


def _plot(options: argparse.Namespace) -> int:
    # A file named twice, as overlapping wildcards do, is drawn once.
    files = load_chosen(list({os.path.realpath(path): path for path in options.files}.values()), options.curves)
    if options.retired:
        files = [with_retired(file, all_of_them=not options.curves) for file in files]
    output = options.output or (options.files[0] if options.files else Path("bounds")).with_suffix(".png")
    _check_output(output, [*options.files, *filter(os.path.exists, [*options.overlay, *options.codes])])
    try:
        figure = plot(*files, kind=options.kind, rate=options.rate, limits=options.limits, target=options.target,
                      codes=options.codes, q=options.q, limits_of=options.limits_of,
                      at=options.at, title=options.title, x=options.x, overlay=options.overlay, xlim=options.xlim,
                      mark=options.mark, rename=dict(options.rename), xlabel=options.xlabel, ylabel=options.ylabel,
                      heading=not options.no_heading, footnote=not options.no_footnote,
                      ylim=options.ylim, width=options.width, legend=options.legend, math=options.math)
    except ValueError as error:
        raise UsageError(str(error)) from error
    return _save(figure, output, small_type=options.width is not None)


def _draw_answer(command: str, text: str, output: Path) -> int:
    _check_output(output, [])
    from .plots.exit_diagram import exit_figure
    from .plots.fit_diagram import fit_figure
    if command == "fit":
        return _save(fit_figure(json.loads(text)), output, small_type=True)
    return _save(exit_figure(json.loads(text)["charts"]), output, small_type=False)


def _save(figure: Figure, output: Path, small_type: bool) -> int:
    from .plots.saving import save_figure  # Late, so that help and refusals do not wait for Matplotlib.
    try:
        save_figure(figure, output, small_type)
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
