"""Names as the field writes them: BCH(63,51) for the label "bch [63,51,5]". A user's own label stays as typed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ..results import Curve, code_name

CODES = {
    "bch": "BCH", "reed_solomon": "RS", "grs": "GRS", "reed_muller": "Reed-Muller", "crc": "CRC",
    "quadratic_residue": "QR", "nordstrom_robinson": "Nordstrom-Robinson", "circ": "CIRC", "an": "AN",
    "ldpc": "LDPC", "ldpc_random": "LDPC", "ldpc_5g": "5G LDPC", "ldpc_wifi": "Wi-Fi LDPC", "ldpc_dvbs2": "DVB-S2",
    "ldpc_ccsds": "CCSDS LDPC", "polar_5g": "5G polar", "isbn10": "ISBN-10", "lt": "LT", "raptorq": "RaptorQ",
    "ldpc_beidou": "BeiDou LDPC",
    "turbo_ccsds": "CCSDS turbo",
    "norwegian_id": "Norwegian ID", "mandelbaum_barrows": "Mandelbaum-Barrows", "chen_chien_liu": "Chen-Chien-Liu",
    "u_u_plus_v": "(u|u+v)", "juxtapose": "Juxtaposed", "concatenate": "Concatenated", "harq": "HARQ",
    "nr_transport": "5G",
}
# A code made from one other has that one's name behind these, and its own size.
PREFIXES = {"extend": "e", "shorten": "Shortened ", "puncture": "Punctured ", "dual": "Dual ",
            "rate_match": "Rate-matched ", "interleave": "Interleaved ", "harq": "HARQ of "}
DECODERS = {"ml": "ML", "osd": "OSD", "gmd": "GMD", "chase": "Chase", "sum_product": "sum-product",
            "min_sum": "min-sum", "gallager_b": "Gallager B", "viterbi": "Viterbi", "bcjr": "BCJR", "sc": "SC",
            "scl": "SCL", "grand": "GRAND", "chase_pyndiah": "Chase-Pyndiah", "list": "list decoding"}
CHANNELS = {"bsc": "BSC", "bec": "BEC", "awgn": "AWGN", "qsc": "QSC", "qec": "QEC", "dmc": "DMC", "z": "Z channel",
            "gilbert_elliott": "Gilbert-Elliott", "dfe": "DFE", "isi": "ISI"}
SETTINGS = {"metric=log_map": "log-MAP", "metric=max_log": "max-log",
            "precoding=true": "precoded", "precoding=false": "not precoded"}
MODULATED = ("awgn", "fading")
AXES = {"ebn0_db": r"$E_\mathrm{b}/N_0$ (dB)", "esn0_db": r"$E_\mathrm{s}/N_0$ (dB)"}
JOINTS = {"concatenate": " + ", "product": " × "}
# A linear code's [n,k,d], or another's (n,M,d).
SIZED_CODE = re.compile(r"(\w+) (?:\[(\d+,\d+)(?:,\d+)?\]|(\([\d,]+\)))")
# The attribute that holds a name given with `rename`.
OWN_NAME = "own_name"


def paper_code_name(curve: Curve) -> str:
    """Without the decoder."""
    return str(curve.attributes.get(OWN_NAME, _rewritten(code_name(curve), curve)))


def paper_code_label(curve: Curve) -> str:
    """With the decoder, where the experiment names one."""
    known = curve.attributes
    return str(known.get(OWN_NAME, _rewritten(str(known.get("code_label") or curve.label), curve)))


def channel_parts(curve: Curve) -> list[str]:
    """The channel's name, its modulation, and what else tells it from others."""
    kind = str(curve.attributes.get("channel_type", ""))
    first, *details = str(curve.attributes.get("channel_label", kind)).split(", ")
    units = [] if any(text.startswith("unit=") for text in details) else unit_parts(curve)
    if first != kind:
        return list(dict.fromkeys([first, *details, *units]))
    modulation = modulation_parts(curve)
    return [channel_name(kind), *modulation,
            *(_detail(text) for text in details if not (modulation and text.startswith("modulation="))), *units]


def paper_channel_label(curve: Curve) -> str:
    return ", ".join(channel_parts(curve))


