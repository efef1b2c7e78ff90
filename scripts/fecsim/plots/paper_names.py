"""Names as the field writes them: BCH(63,51) for the label "bch [63,51,5]". A user's own label stays as typed."""

from __future__ import annotations

import re

from ..results import Curve, code_name

CODES = {
    "bch": "BCH", "reed_solomon": "RS", "grs": "GRS", "reed_muller": "Reed-Muller", "crc": "CRC",
    "quadratic_residue": "QR", "nordstrom_robinson": "Nordstrom-Robinson", "circ": "CIRC", "an": "AN",
    "ldpc": "LDPC", "ldpc_random": "LDPC", "ldpc_5g": "5G LDPC", "ldpc_wifi": "Wi-Fi LDPC", "ldpc_dvbs2": "DVB-S2",
    "ldpc_ccsds": "CCSDS LDPC", "extend": "Extension", "shorten": "Shortening", "puncture": "Puncturing",
    "rate_match": "Rate matching", "concatenate": "Concatenation", "polar_5g": "5G polar",
}
DECODERS = {"ml": "ML", "osd": "OSD", "gmd": "GMD", "chase": "Chase", "sum_product": "sum-product",
            "min_sum": "min-sum", "gallager_b": "Gallager B", "viterbi": "Viterbi", "bcjr": "BCJR", "sc": "SC",
            "scl": "SCL", "grand": "GRAND", "chase_pyndiah": "Chase-Pyndiah"}
CHANNELS = {"bsc": "BSC", "bec": "BEC", "awgn": "AWGN", "qsc": "QSC", "qec": "QEC", "dmc": "DMC", "z": "Z channel",
            "gilbert_elliott": "Gilbert-Elliott", "dfe": "DFE"}
SETTINGS = {"modulation=bpsk": "BPSK", "modulation=qpsk": "QPSK", "modulation=8psk": "8PSK", "modulation=pam4": "PAM4",
            **{f"modulation={size}qam": f"{size}-QAM" for size in (16, 64, 256)},
            "metric=log_map": "log-MAP", "metric=max_log": "max-log",
            "precoding=true": "precoded", "precoding=false": "not precoded"}
AXES = {"ebn0_db": r"$E_\mathrm{b}/N_0$ (dB)", "esn0_db": r"$E_\mathrm{s}/N_0$ (dB)"}
JOINTS = {"concatenate": " + ", "product": " × "}
# A linear code's [n,k,d], or another's (n,M,d).
SIZED_CODE = re.compile(r"(\w+) (?:\[(\d+,\d+)(?:,\d+)?\]|(\([\d,]+\)))")


def paper_code_name(curve: Curve) -> str:
    """Without the decoder."""
    return _rewritten(code_name(curve), curve)


def paper_code_label(curve: Curve) -> str:
    """With the decoder, where the experiment names one."""
    return _rewritten(str(curve.attributes.get("code_label") or curve.label), curve)


def paper_channel_label(curve: Curve) -> str:
    kind = str(curve.attributes.get("channel_type", ""))
    first, *details = str(curve.attributes.get("channel_label", kind)).split(", ")
    return ", ".join([channel_name(kind), *map(_detail, details)] if first == kind else [first, *details])


def paper_label(curve: Curve, with_channel: bool = True) -> str:
    code_label = curve.attributes.get("code_label")
    if curve.label == code_label:
        return paper_code_label(curve)
    if curve.label != f"{code_label}, {curve.attributes.get('channel_label')}":
        return str(curve.label)
    return paper_code_label(curve) + (f", {paper_channel_label(curve)}" if with_channel else "")


def channel_name(kind: str) -> str:
    return CHANNELS.get(kind) or sentence_case(kind.replace("_", " "))


def sentence_case(text: str) -> str:
    """A word of one letter is a symbol, and keeps its case."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,}( |$)", text) else text


def _rewritten(label: str, curve: Curve) -> str:
    code = curve.attributes.get("code")
    name, *details = label.split(", ")
    outer = SIZED_CODE.match(name)
    if not outer or not isinstance(code, dict) or outer[1] != code.get("type"):
        return label
    parts = name.partition(" of ")[2]
    if outer[1] == "interleave" and parts:
        name = f"Interleaved {parts}"
    elif outer[1] in JOINTS and parts and " of " not in parts:
        name = parts.replace(" and ", JOINTS[outer[1]])
    return ", ".join([SIZED_CODE.sub(_sized_name, name), *map(_detail, details)])


def _sized_name(match: re.Match[str]) -> str:
    kind, linear, other = match.groups()
    if kind == "uncoded" and linear:
        return f"Uncoded (k = {linear.partition(',')[0]})"
    return (CODES.get(kind) or sentence_case(kind.replace("_", " "))) + (other or f"({linear})")


def _detail(text: str) -> str:
    return DECODERS.get(text) or SETTINGS.get(text) or text.replace("=", " = ", 1)
