"""Sorts the curves of several files into panels, and gives each its legend text and its look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from ..results import Curve, Results
from .paper_names import OWN_NAME, channel_name, channel_parts, modulation_parts, paper_code_name, paper_label
from .style import Look, nth_look
from .traces import beside_a_trace


@dataclass(frozen=True, eq=False)
class Series:
    """A curve as a figure shows it."""

    curve: Curve
    label: str
    look: Look
    confidence: float | None


@dataclass(frozen=True)
class Panel:
    """The curves that share an x axis."""

    title: str
    x_name: str
    x_label: str
    series: list[Series]


Members = list[tuple[Results, Curve]]


def sort_into_panels(files: Sequence[Results]) -> list[Panel]:
    """One panel for each channel type and swept parameter, in order of appearance. A trace joins its models."""
    curves = [curve for file in files for curve in file]
    joined = {curve for x_name in {_text(curve, "x_name") for curve in curves}
              for curve in beside_a_trace(curve for curve in curves if _text(curve, "x_name") == x_name)}
    groups: dict[tuple[str, str], Members] = {}
    for file in files:
        for curve in file:
            kind = "trace and model" if curve in joined else _text(curve, "channel_type")
            groups.setdefault((kind, _text(curve, "x_name")), []).append((file, curve))

    # A code looks the same in every panel, and in every file unless two files bring it to one panel.
    overlaid = {code for members in groups.values() for code in _codes_in_several_files(members)}
    looks: dict[Hashable, Look] = {}
    panels = []
    for (channel_type, x_name), members in groups.items():
        seen: Counter[Hashable] = Counter()
        series = []
        titled = _shared_channel(members, channel_type)
        labels = _paper_labels(members, titled)
        for file, curve in members:
            identity = (_code(curve), file if _code(curve) in overlaid else None)
            seen[identity] += 1
            look = looks.setdefault((identity, seen[identity]), nth_look(len(looks)))
            series.append(Series(curve, _label(file, curve, members, labels), look, file.attributes.get("confidence")))
        title = ", ".join(titled)
        # A code that is there only with several decoders is named once.
        prefix = f"{paper_code_name(members[0][1])}, "
        if len(series) > 1 and all(each.label.startswith(prefix) for each in series):
            title = prefix + title
            series = [replace(each, label=each.label.removeprefix(prefix)) for each in series]
        panels.append(Panel(title, x_name, _shared(members, "x_label") or x_name, series))
    return panels


def _shared_channel(members: Members, channel_type: str) -> list[str]:
    first, *others = (channel_parts(curve) for _, curve in members)
    shared = [part for part in first if all(part in parts for parts in others)]
    if first[0] in shared:
        return shared
    modulation, *rivals = {tuple(modulation_parts(curve)) for _, curve in members}
    return [channel_name(channel_type), *(() if rivals else modulation)]


def _paper_labels(members: Members, titled: Sequence[str]) -> dict[Curve, str]:
    """What all share of the channel is left to the title. Codes that differ only in distance keep their labels."""
    labels = {curve: paper_label(curve, titled=titled) for _, curve in members}
    uses = Counter((file, labels[curve]) for file, curve in members)
    return {curve: labels[curve] if uses[file, labels[curve]] == 1 or OWN_NAME in curve.attributes else curve.label
            for file, curve in members}


def _label(file: Results, curve: Curve, members: Members, labels: dict[Curve, str]) -> str:
    """The curve's label, with as much of its file's name as tells it from its namesakes."""
    label = labels[curve]
    rivals = [other for other, namesake in members if other is not file and labels[namesake] == label]
    if not rivals or OWN_NAME in curve.attributes:
        return label
    same_name = any(other.path.name == file.path.name for other in rivals)
    return f"{label} ({file.path if same_name else file.path.name})"


def _codes_in_several_files(members: Members) -> list[tuple[str, str]]:
    files_by_code = Counter(code for _, code in {(file, _code(curve)) for file, curve in members})
    return [code for code, files in files_by_code.items() if files > 1]


def _code(curve: Curve) -> tuple[str, str]:
    return _text(curve, "code_label") or _text(curve, "label"), _text(curve, "decoder")


def _shared(members: Members, attribute: str) -> str:
    """The attribute's text if all the curves agree on it, and otherwise nothing."""
    texts = {_text(curve, attribute) for _, curve in members}
    return texts.pop() if len(texts) == 1 else ""


def _text(curve: Curve, attribute: str) -> str:
    return str(curve.attributes.get(attribute, ""))
