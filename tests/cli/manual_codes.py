"""Reads the codes that the README, docs/ and configs/ name."""
import itertools
import json
import re
import shlex

from cli_support import ROOT

PAGES = {path.name: path.read_text() for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
PROSE = [page for page in PAGES if page != "catalogue.md"]
CONFIGS = sorted(path.stem for path in (ROOT / "configs").glob("*.json"))
NOT_OF_THE_CODE = ("decoder", "passes", "label", "method", "stop", "channels")
LISTS = ("generators", "puncture", "generator", "parity_check", "base", "points", "weights", "words", "codes",
         "protograph", "punctured")


def section(page, heading):
    return re.split(r"^#+ ", re.split(rf"^#+ {heading}\n", PAGES[page], flags=re.M)[1], flags=re.M)[0]


def table_rows(text):
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line.startswith("|")]
    return rows[2:]


def without_comments(text):
    return re.sub(r"//.*", "", text)


def swept(code):
    """The codes that an entry of an experiment stands for, without their decoders."""
    if not isinstance(code, dict):
        return [code]
    if "from" in code:
        return [code["from"], code["to"]]  # the ends stand for a range
    choices = {key: [one for each in (value if isinstance(value, list) and key not in LISTS else [value])
                     for one in swept(each)]
               for key, value in code.items() if key not in NOT_OF_THE_CODE}
    return [dict(zip(choices, values)) for values in itertools.product(*choices.values())]


def distinct(codes):
    return [code for i, code in enumerate(codes) if code not in codes[:i]]


def config_codes(name):
    experiment = json.loads(without_comments((ROOT / "configs" / f"{name}.json").read_text()))
    return distinct([code for entry in experiment["codes"] for code in swept(entry)])


def catalogue_examples():
    codes = PAGES["catalogue.md"].split("\n## Decoders")[0]
    return {code["type"]: code for code in map(json.loads, re.findall(r"```json\n(.*?)```", codes, re.S))}


FAMILIES = catalogue_examples()


def json_codes(page):
    """The objects of a page whose type is a code, in order. Those nested in one are part of it."""
    text, codes, end = without_comments(PAGES[page]), [], 0
    for start in re.finditer(r'\{\s*"type": "(\w+)"', text):
        if start[1] in FAMILIES and start.start() >= end:
            code, end = json.JSONDecoder().raw_decode(text, start.start())
            codes += swept(code)
    return distinct(codes)


def members_spelt_out(page):
    """With each family that is given to `plot --codes` replaced by its members."""
    return re.sub(r"--codes '(\S*)\[(\S*)]'", lambda sweep: " ".join(sweep[1] + each for each in sweep[2].split(",")),
                  PAGES[page])


def short_forms():
    """Such as bch:n=255,t=18, without their decoders."""
    form = re.compile(rf"(?<![\w=:\"])(?:{'|'.join(FAMILIES)}):\w[^\s`'|]*|(?<=[( ]\")\w+:\w+=[^\s\"]*")
    found = {re.sub(r"[,:]decoder=\w*", "", text) for page in PROSE for text in form.findall(members_spelt_out(page))}
    return sorted(text for text in found if text.partition(":")[0] in FAMILIES)


def transcripts():
    """The arguments, standard input and printed output of each command on words that is shown with its output."""
    shown = re.compile(r"^\$ (?:printf (\S+) \| )?fecsim ((?:encode|decode|checksum) .*)\n((?:[^$`].*\n)+)", re.M)
    return [(shlex.split(command), stdin, output)
            for content in PAGES.values() for stdin, command, output in shown.findall(content)]
