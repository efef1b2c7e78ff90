"""Codes that differ only in size form a family, which a diagram draws as one line with one name."""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, TypeVar

from ..experiment_json import Spec, spec_text
from ..parameters import Value, parameters_of
from ..results import Curve
from ..simulator import STANDARD_INPUT, ask
from .paper_names import paper_code_name

SIZES = re.compile(r" ?[(\[](\d+(?:,\d+)+|k = \d+)[)\]]")
# The order of a Reed-Muller code and the errors that a BCH code corrects say which family of them is meant.
NAMING_PARAMETERS = ("r", "t")
LISTED_CHARACTERS = 100

Item = TypeVar("Item")
Strand = list[Curve]
IsStrand = Callable[[Strand], bool]


@dataclass(frozen=True)
class Family:
    """A sweep of two parameters has several strands, between which the line breaks."""

    name: str
    strands: list[Strand]
    remark: str = ""  # follows the name in a legend

    @property
    def members(self) -> list[Curve]:
        return [curve for strand in self.strands for curve in strand]


def members_of(code: Spec) -> list[Curve]:
    """The codes of a sweep, as curves with no points."""
    text = spec_text(code, "code")
    # A matrix may be too long for a command line.
    answer, _ = ask("for-python", "members", STANDARD_INPUT if text.startswith("{") else text, text=text)
    if missing := answer["passed_over"]:
        warnings.warn(f"passed over {len(missing)} of the {len(missing) + len(answer['members'])} codes of "
                      f"{text[:80]}, which do not exist ({missing[0]})", stacklevel=2)
    return [Curve(attributes, {}) for attributes in answer["members"]]


def swept_family(members: Sequence[Curve], is_strand: IsStrand) -> Family:
    strands = [strand for kind in grouped(members, _kind) for strand in _strands(kind, is_strand)]
    return Family(_shared_name({curve: paper_code_name(curve) for curve in members}), strands)


def families_among(names: Mapping[Curve, str], is_strand: IsStrand,
                   also_alike: Callable[[Curve], Hashable] = lambda curve: None) -> list[Family]:
    """Of curves that come with these names. Each strand is a family of its own."""
    kinds = grouped(names, lambda curve: (_stem(names[curve]), _kind(curve), also_alike(curve)))
    return [Family(_shared_name({curve: names[curve] for curve in strand}), [strand])
            for kind in kinds for strand in _strands(kind, is_strand)]


def told_apart(families: Sequence[Family]) -> list[Family]:
    """Namesakes get the first parameter that is steady in each and differs between them, or else a number."""
    names = {id(family): family.name for family in families}
    for namesakes in grouped([family for family in families if len(family.members) > 1], lambda family: family.name):
        steady = [_steady(family.members) for family in namesakes]
        key = next((key for key in steady[0] if len({each.get(key) for each in steady}) == len(steady)), "")
        for number, (family, settings) in enumerate(zip(namesakes, steady) if len(namesakes) > 1 else (), 1):
            names[id(family)] += _setting_text(key, settings.get(key)) if key else f" #{number}"
    return [Family(names[id(family)], family.strands) for family in families]


def listed(names: Iterable[str]) -> str:
    """The first few, for a note."""
    distinct = list(dict.fromkeys(names))
    count = max(1, sum(end <= LISTED_CHARACTERS for end in accumulate(map(len, distinct))))
    return "; ".join(distinct[:count]) + (f"; and {len(distinct) - count} more" if len(distinct) > count else "")


def code_itself(curve: Curve) -> str:
    """Its JSON, without all that says how it is decoded."""
    def stripped(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: stripped(item) for key, item in value.items() if key not in ("decoder", "passes")}
        return [stripped(item) for item in value] if isinstance(value, list) else value

    return json.dumps(stripped(curve.attributes.get("code")))


def is_of_decoding(parameter: str) -> bool:
    return "decoder" in parameter.split(".") or parameter == "code.passes"


def grouped(items: Iterable[Item], key: Callable[[Item], object]) -> list[list[Item]]:
    """In order of appearance."""
    groups: dict[object, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def _settings(curve: Curve) -> dict[str, Value]:
    own = {key: value for key, value in parameters_of(curve.attributes).items()
           if key.startswith("code.") and not is_of_decoding(key)}
    return {**own, "n": curve.n, "k": curve.k}


def _steady(curves: Sequence[Curve]) -> dict[str, Value]:
    first, *others = map(_settings, curves)
    return {key: value for key, value in first.items() if all(other.get(key) == value for other in others)}


def _setting_text(key: str, value: Value | None) -> str:
    name = key.rpartition(".")[2]
    return "" if value is None or value is False else f", {name}" if value is True else f", {name} = {value}"


def _kind(curve: Curve) -> Hashable:
    """Its flags and named choices. Other text, such as a polynomial, changes with the size."""
    return tuple((key, value) for key, value in _settings(curve).items()
                 if isinstance(value, bool) or (isinstance(value, str) and re.fullmatch(r"[a-z_]{2}\w*", value)))


def _strands(curves: Sequence[Curve], is_strand: IsStrand) -> list[Strand]:
    """The fewest that holding one parameter steady gives, each in order of length and rate."""
    ordered = sorted(curves, key=lambda curve: (curve.n, curve.rate))
    settings = {curve: _settings(curve) for curve in ordered}
    splits = [[ordered], *(grouped(ordered, lambda curve: settings[curve].get(key)) for key in settings[ordered[0]])]
    return min((split for split in splits if all(map(is_strand, split))), key=len,
               default=[[curve] for curve in ordered])


def _stem(name: str) -> str:
    return SIZES.sub("", name.split(", ")[0])


def _shared_name(names: Mapping[Curve, str]) -> str:
    """BCH(255,k) for codes of one length, and BCH for those of several. Details stay if all have them."""
    heads, details = zip(*((head, rest) for head, *rest in (name.split(", ") for name in names.values())))
    head = heads[0]
    if len(set(heads)) > 1:
        head = " / ".join(dict.fromkeys(map(_stem, heads)))
        first = next(iter(names))
        for size, pattern in (("n", f"({first.n},k)"), ("k", f"(n,{first.k})")):
            is_steady = len({curve.attributes[size] for curve in names}) == 1
            if is_steady and heads[0] == f"{head}({first.n},{first.k})":
                head += pattern
                break
        else:
            head += "".join(_setting_text(key, value) for key, value in _steady(list(names)).items()
                            if key.rpartition(".")[2] in NAMING_PARAMETERS)
    return ", ".join([head, *(detail for detail in details[0] if all(detail in each for each in details))])
