import json
import re

import pytest
from jsonschema import Draft7Validator

from cli_support import HAMMING, ROOT, bsc

TEXT = (ROOT / "configs" / "schema" / "experiment.schema.json").read_text()
SCHEMA = json.loads(TEXT)
VALIDATOR = Draft7Validator(SCHEMA)
CASCADE = {"type": "cascade", "channels": [bsc([0.1, 0.2]), {"type": "burst", "length": [1, 2]}], "x": "channels[0].p"}


def code(type="hamming", **keys):
    return {"codes": [{**(HAMMING if type == "hamming" else {"type": type}), **keys}]}


def channel(type, **keys):
    return {"channels": [{"type": type, **keys}]}


def swept(start, end, **keys):
    return channel("bsc", p={"from": start, "to": end, **keys})


ACCEPTED = [
    {"$schema": "x", "name": "prøve", "seed": 2**64 - 1, "confidence": 0.5, "method": "exact", "stop": {}},
    {"stop": {"word_errors": 1e3, "bit_errors": 1, "undetected_errors": 1, "relative_width": 2, "min_words": 0,
              "max_words": 2**63 - 1, "max_seconds": 0.5, "until_wer": 1}},
    code(r=[2, 3.0], layout=["systematic", "positional"], label="H", method="stratified", stop={"max_words": 1}),
    code(r={"from": 2, "to": 4}, decoder=["ml", {"type": "bounded", "t": {"from": 0, "to": 1}}]),
    code("golay", extended=[False, True], decoder={"type": "ml"}),
    code("random_linear", n=8, k=2, seed=2**53),
    code("linear", generator=["101", [0, 1, 1]]), code("linear", generator="g.txt"),
    code("cyclic", n=7, generator=[1, 0, 1, 1]), code("cyclic", n=7, generator=1011), code("cyclic", n=7, zeros=1),
    code("an", A=[23, "89"], n=11),
    code("extend", code=["golay", "hamming:r=4", {"type": "dual", "code": {**HAMMING, "r": [3, 4], "label": "H"}}]),
    code("concatenate", outer={"type": "reed_solomon", "n": 15, "k": 11, "decoder": "bounded"}, inner=HAMMING),
    code("juxtapose", codes=[HAMMING, HAMMING]),
    swept(0, 1, step=0.3), swept(1, 0, step=-0.5, scale="linear"), swept(0.1, 1e-4, count=4, scale="log"),
    channel("burst", length={"from": 1, "to": 7, "step": 2}, p=[0.5, 1], x="length", label="B"),
    channel("trace", file=1000100), {"channels": [CASCADE]},
    {"codes": ["golay"], "channels": ["bsc:p=0.1"]}, {"codes": [{"type": "ldpc_wifi", "n": 648, "rate": 0.5}]},
    {"codes": [{"type": "polar", "n": 2, "k": 1, "frozen": [True, False]}]},
]

