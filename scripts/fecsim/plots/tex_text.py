"""Text as TeX that pdflatex compiles with no further package, whatever characters it has."""

from __future__ import annotations

import re
import unicodedata

from matplotlib._mathtext_data import tex2uni

ESCAPES = {**{sign: "\\" + sign for sign in "&%$#_{}"}, "\\": r"\textbackslash{}", "~": r"\textasciitilde{}",
           "^": r"\textasciicircum{}", "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
# TeX has no names for these, since ASCII has their shapes.
LOOK_ALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο⁄", "ABEZHIKMNOPTXo/"))
SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
# Names in Matplotlib's table that LaTeX has only for text, or defines as an error.
NO_SYMBOLS = ("text", "guil", "lq", "rq", "mho", "leadsto", "sqsubset", "sqsupset", "Join")

# Only the document knows which symbols its packages and fonts have. These set a symbol by its name, or a character as
# typed, and their second argument where it is lacking.
MACROS = r"""\protected\def\fecsimsymbol#1#2{\ifcsname#1\endcsname\ensuremath{\csname#1\endcsname}\else#2\fi}%
\protected\def\fecsimletter#1#2{\ifnum0\ifdefined\Umathchar1\fi\ifcsname u8:\detokenize{#1}\endcsname1\fi>0
  \mbox{\def\TextSymbolUnavailable##1{\ifx##1\k\else#2\fi}#1}\else\mbox{#2}\fi}%"""


def tex_text(text: str, with_mathematics: bool) -> str:
    """Only what was asked to be mathematics is left to TeX."""
    text = unicodedata.normalize("NFC", text)
    pieces = re.split(r"(\$[^$]+\$)", text) if with_mathematics else [text]
    return "".join(_mathematics(piece) if index % 2 else _literal(piece) for index, piece in enumerate(pieces))


def _mathematics(text: str) -> str:
    return "".join(letter if letter.isascii() else "{" + _character(letter) + "}" for letter in text)


def _literal(text: str) -> str:
    return "".join(map(_character, text))


def _character(letter: str) -> str:
    if not letter.isprintable():
        return " " if letter.isspace() else ""
    if letter.isascii() or letter in LOOK_ALIKES:
        return {**ESCAPES, **LOOK_ALIKES}.get(letter, letter)
    if letter == "\N{MINUS SIGN}":
        return r"\ensuremath{-}"
    # Without its accent or style. A stroke through a symbol would change its meaning, and is not dropped.
    plain = "".join(part for part in unicodedata.normalize("NFKD", letter) if unicodedata.combining(part) < 2)
    if script := SCRIPTS.get(unicodedata.decomposition(letter).partition(" ")[0]):
        return f"{script}{{{_literal(plain)}}}"
    stand_in = f"[U+{ord(letter):04X}]" if plain == letter else _literal(plain)
    code = rf"\fecsimletter{{{letter}}}{{{stand_in}}}"
    # Matplotlib's table also has accents and Latin letters, which are no mathematics.
    if not unicodedata.name(letter, "").startswith(("LATIN", "COMBINING", "MODIFIER")):
        for name in sorted(name for name, number in tex2uni.items() if number == ord(letter)):
            code = code if name.startswith(NO_SYMBOLS) else rf"\fecsimsymbol{{{name}}}{{{code}}}"
    return code
