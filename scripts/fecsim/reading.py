"""Reads a results file. Only this module and structure.py know HDF5."""

from __future__ import annotations

import json
import stat
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import h5py
import numpy as np
from numpy.typing import NDArray

from .older_files import mark_older_curve
from .results import RATE_NAMES, Curve, FailingSet, FilePath, Results, ResultsError
from .structure import check_structure, heaps_are_whole, matches_checksum

FORMAT = "fecsim-results"
FORMAT_VERSION = 1
HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"
FAILURES_KEPT = "failures_kept/"
FAILING_SETS = "failing_sets/"
HISTOGRAMS = "histograms/"
RATE_ENDINGS = ("", "_lo", "_hi", "_exact", "_unreliable", "_raised")
NUMERIC_DATASETS = ("x", *(rate + end for rate in RATE_NAMES for end in RATE_ENDINGS))


def load(path: FilePath) -> Results:
    """Read a whole results file into memory, or raise ResultsError. It is safe while a run is writing the file."""
    return _load(Path(path), None)


def load_curves(path: Path, groups: Sequence[str]) -> Results:
    """Only the curves with these names in the file."""
    return _load(path, groups)


def load_outline(path: Path, with_labels: bool) -> Results:
    """Curves with no data, and with only their name in the file, as "group", and perhaps their labels."""
    return _load(path, (), ("label", "code_label", "decoder") if with_labels else ())


def _load(path: Path, groups: Sequence[str] | None, outline: Sequence[str] | None = None) -> Results:
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise ResultsError(f"{path}: not a regular file; give the .h5 file that `fecsim run` wrote")
        # HDF5 takes no lock on a Python stream, and the stream keeps to one checkpoint if a run renames another in.
        with path.open("rb") as stream:
            return _read_stream(path, stream, groups, outline)
    except OSError as error:
        raise ResultsError(f"{path}: cannot read: {error.strerror}") from error


def _read_stream(path: Path, stream: BinaryIO, chosen: Sequence[str] | None, outline: Sequence[str] | None) -> Results:
    start = stream.read(len(HDF5_SIGNATURE))
    if not start:
        raise ResultsError(f"{path}: the file is empty")
    if (is_intact := matches_checksum(stream)) is False:
        raise ResultsError(f"{path}: the file is damaged: its bytes do not match its checksum; copy it again from "
                           "where it was written")
    if not HDF5_SIGNATURE.startswith(start):
        raise ResultsError(f"{path}: not an HDF5 file; give the .h5 file that `fecsim run` wrote")
    try:
        with h5py.File(stream, "r") as file:
            # A foreign file can be huge, and is not searched.
            if not is_intact and "format_version" in file.attrs and not heaps_are_whole(stream):
                raise ValueError("a heap of text breaks off")
            _check_format(path, file)
            check_structure(file, file.id.get_filesize(), chosen)
            groups = file.get("curves", {})
            if outline is not None:
                return Results(path, {}, [_outline(groups, name, outline) for name in _numbered(groups)])
            curves = [_read_curve(groups[name]) for name in (_numbered(groups) if chosen is None else chosen)]
            attributes = _read_attributes(file)
            if not isinstance(attributes.get("confidence", 0.0), float):
                raise ValueError(f"confidence is {attributes['confidence']!r}")
            for curve in curves:
                mark_older_curve(curve, attributes)
            own_paths = attributes.pop("own_paths", "").splitlines()
            old = file["retired"] if "/retired" in own_paths and "retired" in file else {}
            bounds, retired = _read_bounds(file), [_read_curve(old[name]) for name in _numbered(old)]
        stream.seek(0)
        return Results(path, attributes, curves, bounds, retired, stream.read() if chosen is None else b"")
    # h5py reports damage with any of these, depending on where HDF5 meets it.
    except (OSError, KeyError, ValueError, TypeError, RuntimeError, OverflowError, MemoryError) as error:
        raise ResultsError(f"{path}: the file is truncated or damaged: {error}") from error


def _check_format(path: Path, file: h5py.File) -> None:
    if _plain(file.attrs.get("format")) != FORMAT:
        raise ResultsError(f'{path}: not a fecsim results file: its attribute "format" is not "{FORMAT}"')
    version = _plain(file.attrs.get("format_version"))
    if not isinstance(version, int) or version < 1:
        raise ValueError(f"format_version is {version!r}")
    if version > FORMAT_VERSION:
        raise ResultsError(f"{path}: format {version} is newer than format {FORMAT_VERSION}, which this fecsim reads; "
                           "update fecsim")