REFUSED = [
    {"code": []}, {"codes": []}, {"codes": HAMMING}, {"codes": [24]}, {"codes": [{"r": 3}]}, {"channels": []},
    {"seed": -1}, {"seed": 2**64}, {"seed": [1, 2]}, {"confidence": 1}, {"method": "fast"},
    {"name": " "}, {"name": "a\n"}, {"name": "a" * 201},
    {"stop": {"errors": 1}}, {"stop": {"word_errors": 0}}, {"stop": {"max_words": 1.5}}, {"stop": {"until_wer": 2}},
    {"stop": {"max_seconds": 0}}, {"stop": {"max_words": 2**63}},
    code("haming"), code("reed_muller", r=2), code(m=3), code(r=1), code(r=17), code(r=3.5), code(r=True), code(r=None),
    code(r=[]), code(r=[3, 3]), code(r=[3, 17]), code(r=[[3]]), code(r={"from": 3}), code(r={"from": 3, "to": 17}),
    code(r={"from": 3, "to": 4, "step": 0.5}), code(layout="other"), code(layout=["positional"] * 2), code(label=1),
    code(stop={"errors": 1}), code(method="fast"), code(x="r"), code("golay", extended=1),
    code(decoder="best"), code(decoder=[]), code(decoder=[["ml"]]), code(decoder={"t": 1}),
    code(decoder={"type": "ml", "t": 1}), code(decoder=[{"type": "bounded", "t": -1}]),
    code("linear", generator=[]), code("linear", generator=[[1, -1]]), code("linear", generator=[1, 1]),
    code("cyclic", n=7, generator=[0.5]), code("puncture", code="golay", positions=[-1]),
    code("extend", code={**HAMMING, "stop": {}}), code("extend", code={**HAMMING, "method": "exact"}),
    code("extend", code=[{"type": "dual", "code": {**HAMMING, "r": 1}}]), code("extend", code=["golay"] * 2),
    code("juxtapose", codes="golay"), code("random_linear", n=8, k=2, seed=2**53 + 1),
    channel("bsc"), channel("bcs", p=0.1), channel("bsc", p=1.5), channel("bsc", p=[0.1, -0.1]),
    channel("bsc", p=0.1, x="q"), channel("bsc", p=0.1, decoder="ml"), channel("bsc", p=0.1, label=""),
    swept(0, 1), swept(0, 2, count=3), swept(0, 1, step=0), swept(0, 1, count=0), swept(0, 1, step=0.5, count=3),
    swept(0, 1, by=0.5), swept(0, 1, count=3, scale="log"), swept(0.1, 1, step=0.1, scale="log"),
    channel("dmc", matrix=[[2, 0], [0, 1]]), channel("dmc", matrix=[1, 0]),
    channel("markov", transitions=[[1]], p=0.5),
    channel("cascade", channels=[bsc(2)]), channel("cascade", channels=[{**bsc(0.1), "label": "B"}]),
    channel("cascade", channels=[{**bsc(0.1), "x": "p"}]),
]


def errors_in(experiment):
    return [error.message for error in VALIDATOR.iter_errors(experiment)]


def test_the_committed_schema_is_current_and_is_draft_7(fecsim):
    assert fecsim("schema").stdout == TEXT, "run: build/fecsim schema > configs/schema/experiment.schema.json"
    Draft7Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("example", sorted((ROOT / "configs").glob("*.json")), ids=lambda path: path.name)
def test_every_example_satisfies_it(example):
    text = re.sub(r'("(?:\\.|[^"\\])*")|//[^\n]*|/\*.*?\*/', r"\1", example.read_text(), flags=re.DOTALL)
    assert errors_in(json.loads(text)) == []


def test_every_family_is_described_and_its_example_satisfies_it(fecsim):
    sections = fecsim("list", "--markdown").stdout.split("\n## ")[1:]
    codes, decoders, channels = ([json.loads(text) for text in re.findall(r"```json\n(.*)\n", section)]
                                 for section in sections)
    assert errors_in({"codes": [*codes, {**HAMMING, "decoder": decoders}], "channels": channels}) == []
    for noun, section in zip(("code", "decoder", "channel"), sections, strict=True):
        assert SCHEMA["definitions"][f"{noun}_name"]["enum"] == re.findall(r"^### `(.*)`", section, re.MULTILINE)


@pytest.mark.parametrize("settings, status", [(case, 0) for case in ACCEPTED] + [(case, 2) for case in REFUSED],
                         ids=lambda case: json.dumps(case)[:100])
def test_the_schema_and_the_program_agree(fecsim, settings, status):
    (fecsim.folder / "g.txt").write_text("101\n011\n")
    fecsim.write(**settings)
    fecsim("check", "e.json", status=status)
    errors = errors_in(json.loads((fecsim.folder / "e.json").read_text()))
    assert bool(errors) == bool(status), errors


@pytest.mark.parametrize("text, schema", [
    ("3", SCHEMA),
    (json.dumps({"stop": 3}), SCHEMA["definitions"]["stop"]),
], ids=["experiment", "stop"])
def test_the_keys_that_no_family_describes_are_those_that_the_program_names(fecsim, text, schema):
    (fecsim.folder / "e.json").write_text(text)
    listed = fecsim("check", "e.json", status=2).stderr.partition("keys among ")[2].partition(", but")[0]
    assert set(listed.split(", ")) == set(schema["properties"])
