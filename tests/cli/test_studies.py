"""Paired comparisons, changing grids, sums of seeds, and reading a few curves."""
import csv
import io
import json

import pytest
from scipy import stats

from cli_support import HAMMING, bsc

GOLAY = {"type": "golay", "extended": True, "decoder": ["bounded", "ml"]}


def test_a_paired_difference_agrees_with_the_counts_and_the_formula_and_is_narrower(fecsim):
    fecsim.run(codes=[GOLAY], channels=[bsc(0.06)], stop={"max_words": 30000}, confidence=0.9999994)
    bounded, ml = fecsim.counts()
    for rate, counted, chances in (("wer", "word_errors", 1), ("ber", "bit_errors", 12)):
        pair, = json.loads(fecsim("compare", "e.h5", "--json", "--rate", rate).stdout)["pairs"]
        point, = pair["points"]
        assert point["only_b"] - point["only_a"] == ml[counted][0] - bounded[counted][0]
        assert point["rate_a"] == pytest.approx(bounded[counted][0] / 30000 / chances)
    point, = json.loads(fecsim("compare", "e.h5", "--json", "--threads", "3").stdout)["pairs"][0]["points"]
    # At four errors ml picks one of six nearest words, and bounded fails.
    assert point["only_b"] == 0 and point["low"] < -stats.binom.pmf(4, 24, 0.06) / 6 < point["high"] < 0
    apart = 5 * ((point["rate_a"] + point["rate_b"]) / 30000)**0.5
    assert point["high"] - point["low"] < apart
    assert fecsim("compare", "e.h5", "--curves", "1,0").stdout.splitlines()[-1].endswith("A")


def test_decoders_that_never_differ_get_an_interval_round_zero(fecsim):
    fecsim.run(codes=[{**HAMMING, "decoder": ["bounded", "ml"]}])
    point, = json.loads(fecsim("compare", "e.h5", "--json", "--words", "1000").stdout)["pairs"][0]["points"]
    assert point["words"] == 1000 and -0.004 < point["low"] < point["difference"] == 0 < point["high"] < 0.004


def compared(fecsim, file, *options):
    pair, = json.loads(fecsim("compare", file, "--json", *options).stdout)["pairs"]
    return pair["points"]


def require_counted_words(fecsim, file):
    """Both curves ran the same words, so the comparison must find each one's errors."""
    curves = fecsim.counts(file)
    for rate, counted, chances in (("wer", "word_errors", 1), ("ber", "bit_errors", 12)):
        points = compared(fecsim, file, "--rate", rate)
        for curve, name in zip(curves, ("rate_a", "rate_b")):
            assert [point["words"] for point in points] == curve["words"]
            assert [round(point[name] * point["words"] * chances) for point in points] == curve[counted]


def test_shards_and_their_sums_are_compared_on_the_words_that_they_counted(fecsim):
    # Each part has a rule of its own, so nothing but the sum's record can say where it ended.
    parts = {"a": ("7", "0/3", 4000), "b": ("7", "2/3", 10000), "c": ("7", "1/3", 700), "d": ("8", "1/2", 3000)}
    for name, (seed, shard, words) in parts.items():
        fecsim.run("--seed", seed, "--shard", shard, "-o", f"{name}.h5", codes=[GOLAY], channels=[bsc([0.06, 0.1])],
                   stop={"max_words": words})
    for name, *files in ("eab", "fce", "gdf"):
        fecsim("merge", *(f"{file}.h5" for file in files), "-o", f"{name}.h5")
    for name in "bdefg":
        require_counted_words(fecsim, f"{name}.h5")


def test_curves_that_stopped_apart_are_compared_on_the_words_of_each_shard_that_both_ran(fecsim):
    files = [f"{shard}.h5" for shard in range(3)]
    for shard, file in enumerate(files):
        fecsim.run("--shard", f"{shard}/3", "-o", file, codes=[GOLAY], channels=[bsc(0.04)], stop={"word_errors": 900})
    fecsim("merge", *files, "-o", "sum.h5")
    bounded, ml = fecsim.counts("sum.h5")
    total, = compared(fecsim, "sum.h5")
    assert total["words"] == bounded["words"][0] < ml["words"][0]
    for count in ("words", "only_a", "only_b"):
        assert total[count] == sum(compared(fecsim, file)[0][count] for file in files)


def test_words_that_a_file_does_not_place_are_not_passed_off_as_its_own(fecsim):
    settings = {"codes": [GOLAY], "channels": [bsc(0.06)]}
    for shard in "01":
        fecsim.run("--shard", f"{shard}/2", "-o", f"{shard}.h5", stop={"max_words": 600}, **settings)
    for name in ("continued.h5", "unrecorded.h5", "damaged.h5"):
        fecsim("merge", "0.h5", "1.h5", "-o", name)
    fecsim.run("-o", "continued.h5", stop={"max_words": 2000}, **settings)
    with fecsim.open("r+", "unrecorded.h5") as file:
        del file["curves/000/state/parts"]
    with fecsim.open("r+", "damaged.h5") as file:
        file["curves/000/state/parts/point"][0] = 5
    with fecsim.open("r+", "1.h5") as file:
        file["curves/000/word_errors"][0] += 1
    for name, cause in (("continued.h5", "continued after a merge"), ("unrecorded.h5", "merge the original parts"),
                        ("damaged.h5", "damaged"), ("1.h5", "altered")):
        assert cause in fecsim("compare", name, status=2).stderr
        assert compared(fecsim, name, "--words", "1001")[0]["words"] == 1001


