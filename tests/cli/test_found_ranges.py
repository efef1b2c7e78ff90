"""A code's own channels, and sweeps that find their range."""
import json
import math

import pytest
from jsonschema import Draft7Validator

from cli_support import HAMMING, bsc

GOLAY = {"type": "golay"}
ERRORS = {"word_errors": 200}


def awgn(sweep):
    return {"type": "awgn", "ebn0_db": sweep}


def curves(fecsim, name="e.h5"):
    return json.loads(fecsim("show", name, "--json").stdout)["curves"]


def beyond(n, t, p):
    return sum(math.comb(n, i) * p**i * (1 - p)**(n - i) for i in range(t + 1, n + 1))


def test_a_code_s_own_channels_replace_the_list_and_name_its_curves(fecsim):
    fecsim.run(codes=[GOLAY, {**GOLAY, "channels": [awgn([3, 4])]}, HAMMING], channels=[bsc(0.01)])
    assert [(curve["label"], curve["x"]) for curve in curves(fecsim)] == [
        ("golay [23,12,7], bsc", [0.01]), ("golay [23,12,7], awgn", [3, 4]), ("hamming [7,4,3], bsc", [0.01])]


def test_a_new_grid_keeps_the_old_points_of_that_code_alone(fecsim):
    for values in ([0.1, 0.2], [0.3]):
        codes = [{**GOLAY, "channels": [bsc([0.01, 0.02])]}, {**HAMMING, "channels": [bsc(values)]}]
        (fecsim.folder / "e.json").write_text(json.dumps({"codes": codes, "stop": ERRORS | {"max_words": 512}}))
        fecsim("run", "e.json")
    assert [(curve["label"], curve["x"]) for curve in curves(fecsim)] == [
        ("golay [23,12,7]", [0.01, 0.02]), ("hamming [7,4,3]", [0.1, 0.2, 0.3])]


@pytest.mark.parametrize("method, lower", [("exact", 1e-15), ("stratified", 1e-9), ("direct", 1e-3)])
def test_the_range_is_that_of_the_binomial_formula(fecsim, method, lower):
    channel = bsc({"per_decade": 2, "wer": [0.3, lower]})
    fecsim.run(codes=[GOLAY, HAMMING], channels=[channel], method=method, stop=ERRORS)
    for curve, (n, t) in zip(curves(fecsim), [(23, 3), (7, 1)], strict=True):
        grid = [10**(i / 2) for i in range(-40, 0)]
        first = max(p for p in grid if beyond(n, t, p) < lower)
        last = min(p for p in grid if beyond(n, t, p) >= 0.3)
        assert curve["x"] == pytest.approx([p for p in grid if first <= p <= last], rel=1e-10)


def test_points_have_the_counts_of_a_written_range_on_any_threads(fecsim):
    codes = [GOLAY, HAMMING]
    fecsim.run("--threads", "1", codes=codes, channels=[bsc({"step": 0.01, "wer": [0.5, 1e-2]})], stop=ERRORS)
    fecsim("run", "e.json", "--threads", "2", "-o", "two.h5")
    assert fecsim.contents() == fecsim.contents("two.h5")
    fecsim.run("-o", "written.h5", codes=codes, channels=[bsc({"from": 0.01, "to": 0.3, "step": 0.01})], stop=ERRORS)
    for found, written in zip(curves(fecsim), curves(fecsim, "written.h5"), strict=True):
        assert found["wer"][-1] >= 0.5 > found["wer"][-2] and found["wer"][1] >= 1e-2 > found["wer"][0]
        start = written["x"].index(found["x"][0])
        for name in ("x", "words", "word_errors", "bit_errors"):
            assert found[name][1:] == written[name][start + 1:start + len(found["x"])]


def test_decoders_are_compared_where_their_ranges_overlap(fecsim):
    fecsim.run(codes=[{**GOLAY, "decoder": {"type": "bounded", "t": [2, 3]}}], channels=[bsc({"per_decade": 5})],
               stop=ERRORS)
    weak, strong = curves(fecsim)
    points = json.loads(fecsim("compare", "e.h5", "--json").stdout)["pairs"][0]["points"]
    assert weak["x"] != strong["x"]
    assert [point["x"] for point in points] == sorted({*weak["x"]} & {*strong["x"]})
    assert all(point["only_b"] == 0 < point["only_a"] for point in points)


def test_a_lower_rate_later_ends_on_the_counts_of_one_run(fecsim):
    fecsim.run(channels=[awgn({"step": 1, "wer": [0.5, 1e-2]})], stop=ERRORS)
    assert "finding" in fecsim.run(channels=[awgn({"step": 1, "wer": [0.5, 1e-4]})], stop=ERRORS).stderr
    assert "finding" not in fecsim("run", "e.json").stderr
    fecsim("run", "e.json", "-o", "once.h5")
    assert fecsim.counts() == fecsim.counts("once.h5")


