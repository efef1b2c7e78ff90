"""The limits that an error-rate figure can show: which there are, and which coincide."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..results import DISTANCE_LIMITS, LIMIT_NAMES, Curve, Results, ResultsError, code_name, paths_of, why_absent
from .fine_theory import Datasets, evenly, refined, theory_at
from .panels import Series
from .paper_names import channel_parts, paper_code_name
from .scales import Floats
from .sizes import SizeGroup, is_soft, size_of

REFERENCE = "Lines with a d show bounded decoding at that d, without miscorrection: a reference, not a bound."
OF_BOUNDED = "Lines with a d are for bounded-distance decoding, which ML can beat."
STALE = "Stale limits come from an earlier release; run the experiment again."
NEARLY = "A limit holds for the size that it names, and only roughly for codes of nearly that size."
IDEAL_LINES = "Stall floors, and the thresholds of products and staircases, leave out miscorrection."
# The limits that are one place on the x axis, and the attribute of a curve that gives it.
PLACES = {"shannon": "shannon_limit", "threshold": "threshold", "memoryless": "memoryless_limit"}
OF_ONE_CODE = ("union", "stall", "threshold")
ON_BER = (*DISTANCE_LIMITS, "union", "stall")
FINITE_LENGTH = ("converse", "rcu", "normal")
# Points of a smooth line. Those of soft decisions cost far more, and bend less.
HARD_POINTS, SOFT_POINTS = 64, 24
# Shannon's floor falls ever more steeply towards his limit. These are shares of the axis.
NEAR_SHANNON = np.geomspace(1e-5, 0.08, 12)


@dataclass(frozen=True)
class Limit:
    """One line, which several limits share if they coincide. With a place and no rates, it is vertical."""

    names: tuple[str, ...]
    x: Floats = field(default_factory=lambda: np.empty(0))
    rate: Floats = field(default_factory=lambda: np.empty(0))
    place: float | None = None
    distances: frozenset[float] = frozenset()
    caveat: str = ""  # for the footnote
    size: str = ""
    owner: tuple[str, ...] = ()  # what else tells it from its namesakes
    colour: str | None = None  # its code's, where it is not the same for all


@dataclass(frozen=True)
class Span:
    """The part of the x axis that smooth limits cover."""

    low: float
    high: float
    is_logarithmic: bool


def choose_limits(files: Sequence[Results], names: Sequence[str], rate: str) -> list[str]:
    """The limits asked for, with `all` spelled out. Raises if one is unknown or no curve has it."""
    present = [name for name in LIMIT_NAMES if any(_has(curve, name, rate) for file in files for curve in file)]
    for name in names:
        if name not in (*LIMIT_NAMES, "all"):
            raise ValueError(f"no limit is called {name!r}; choose from {', '.join(LIMIT_NAMES)}, or all")
        if name in LIMIT_NAMES and name not in PLACES and not _dataset(name, rate):
            others = [other for other in LIMIT_NAMES if other in PLACES or _dataset(other, rate)]
            raise ValueError(f"the limit {name} is not on {rate}; a figure of {rate} can show only {', '.join(others)}")
        if not present:
            raise ResultsError(f"{paths_of(files)}: no curve has a limit on {rate}; `fecsim show` says why")
        if name not in (*present, "all"):
            reasons = (why_absent(curve, PLACES.get(name) or f"limits/{_dataset(name, rate)}")
                       for file in files for curve in file)
            why = next(filter(None, reasons), None)
            if why is None and not all("limits_version" in file.attributes for file in files):
                why = "running the experiment again renews the limits of an older file"
            raise ResultsError(f"{paths_of(files)}: no curve has the limit {name}{f' ({why})' if why else ''}; "
                               f"choose from {', '.join(present)}")
    return [name for name in present if name in names or "all" in names]


def datasets_of(names: Sequence[str], rate: str) -> list[str]:
    return [f"limits/{dataset}" for name in names if (dataset := _dataset(name, rate))]


def count_lines(group: SizeGroup, names: Sequence[str], rate: str) -> int:
    return len(_merged([line for name in names if (line := _line(group.models, name, rate, {}))]))


def shannon_places(groups: Sequence[SizeGroup]) -> list[float]:
    return [x for group in groups for curve in group.models if (x := _place(curve, "shannon")) is not None]


def limits_of(groups: Sequence[SizeGroup], names: Sequence[str], rate: str, span: Span | None) -> list[Limit]:
    """All the lines of a panel. One that several groups have alike is there once."""
    everyone = [series for group in groups for series in group.series]
    several_sizes = len({size_of(series.curve) for series in everyone}) > 1
    of_size = [name for name in names if name not in OF_ONE_CODE]
    theory = _finer([group.models[0] for group in groups], of_size, rate, "limits", span)
    found: list[Limit] = []
    for group in groups:
        owner = _setting_apart(group.models[0], everyone)
        colour = group.series[0].look.color if len(groups) > 1 else None
        lines = [line for name in [*of_size, *(["memoryless"] if "shannon" in names else [])]
                 if (line := _line(group.models, name, rate, theory))]
        for line in _merged(lines):
            is_sized = line.place is None and (several_sizes or line.names[0] in FINITE_LENGTH)
            rates = _rate_apart(group.models[0], everyone) if line.place is not None else ()
            found.append(replace(line, size=group.name if is_sized else "", owner=rates + owner, colour=colour))
    for name in OF_ONE_CODE:
        found += _of_each_code(everyone, name, rate, span) if name in names else []
    if stale := dict.fromkeys(name for line in found if line.caveat == STALE for name in line.names):
        codes = " and ".join(dict.fromkeys(paper_code_name(each.curve) for each in everyone if _stale(each.curve)))
        warnings.warn(f"the limits {', '.join(stale)} of {codes} are stale: an earlier release worked them out in "
                      "a way that can be wrong here; run the experiment into its file again to renew them")
    return _without_twins(found)


def caveats_of(groups: Sequence[SizeGroup], limits: Sequence[Limit]) -> list[str]:
    is_rough = any(limit.size for limit in limits) and any(len(group.models) < len(group.series) for group in groups)
    return [*(limit.caveat for limit in limits if limit.caveat), *([NEARLY] if is_rough else [])]


def _of_each_code(everyone: Sequence[Series], name: str, rate: str, span: Span | None) -> list[Limit]:
    """The union bound, the stall floor and the threshold depend on more of a code than its size."""
    codes: dict[tuple[object, ...], list[Series]] = {}
    for series in everyone:
        key = (code_name(series.curve), _setting_apart(series.curve, everyone), _place(series.curve, name))
        codes.setdefault(key, []).append(series)
    several_codes = len({code_name(series.curve) for series in everyone}) > 1
    holders = [members for members in codes.values() if any(_has(series.curve, name, rate) for series in members)]
    theory = _finer([members[0].curve for members in holders], [name], rate, name, span)
    return [replace(line, colour=members[0].look.color if len(codes) > 1 else None,
                    owner=(paper_code_name(members[0].curve),) * several_codes
                    + _setting_apart(members[0].curve, everyone))
            for members in holders if (line := _line([series.curve for series in members], name, rate, theory))]


def _setting_apart(curve: Curve, everyone: Sequence[Series]) -> tuple[str, ...]:
    def parts(each: Curve) -> list[str]:
        return [*channel_parts(each), "soft" if is_soft(each) else "hard", f"q = {each.attributes.get('q')}"]

    return tuple(part for part in parts(curve) if not all(part in parts(series.curve) for series in everyone))


def _rate_apart(curve: Curve, everyone: Sequence[Series]) -> tuple[str, ...]:
    rates = {each.curve: f"R = {each.curve.attributes.get('rate', 0):.3g}" for each in everyone}
    return (rates[curve],) if len(set(rates.values())) > 1 else ()


def _without_twins(limits: Sequence[Limit]) -> list[Limit]:
    kept: dict[object, Limit] = {}
    for number, limit in enumerate(limits):
        key: object = number if limit.place is None else (limit.names, f"{limit.place:.3g}")
        if limit.names == ("singleton",):  # on lost packets it is the same for every alphabet
            key = (limit.size, limit.distances, limit.caveat, *limit.x, *(f"{rate:.6g}" for rate in limit.rate))
        twin = kept.get(key)
        kept[key] = limit if twin is None else replace(
            twin, colour=None, owner=tuple(part for part in twin.owner if part in limit.owner))
    return list(kept.values())


def _finer(curves: Sequence[Curve], names: Sequence[str], rate: str, part: str,
           span: Span | None) -> dict[Curve, Datasets]:
    datasets = datasets_of(names, rate)
    curves = [curve for curve in curves if any(dataset in curve for dataset in datasets)]
    if span is None or not curves:
        return {}
    x = evenly(span.low, span.high, SOFT_POINTS if any(map(is_soft, curves)) else HARD_POINTS, span.is_logarithmic)
    if "limits/shannon_ber" not in datasets:
        return theory_at(curves, part, x)
    found = {}
    for curve in curves:
        place = _place(curve, "shannon")
        reach = place if place and span.is_logarithmic else span.high - span.low
        near = np.empty(0) if place is None else place + reach * np.concatenate([NEAR_SHANNON, -NEAR_SHANNON])
        found.update(theory_at([curve], part, np.union1d(x, near[(span.low < near) & (near < span.high)])))
    return found


def _dataset(name: str, rate: str) -> str:
    """The name under limits/ that a limit has on a figure of this rate, or nothing."""
    if name in PLACES:
        return "shannon_ber" if (name, rate) == ("shannon", "ber") else ""
    return name if rate == "wer" else f"{name}_ber" if rate == "ber" and name in ON_BER else ""


def _has(curve: Curve, name: str, rate: str) -> bool:
    return _line([curve], name, rate, {}) is not None


def _place(curve: Curve, name: str) -> float | None:
    value = curve.attributes.get(PLACES[name]) if name in PLACES else None
    return value if isinstance(value, (int, float)) and np.isfinite(value) else None


def _stale(curve: Curve) -> set[str]:
    return set(filter(None, curve.attributes.get("stale", "").split(", ")))


def _line(curves: Sequence[Curve], name: str, rate: str, theory: dict[Curve, Datasets]) -> Limit | None:
    """A limit as fine as the theory has it, or else at every x that any of the curves has."""
    place = next((own for curve in curves if (own := _place(curve, name)) is not None), None)
    dataset = f"limits/{_dataset(name, rate)}"
    holders = [curve for curve in curves if dataset in curve]
    x = np.nan_to_num(np.concatenate([[], *(curve.x for curve in holders)]))
    values = np.concatenate([[], *(curve[dataset] for curve in holders)])
    known = np.isfinite(values)
    x, first = np.unique(x[known], return_index=True)
    values = values[known][first]
    if not x.size:
        is_ideal = name == "threshold" and any("limits/stall" in curve for curve in curves)
        return None if place is None else Limit((name,), place=place, caveat=IDEAL_LINES if is_ideal else "")
    distances = frozenset(curve.attributes[f"d_{name}"] for curve in holders if f"d_{name}" in curve.attributes)
    if any(dataset in _stale(curve) for curve in holders):
        return Limit((name,), x, values, place, distances, STALE)
    x, values = refined(x, values, theory.get(curves[0]), dataset) or (x, values)
    if name == "stall":
        return Limit((name,), x, values, caveat=IDEAL_LINES)
    channel = curves[0].attributes.get("channel", {})
    # Where nothing is flipped, no decoder beats an MDS code's.
    only_erases = channel.get("type") in ("bec", "qec") or channel.get("erase")
    is_mds_limit = only_erases and (name, rate) == ("singleton", "wer")
    caveat = "" if name not in DISTANCE_LIMITS or is_mds_limit else OF_BOUNDED if rate == "wer" else REFERENCE
    return Limit((name,), x, np.nan_to_num(values), place, distances, caveat)


def _merged(lines: Sequence[Limit]) -> list[Limit]:
    merged: list[Limit] = []
    for line in lines:
        for number, other in enumerate(merged):
            if _coincide(line, other):
                merged[number] = replace(other, names=other.names + line.names,
                                         distances=other.distances | line.distances)
                break
        else:
            merged.append(line)
    return merged


def _coincide(one: Limit, other: Limit) -> bool:
    return (one.place is other.place is None
            and (one.caveat == other.caveat or {one.caveat, other.caveat} == {OF_BOUNDED, ""})
            and np.array_equal(one.x, other.x) and np.allclose(one.rate, other.rate, rtol=1e-9, atol=0))