def paper_label(curve: Curve, with_channel: bool = True, titled: Sequence[str] | None = None) -> str:
    """Given the parts of the channel that a title has, it has the others."""
    code_label = curve.attributes.get("code_label")
    if OWN_NAME in curve.attributes:
        return paper_code_label(curve)
    if curve.label == code_label:
        parts = [] if titled is None else [part for part in (*modulation_parts(curve), *unit_parts(curve))
                                           if part in channel_parts(curve)]
    elif curve.label == f"{code_label}, {curve.attributes.get('channel_label')}":
        parts = channel_parts(curve) if with_channel else []
    else:
        return str(curve.label)
    # A code that is defined with a modulation names it too, and once is enough.
    own = paper_code_label(curve).split(", ")
    said = [part for part in modulation_parts(curve) if part in (*parts, *(titled or ()))]
    return ", ".join([own[0], *(part for part in own[1:] if part not in said),
                      *(part for part in parts if part not in (titled or ()))])


def setting_of_axis(x_name: str, value: str) -> str:
    """A place on the x axis, with its unit or else its symbol."""
    value = re.sub("^-", "\N{MINUS SIGN}", value)
    return f"{value} dB" if x_name.endswith("_db") else f"{x_name.rpartition('.')[2]} = {value}"


def channel_name(kind: str) -> str:
    return CHANNELS.get(kind) or sentence_case(kind.replace("_", " "))


def sentence_case(text: str) -> str:
    """A word of one letter is a symbol, and keeps its case."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,}([ -]|$)", text) else text


def modulation_parts(curve: Curve) -> list[str]:
    channel = curve.attributes.get("channel")
    if not isinstance(channel, dict) or channel.get("type") not in MODULATED:
        return []
    if "modulation" in channel or not (points := channel.get("constellation")):  # A code's own points have a name.
        return [str(channel.get("modulation", "bpsk")).upper().replace("QAM", "-QAM")]
    return [f"{len(points)}-point constellation"] if isinstance(points, list) else []


def unit_parts(curve: Curve) -> list[str]:
    """What the channel hits, where that is not the code's symbols and its name does not say so."""
    units = curve.attributes.get("channel_hits")
    return [f"on {units}"] if units and curve.attributes.get("channel_type") not in ("bsc", "bec") else []


def _rewritten(label: str, curve: Curve) -> str:
    code = curve.attributes.get("code")
    name, *details = label.split(", ")
    outer = SIZED_CODE.match(name)
    if not outer or not isinstance(code, dict) or outer[1] != code.get("type"):
        return label
    pieces = [SIZED_CODE.fullmatch(piece) for piece in re.split(" of | and ", name)]
    sized = [piece for piece in pieces if piece]
    short = "".join(_short_name(code, iter(sized))) if len(sized) == len(pieces) else SIZED_CODE.sub(_sized_name, name)
    return ", ".join([short, *map(_detail, details)])


def _short_name(code: dict[str, Any], pieces: Iterator[re.Match[str]]) -> tuple[str, str]:
    """The name and the size. The label lists a code and then each of its parts, in the order of their parameters."""
    piece = next(pieces, None)
    if piece is None:
        return "", ""
    kind, size = piece[1], piece[3] or f"({piece[2]})"
    inside = [part for key, value in code.items() if key != "decoder"
              for part in (value if isinstance(value, list) else [value]) if isinstance(part, dict) and "type" in part]
    parts = [named for part in inside if (named := _short_name(part, pieces))[0]]
    if kind in PREFIXES and len(parts) == 1:
        (name, own_size), prefix = parts[0], PREFIXES[kind]
        if kind == "harq":
            return prefix + name, own_size
        if kind == "extend" and " " in name:
            prefix = "Extended "
        first, space, rest = name.partition(" ")
        name = first.lower() + space + rest if first + space in (*PREFIXES.values(), "Extended ") else name
        return prefix + name, (size if own_size else f" {size}" if kind != "interleave" else "")
    if kind in JOINTS and len(parts) == 2:
        one, other = map("".join, parts)
        return (f"{one}²" if kind == "product" and one == other else one + JOINTS[kind] + other), ""
    name = _sized_name(piece)
    return (name.removesuffix(size), size) if name.endswith(size) else (name, "")


def _sized_name(match: re.Match[str]) -> str:
    kind, linear, other = match.groups()
    if kind == "uncoded" and linear:
        return f"Uncoded (k = {linear.partition(',')[0]})"
    return (CODES.get(kind) or sentence_case(kind.replace("_", " "))) + (other or f"({linear})")


def _detail(text: str) -> str:
    if re.fullmatch(r"modulation=\w+psk", text):
        return text.partition("=")[2].upper()
    return DECODERS.get(text) or SETTINGS.get(text) or re.sub("^mcs=", "MCS ", text).replace("=", " = ", 1)
