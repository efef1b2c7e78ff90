"""Finds includes that point the wrong way among the rooms of docs/design.md, or suit only an old fmt."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A room may include itself and those before it.
ROOMS = ("include/fecsim", "codes/core", "codes/simd", "codes/algebra", "codes/bounds", "codes/analysis", "codes/graph",
         "codes/trellis", "codes/polar", "codes/standards", "codes/decoders", "codes/positions", "codes/families",
         "codes/combine", "channels", "sim/text", "sim/experiment", "sim/estimate", "sim/link", "sim/theory",
         "sim/engine", "sim/results", "sim/methods", "sim/study", "sim/transmit", "sim/library", "sim/cli",
         "sim/python")
# These see otherwise. Batches are built on the kernels, which work on batches.
BASE = ("include/fecsim", "codes/core", "codes/simd")
SEES_ONLY = {"codes/core": BASE, "channels": (*BASE, "channels")}
NOT_ROOMS = ("tests", "examples")
INCLUDE = re.compile(r'^#include (?:"(.+)"|<(fecsim/.+)>)', re.MULTILINE)


def room_of(path: str) -> str | None:
    return next((room for room in ROOMS if path.startswith(f"{room}/") or f"include/{path}".startswith(f"{room}/")),
                None)


def faults_with_newer_fmt(file: str) -> Iterator[str]:
    """A build with fmt 9 shows neither of these."""
    text = Path(file).read_text(encoding="utf-8")
    if "<fmt/core.h>" in text:
        yield f"{file} includes <fmt/core.h>, which lacks fmt::format in newer versions; include <fmt/format.h>"
    if "fmt::join" in text and "<fmt/ranges.h>" not in text:
        yield f"{file} uses fmt::join, which from fmt 11 on needs <fmt/ranges.h>"


def faults_in(file: str) -> Iterator[str]:
    yield from faults_with_newer_fmt(file)
    if file.startswith(NOT_ROOMS):
        return
    room = room_of(file)
    if room is None:
        yield f"{file} is in no room; add its folder to {Path(__file__).name} and docs/design.md"
        return
    allowed = SEES_ONLY.get(room, ROOMS[:ROOMS.index(room) + 1])
    for quoted, public in INCLUDE.findall(Path(file).read_text(encoding="utf-8")):
        if room_of(quoted or public) not in allowed:
            yield f"{file} includes {quoted or public}, which {room}/ may not see"


def main(files: list[str]) -> int:
    faults = [fault for file in files for fault in faults_in(file)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