def _numbered(curves: h5py.Group) -> list[str]:
    """Anything else there is the user's."""
    return sorted(filter(str.isdecimal, curves), key=int)


def _outline(curves: h5py.Group, name: str, attributes: Sequence[str]) -> Curve:
    stored = curves[name].attrs if attributes else {}
    return Curve({"group": name, "label": "", **{key: str(_plain(stored.get(key, ""))) for key in attributes}}, {})


def _read_curve(group: h5py.Group) -> Curve:
    if not isinstance(group, h5py.Group):
        raise ValueError(f"{group.name} is not a group")
    attributes = _read_attributes(group)
    datasets = dict(_read_datasets(group))
    if not isinstance(attributes.get("label"), str):
        raise ValueError(f"{group.name} has no label")
    if "x" not in datasets:
        raise ValueError(f"{group.name} has no dataset x")
    for name, values in datasets.items():
        if (name in NUMERIC_DATASETS or name.startswith("limits/")) and not _is_column(values, datasets["x"]):
            raise ValueError(f"{group.name}/{name} does not hold one number a point")
    kept = {name.removeprefix(FAILURES_KEPT): datasets.pop(name)
            for name in list(datasets) if name.startswith(FAILURES_KEPT)}
    if len({values.shape for values in kept.values()}) > 1:
        raise ValueError(f"the datasets in {group.name}/{FAILURES_KEPT} differ in length")
    histograms: dict[str, dict[str, NDArray[Any]]] = {}
    for name in [name for name in datasets if name.startswith(HISTOGRAMS)]:
        counter, column = name.removeprefix(HISTOGRAMS).split("/")
        histograms.setdefault(counter, {})[column] = datasets.pop(name)
    sets = _take_failing_sets(datasets)
    return Curve(attributes, datasets, kept, histograms, sets)


def _take_failing_sets(datasets: dict[str, NDArray[Any]]) -> list[FailingSet]:
    names = [FAILING_SETS + name for name in FailingSet._fields]
    if not all(name in datasets for name in names):
        return []
    datasets.pop(FAILING_SETS + "part", None)
    rows = map(FailingSet._make, zip(*(datasets.pop(name).tolist() for name in names)))
    return [row._replace(nodes=json.loads(str(row.nodes)), checks=json.loads(str(row.checks))) for row in rows]


def _read_bounds(file: h5py.File) -> dict[int, dict[str, NDArray[Any]]]:
    bounds = {}
    for name, group in dict(file.get("bounds/asymptotic", {})).items():
        arrays = dict(_read_datasets(group))
        if not {"delta", "gilbert"} <= arrays.keys():
            raise ValueError(f"{group.name} lacks delta or gilbert")
        if not all(_is_column(values, arrays["delta"]) for values in arrays.values()):
            raise ValueError(f"{group.name} does not hold one rate for each delta")
        bounds[int(name.removeprefix("q"))] = arrays
    return dict(sorted(bounds.items()))


def _is_column(values: NDArray[Any], x: NDArray[Any]) -> bool:
    return values.shape == (x.size,) and values.dtype.kind in "fiu"


def _read_datasets(group: h5py.Group, prefix: str = "") -> Iterator[tuple[str, NDArray[Any]]]:
    for name in group:
        if prefix + name == "state":
            continue
        item = group[name]
        if isinstance(item, h5py.Group):
            yield from _read_datasets(item, f"{prefix}{name}/")
        elif not isinstance(item, h5py.Dataset):
            continue
        elif h5py.check_string_dtype(item.dtype) and item.shape is not None:
            yield prefix + name, np.asarray(item.asstr("utf-8")[()], dtype=str)
        else:
            yield prefix + name, np.asarray(item[()])


def _read_attributes(group: h5py.Group) -> dict[str, Any]:
    attributes = {name: _plain(value) for name, value in group.attrs.items()}
    for name in attributes.keys() & (("experiment",) if group.name == "/" else ("code", "channel")):
        try:
            attributes[name] = json.loads(attributes[name])
        except ValueError as error:
            raise ValueError(f"attribute {name} of {group.name} is not JSON: {error}") from error
    return attributes


def _plain(value: Any) -> Any:
    """Python's own numbers, lists and strings in place of NumPy's."""
    if isinstance(value, (np.generic, np.ndarray)):
        value = value.tolist()
    return value.decode(errors="replace") if isinstance(value, bytes) else value
