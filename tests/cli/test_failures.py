"""--keep-failures: what is stored can be replayed."""
import json

import pytest

from cli_support import HAMMING, bsc


def curve_of(fecsim, name="e.h5"):
    return json.loads(fecsim("show", name, "--json").stdout)["curves"][0]


@pytest.mark.parametrize("code, channel", [
    ({"type": "golay", "extended": True}, bsc(0.1)),
    (HAMMING, {"type": "bec", "p": 0.3}),
    ({"type": "reed_solomon", "n": 15, "k": 11}, {"type": "error_erasure", "p_error": 0.1, "p_erasure": 0.1}),
    ({"type": "hadamard", "n": 16, "decoder": "ml"}, {"type": "awgn", "ebn0_db": 1}),
    ({"type": "interleave", "code": HAMMING, "depth": 3}, bsc(0.1)),
    ({"type": "isbn10"}, {"type": "qsc", "p": 0.1}),
    ({"type": "bch", "n": 31, "t": 2, "method": "stratified"}, bsc(1e-6)),
])
def test_decode_repeats_each_kept_failure(fecsim, code, channel):
    fecsim.run("--keep-failures", "20", codes=[code], channels=[channel])
    curve = curve_of(fecsim)
    kept = curve["failures_kept"]
    assert len(kept["received"]) == 20
    code = json.dumps(curve["code"])
    replayed = fecsim("decode", code, stdin="\n".join(kept["received"]), status=int("failed" in kept["status"]))
    for line, sent, decoded, status in zip(replayed.stdout.splitlines(), kept["sent"], kept["decoded"], kept["status"],
                                           strict=True):
        assert line.split()[1] == decoded
        assert line.startswith("failed") == (status == "failed") and (status == "failed" or decoded != sent)
    assert all(line.startswith("clean") for line in fecsim("decode", code, *kept["sent"]).stdout.splitlines())
    assert f"received  {kept['received'][0]}\n" in fecsim("show", "e.h5", "--failures").stdout


def test_the_failures_kept_are_the_first_whenever_they_are_asked_for(fecsim):
    fecsim.run("--keep-failures", "30", "--threads", "3", channels=[bsc(0.01)], stop={"max_words": 100000})
    expected = fecsim.contents()
    trials = curve_of(fecsim)["failures_kept"]["trial"]
    for count in (1, 30):
        fecsim.run("-o", "short.h5", "--overwrite", channels=[bsc(0.01)], stop={"max_words": trials[count - 1] + 1})
        assert curve_of(fecsim, "short.h5")["word_errors"] == [count]

    for words, keep in ((3000, 2), (9000, 0), (100000, 30), (100000, 0)):
        fecsim.run("-o", "late.h5", "--keep-failures", str(keep), channels=[bsc(0.01)], stop={"max_words": words})
    assert fecsim.contents("late.h5") == expected
    assert "failures_kept" not in fecsim("show", "late.h5", "--csv").stdout


def test_an_example_is_found_by_its_bare_name(fecsim):
    assert "mariner " in fecsim("examples").stdout
    assert "is valid" in fecsim("check", "mariner").stdout
    assert "write just mariner" in fecsim("run", "mariner.json", status=2).stderr
