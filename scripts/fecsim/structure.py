"""Checks the shape of an HDF5 file before its data is read. sim/results has the same rules."""

from __future__ import annotations

import math
import mmap
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import BinaryIO

import h5py

MAX_DEPTH = 16
SPARE_BYTES = 1 << 27
MOST_COMPRESSION = 4
BYTES_A_CHUNK = 4096  # that HDF5 keeps for each chunk it reads
BYTES_A_TEXT = 64
CHECKSUM_MARK = b"fecsim crc32 "
CHECKSUM_BYTES = len(CHECKSUM_MARK) + 9
HEAP_HEADER = 16  # of a heap and of each object in it; the last 8 bytes are a size


@dataclass
class _Allowance:
    bytes_left: int
    curves: Sequence[str] | None
    met: set[object] = field(default_factory=set)


def matches_checksum(stream: BinaryIO) -> bool | None:
    """None for a file that has none: an old one, or one whose last line HDF5 cut off when a user edited it."""
    with mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        end = len(data) - CHECKSUM_BYTES
        if end <= 0:
            return None
        line = data[end:]
        # The size that HDF5's superblock states, at a place that depends on its version.
        stated_size = int.from_bytes(data[40:48] if data[8] == 0 else data[28:36], "little")
        # Damage can take either sign of a checksum, so each is enough.
        if not line.startswith(CHECKSUM_MARK) and stated_size != end:
            return None
        with memoryview(data) as view:
            return line == CHECKSUM_MARK + b"%08x\n" % zlib.crc32(view[:end])


def heaps_are_whole(stream: BinaryIO) -> bool:
    """HDF5 keeps text in heaps, and loops for ever on one whose objects do not follow one another to its end."""
    with mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as data:
        starts = [heap.start() for heap in re.finditer(b"GCOL\1\0\0\0", data)]
        return all(_heap_is_whole(data, start) for start in starts)


def _heap_is_whole(data: mmap.mmap, at: int) -> bool:
    end = at + int.from_bytes(data[at + 8:at + HEAP_HEADER], "little")
    at += HEAP_HEADER
    while at + HEAP_HEADER <= end:
        size = int.from_bytes(data[at + 8:at + HEAP_HEADER], "little")
        if not any(data[at:at + 2]):  # the free space, whose size includes its header
            return at + size == end
        at += HEAP_HEADER + (size + 7) // 8 * 8
    return at <= end


def check_structure(file: h5py.File, file_bytes: int, curves: Sequence[str] | None = None) -> None:
    """Raise ValueError for links, data kept in other files, and more data than the file could hold. Of the groups in
    /curves it looks into those named, or all."""
    _check_group(file["/"].id, 0, _Allowance(SPARE_BYTES + MOST_COMPRESSION * file_bytes, curves))


# With h5py's low-level objects, which open several times as fast.
def _check_group(group: h5py.h5g.GroupID, depth: int, allowance: _Allowance) -> None:
    if depth > MAX_DEPTH:
        raise ValueError(f"its groups are nested more than {MAX_DEPTH} deep")
    names: list[bytes] = []
    group.links.iterate(names.append)
    holds_curves = depth == 1 and h5py.h5i.get_name(group) == b"/curves"
    for name in names:
        link = group.links.get_info(name)
        if link.type != h5py.h5l.TYPE_HARD or link.u in allowance.met:
            raise ValueError(f'"{name.decode()}" is a link')
        allowance.met.add(link.u)
        if holds_curves and allowance.curves is not None and name.decode() not in allowance.curves:
            continue
        item = h5py.h5o.open(group, name)
        if isinstance(item, h5py.h5g.GroupID):
            _check_group(item, depth + 1, allowance)
        elif isinstance(item, h5py.h5d.DatasetID):
            _check_dataset(item, name.decode(), allowance)


def _check_dataset(dataset: h5py.h5d.DatasetID, name: str, allowance: _Allowance) -> None:
    made = dataset.get_create_plist()
    layout = made.get_layout()
    if layout == h5py.h5d.VIRTUAL or made.get_external_count():
        raise ValueError(f'the data of "{name}" is in another file')
    entries = math.prod(dataset.shape or ())
    chunk = math.prod(made.get_chunk()) if layout == h5py.h5d.CHUNKED else 0
    stored = dataset.get_type()
    each = max(stored.get_size(), BYTES_A_TEXT if stored.get_class() == h5py.h5t.STRING else 8)
    allowance.bytes_left -= max(entries, chunk) * each + (BYTES_A_CHUNK * (entries // chunk) if chunk else 0)
    if allowance.bytes_left < 0:
        raise ValueError("it declares far more data than it holds")
