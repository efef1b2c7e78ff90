"""Puts each curve against the bit-error rate before decoding."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import replace

from ..results import Curve, Results, ResultsError, paths_of, why_absent


def along_raw_ber(files: Sequence[Results], at: float | None) -> list[Results]:
    if at is not None:
        raise ValueError("against raw_ber, every point of the channel's sweep is drawn; leave out the option at")
    lacking = [curve for file in files for curve in file if "raw_ber" not in curve]
    turned = [replace(file, curves=[_turned(curve) for curve in file if "raw_ber" in curve]) for file in files]
    turned = [file for file in turned if file.curves]
    if lacking and not turned:
        raise ResultsError(f"{paths_of(files)}: no curve has a raw_ber: {_why(lacking[0])}")
    for curve in lacking:
        warnings.warn(f"{curve.label} is left out, since it has no raw_ber: {_why(curve)}", stacklevel=3)
    return turned or list(files)


def _why(curve: Curve) -> str:
    return why_absent(curve, "raw_ber") or "an earlier release wrote the file; run the experiment into it again"


def _turned(curve: Curve) -> Curve:
    # Without its code, the simulator is not asked for theory along an axis that the channel lacks.
    kept = {key: value for key, value in curve.attributes.items() if key != "code"}
    return replace(curve, attributes={**kept, "x_name": "raw_ber", "x_label": "bit-error rate before decoding"},
                   datasets={**curve.datasets, "x": curve["raw_ber"]})
