"""List decoding end to end, and the work that decoders count."""
import math

import pytest
from scipy import stats

LISTED = {"type": "reed_solomon", "n": 31, "k": 4, "decoder": {"type": "list", "radius": 18}}


def test_list_decoding_fails_beyond_its_radius_under_each_method(fecsim):
    """Another codeword is within the radius of about one word in 20,000, which these counts cannot see."""
    interleaved = {"type": "interleave", "depth": 2, "code": LISTED}
    stratified = {**LISTED, "method": "stratified", "stop": {"max_words": 16384}}
    fecsim.run(codes=[LISTED, interleaved, stratified], channels=[{"type": "qsc", "p": 0.55}], stop={"max_words": 4096})
    direct, deep, stratified = fecsim.open()["curves"].values()
    beyond = stats.binom.sf(18, 31, 0.55)
    for curve in direct, deep, stratified:
        assert "wer_exact" not in curve
        assert curve["wer"][0] == pytest.approx(beyond, abs=5 * math.sqrt(beyond * (1 - beyond) / 4096))
    assert direct["mean_list_size"][0] == pytest.approx(1 - direct["wer"][0], abs=0.005)


def test_the_mean_list_of_a_random_word_is_the_share_of_space_that_the_balls_cover(fecsim):
    fecsim.run(codes=[{"type": "grs", "q": 7, "n": 7, "k": 2, "decoder": {"type": "list", "radius": 4}}],
               channels=[{"type": "qsc", "p": 6 / 7}], stop={"max_words": 4096})
    (curve,) = fecsim.open()["curves"].values()
    assert "wer_exact" not in curve  # all 7^7 patterns would take a minute
    covered = 7**2 * sum(math.comb(7, e) * 6**e for e in range(5)) / 7**7
    assert curve["mean_list_size"][0] == pytest.approx(covered, abs=5 * math.sqrt(covered / 4096))


def test_the_exact_rate_of_a_tiny_code_at_a_radius_that_covers_all_is_that_of_ml(fecsim):
    fecsim.run(codes=[{"type": "grs", "q": 5, "n": 5, "k": 1, "decoder": [{"type": "list", "radius": 4}, "ml"]}],
               channels=[{"type": "qsc", "p": 0.3}], method="exact")
    listed, nearest = fecsim.open()["curves"].values()
    assert listed["wer"][0] == pytest.approx(nearest["wer"][0], rel=1e-9)


def test_osd_counts_no_more_candidates_than_it_has_patterns_on_any_threads(fecsim):
    experiment = dict(codes=[{"type": "golay", "decoder": {"type": "osd", "order": [0, 1, 2]}}],
                      channels=[{"type": "awgn", "ebn0_db": [-3, 20]}], stop={"max_words": 2000})
    fecsim.run(**experiment)
    with fecsim.open() as file:
        means = [list(curve["mean_candidates"]) for curve in file["curves"].values()]
        most = [max(curve["histograms/candidates/value"]) for curve in file["curves"].values()]
    assert most[:2] == [1, 1 + 12] and 1 + 12 < most[2] <= 1 + 12 + 66
    assert [clean for _, clean in means] == [1, 1, 1]
    fecsim("run", "e.json", "--overwrite", "--threads", "3", "--simd", "portable")
    assert [list(curve["mean_candidates"]) for curve in fecsim.open()["curves"].values()] == means


def test_path_steps_are_the_length_times_the_paths_of_every_try(fecsim):
    decoders = ["sc", {"type": "scl", "list": 4}, {"type": "scl", "list": 4, "adaptive": True}]
    fecsim.run(codes=[{"type": "polar", "n": 64, "k": 24, "crc": "x^8+x^2+x+1", "decoder": decoders}],
               channels=[{"type": "awgn", "ebn0_db": 2}], stop={"max_words": 2000})
    sc, scl, adaptive = fecsim.open()["curves"].values()
    assert (sc["mean_path_steps"][0], scl["mean_path_steps"][0]) == (64, 4 * 64)
    assert adaptive["state/sum_of_path_steps"][0] == 64 * (2000 + 4 * sc["failures"][0]) > 64 * 2000