def test_curves_on_other_noise_are_not_compared(fecsim):
    fecsim.run(codes=[GOLAY, HAMMING], channels=[{"type": "awgn", "ebn0_db": 3}], stop={"max_words": 512})
    assert "same noise" in fecsim("compare", "e.h5", status=2).stderr


def test_a_list_may_mix_numbers_and_ranges(fecsim):
    fecsim.run(codes=[{"type": "hamming", "r": [2, {"from": 4, "to": 5}]}], stop={"max_words": 10},
               channels=[bsc([0.005, {"from": 0.01, "to": 0.03, "step": 0.01}, {"from": 0.03, "to": 0.3, "count": 2}])])
    assert [curve["x"] for curve in fecsim.counts()] == [[0.005, 0.01, 0.02, 0.03, 0.3]] * 3
    assert "p[1].to" in fecsim.run(status=2, channels=[bsc([0.1, {"from": 0.2, "to": 2, "step": 1}])]).stderr


@pytest.mark.parametrize("channel", [
    bsc, lambda values: {"type": "cascade", "channels": [{"type": "bec", "p": 0.01}, bsc(values)]},
    lambda values: {"type": "gilbert_elliott", "mean_p": values, "mean_burst": [4, 8], "p_good": 0, "p_bad": 0.5,
                    "x": "mean_p"}])
def test_a_new_grid_keeps_the_points_already_run(fecsim, channel):
    fecsim.run(channels=[channel([0.02, 0.03, 0.04, 0.06])])
    whole = fecsim.contents()
    fecsim.run("--overwrite", channels=[channel([0.02, 0.04])])
    with fecsim.open() as file:
        seconds = file["curves/000/seconds"][:].tolist()
    assert "stay" in fecsim.run(channels=[channel({"from": 0.03, "to": 0.06, "step": 0.03})]).stderr
    assert fecsim.contents() == whole
    with fecsim.open() as file:
        assert file["curves/000/seconds"][::2].tolist() == seconds
    assert "already finished" in fecsim("run", "e.json").stderr


def test_seeds_add_up_and_no_trial_counts_twice(fecsim):
    fecsim.write()
    for seed in "123":
        fecsim("run", "e.json", "--seed", seed, "-o", f"{seed}.h5")
    fecsim("run", "e.json", "--seed", "2", "--shard", "0/2", "-o", "half.h5")
    fecsim("merge", "1.h5", "2.h5", "-o", "12.h5")
    fecsim("merge", "3.h5", "12.h5", "-o", "123.h5")
    total, = fecsim.counts("123.h5")
    assert total["words"] == [60000]
    assert total["bit_errors"][0] == sum(fecsim.counts(f"{seed}.h5")[0]["bit_errors"][0] for seed in "123")
    for other in ("1.h5", "12.h5", "half.h5"):
        assert "trials in common" in fecsim("merge", "123.h5", other, "-o", "bad.h5", status=2).stderr
    assert "several seeds" in fecsim("run", "e.json", "--seed", "1", "-o", "12.h5", status=2).stderr


def test_a_trace_is_not_counted_again_under_another_seed(fecsim):
    (fecsim.folder / "t.txt").write_text("0000011" * 20)
    fecsim.write(channels=[{"type": "trace", "file": "t.txt"}], stop={"max_words": 20})
    for seed in "12":
        fecsim("run", "e.json", "--seed", seed, "-o", f"{seed}.h5")
    assert "count twice" in fecsim("merge", "1.h5", "2.h5", "-o", "12.h5", status=2).stderr


def test_show_gives_chosen_curves_with_their_parameters(fecsim):
    fecsim.run(codes=[{"type": "interleave", "code": HAMMING, "depth": [1, 4], "decoder": ["bounded", "ml"]}],
               channels=[bsc([0.1, 0.2])], stop={"max_words": 100})
    rows = list(csv.DictReader(io.StringIO(fecsim("show", "e.h5", "--csv").stdout)))
    assert [rows[5][name] for name in ("code.depth", "code.code.r", "decoder.type", "channel.p")] == [
        "4", "3", "bounded", "0.2"]
    chosen = fecsim("show", "e.h5", "--csv", "--curves", f"{rows[6]['label']},1", "--curves", "0").stdout
    assert [row["curve"] for row in csv.DictReader(io.StringIO(chosen))] == list("331100")
    assert "no number below 4" in fecsim("show", "e.h5", "--curves", "4", status=2).stderr