def test_shards_agree_on_their_points_and_seeds_join_theirs(fecsim):
    fecsim.run(channels=[bsc({"step": 0.005, "wer": [0.2, 0.1]})], stop=ERRORS)
    for shard in range(2):
        fecsim("run", "e.json", "--shard", f"{shard}/2")
        assert curves(fecsim, f"e.{shard}-of-2.h5")[0]["x"] == curves(fecsim)[0]["x"]
    fecsim("merge", "e.0-of-2.h5", "e.1-of-2.h5", "-o", "shards.h5")
    assert all(curves(fecsim, "shards.h5")[0]["stop_reason"])

    fecsim.run("--seed", "8", "-o", "other.h5", channels=[bsc({"step": 0.005, "wer": [0.3, 0.15]})], stop=ERRORS)
    fecsim("merge", "e.h5", "other.h5", "-o", "sum.h5")
    one, other, both = ({x: words for x, words in zip(curve["x"], curve["words"])}
                        for name in ("e.h5", "other.h5", "sum.h5") for curve in curves(fecsim, name))
    assert both == {x: one.get(x, 0) + other.get(x, 0) for x in {*one, *other}}


def test_a_curve_that_levels_off_ends_there_and_says_so(fecsim):
    channel = {"type": "cascade", "channels": [bsc(0.01), bsc({"per_decade": 4, "wer": [0.9, 1e-6]})]}
    codes = ["uncoded:k=1"]
    told = fecsim.run(codes=codes, channels=[channel], stop=ERRORS).stderr
    assert "not seen below 1e-06" in told and 0.002 < curves(fecsim)[0]["x"][0] < 0.02
    told = fecsim.run("--overwrite", codes=codes, channels=[awgn({"step": 1})], method="exact").stderr
    wer = curves(fecsim)[0]["wer"]
    assert "levels off below 0.5" in told and wer[0] > 0.449 > wer[1]


def test_a_point_with_no_errors_ends(fecsim):
    fecsim.run(codes=[GOLAY], channels=[awgn({"step": 20, "wer": [0.2, 1e-2]})], stop=ERRORS)
    assert curves(fecsim)[0]["stop_reason"] == ["word_errors", "below_range"]
    fecsim.run("--overwrite", codes=[GOLAY], channels=[{"type": "fixed_weight", "errors": {"step": 1}}], stop=ERRORS)
    assert curves(fecsim)[0]["x"] == [3, 4]


def test_with_retransmissions_it_runs_until_the_first_nearly_always_succeeds(fecsim):
    code = {"type": "harq", "code": "crc:model=CRC-16/KERMIT,k=84", "combine": False}
    fecsim.run(codes=[code], channels=[bsc({"per_decade": 1, "wer": [0.5, 0.03]})], stop={"max_words": 4096})
    # The first try fails with 1 - (1 - p)^100, and all four with the fourth power of that.
    assert curves(fecsim)[0]["x"] == [1e-4, 1e-3, 1e-2, 1e-1]


@pytest.mark.parametrize("settings, message", [
    ({"channels": [bsc({"step": 0.01, "ber": [1e-4, 0.1]})]}, "range to be found: p in steps of 0.01"),
    ({"channels": [{"type": "burst", "length": {}, "p": [0.5, 1]}]}, "2 curves, 2 ranges to be found"),
    ({"codes": [{**GOLAY, "channels": [bsc(2)]}]}, "codes[0].channels[0].p"),
    ({"codes": [{"type": "extend", "code": {**GOLAY, "channels": [bsc(0.1)]}}]}, "codes[0].code"),
    ({"codes": [{"type": "hamming", "r": {"step": 1}}]}, '"from" is missing'),
    ({"channels": [bsc({"wer": [0.5, 0.1]})]}, '"step" or "per_decade"'),
    ({"channels": [bsc({"step": 0.1, "wer": [0.5, 0]})]}, "p.wer: [0.5,0] is out of range"),
    ({"channels": [bsc({"step": 0.1, "from": 0, "to": 1, "wer": [0.5, 0.1]})]}, 'has no "from" or "to"'),
    ({"channels": [{"type": "burst", "length": {"per_decade": 2}}]}, "fractions"),
    ({"found": [3]}, "found[0]"),
])
def test_check_and_the_schema_agree(fecsim, settings, message):
    fecsim.write(**settings)
    is_valid = "to be found" in message
    done = fecsim("check", "e.json", status=0 if is_valid else 2)
    assert message in done.stdout + done.stderr
    validator = Draft7Validator(json.loads(fecsim("schema").stdout))
    assert validator.is_valid(json.loads((fecsim.folder / "e.json").read_text())) == is_valid
