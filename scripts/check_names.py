"""Finds names that the compiler would mix up without a word, in the C++ files given.

The files of a folder are compiled together, so two private functions of one name become overloads of each other. Two
types of one name in different headers may be given each other's inline functions by the linker.
"""
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

PRIVATE_PART = re.compile(r"^namespace \{$.*?^\}  // namespace$", re.MULTILINE | re.DOTALL)
FUNCTION = re.compile(r"^(?!using |class |struct )[\[a-zA-Z][^(=\n]*?[ &*](\w+)\(", re.MULTILINE)
TYPE = re.compile(r"^(?:class|struct|enum class) (\w+) [{:]", re.MULTILINE)
NAMESPACE = re.compile(r"^namespace ([\w:]+) \{", re.MULTILINE)


def folder_of(file: Path) -> Path:
    """The folder that CMake builds as one."""
    depth = file.parts.count("tests") + (2 if {"codes", "sim"} & set(file.parts[:2]) else 1)
    return Path(*file.parts[:depth])


def names_in(file: Path) -> Iterator[str]:
    text = file.read_text(encoding="utf-8")
    if file.suffix == ".hpp":
        namespace = NAMESPACE.search(text)
        yield from (f"the type {namespace[1] if namespace else ''}::{name}" for name in TYPE.findall(text))
    else:
        for part in PRIVATE_PART.findall(text):
            yield from (f"the private function {name} of {folder_of(file)}" for name in FUNCTION.findall(part))


def main(files: list[str]) -> int:
    homes: dict[str, set[str]] = defaultdict(set)
    for file in files:
        for name in names_in(Path(file)):
            homes[name].add(file)
    clashes = {name: found for name, found in homes.items() if len(found) > 1}
    for name, found in clashes.items():
        print(f"{name} is defined in {' and '.join(sorted(found))}; rename one", file=sys.stderr)
    return 1 if clashes else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
