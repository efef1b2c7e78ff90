import json
import math

import pytest
from scipy.optimize import brentq
from scipy.stats import binom, norm

from cli_support import HAMMING, bsc

BCH = {"type": "bch", "n": 63, "t": 5, "method": "stratified"}


def test_stratified_rates_reach_1e_30_keep_their_strata_and_continue(fecsim):
    fecsim.run(codes=[BCH], channels=[bsc([1e-7, 0.01])], stop={"relative_width": 0.1})
    with fecsim.open() as file:
        first = file["curves/000/state/strata/trials"][:].sum()
    fecsim.run(codes=[BCH], channels=[bsc([0.02, 0.01, 1e-7])], stop={"relative_width": 0.002})
    with fecsim.open() as file:
        curve = file["curves/000"]
        assert "word_errors" not in curve and curve["state/strata/trials"][:].sum() > first
        assert curve["state/strata/errors"][:].min() == 6
        for p, low, high in zip(curve["x"], curve["wer_lo"], curve["wer_hi"]):
            assert low <= binom.sf(5, 63, p) <= high <= 1.0021 * low
        before = curve["wer_lo"][:].tolist()
    assert "already finished" in fecsim("run", "e.json").stderr
    with fecsim.open() as file:
        assert file["curves/000/wer_lo"][:].tolist() == before


def test_a_wide_interval_names_its_stratum(fecsim):
    product = {"type": "product", "rows": "hamming:r=6", "columns": "hamming:r=6", "method": "stratified"}
    done = fecsim.run(codes=[product], channels=[bsc(1e-6)], stop={"max_words": 2000})
    assert "stratum of 4 errors: 0 failed of" in done.stdout


def test_show_at_finds_the_crossing_and_the_coding_gain_and_never_extrapolates(fecsim):
    fecsim.run(codes=[{**HAMMING, "method": "exact"}], channels=[bsc([1e-4, 1e-3, 1e-2, 0.1])])
    (curve,) = json.loads(fecsim("show", "e.h5", "--at", "1e-2", "--json").stdout)["curves"]
    p = brentq(lambda x: binom.sf(1, 7, x) - 1e-2, 1e-4, 0.1)
    assert curve["x_lo"] < p < curve["x_hi"] and curve["x"] == pytest.approx(p, rel=0.04)
    gain = 20 * math.log10(norm.isf(1 - 0.99**0.25) / norm.isf(p)) + 10 * math.log10(4 / 7)
    assert curve["gain_db_lo"] < gain < curve["gain_db_hi"]
    assert json.loads(fecsim("show", "e.h5", "--at", "1e-9", "--json").stdout)["curves"][0]["x"] is None
    assert "not crossed" in fecsim("show", "e.h5", "--at", "1e-9").stdout


def test_an_estimate_far_below_its_limit_is_quoted_as_the_limit_and_never_interpolated(fecsim):
    code = {"type": "reed_muller", "r": 1, "m": 5, "decoder": "ml", "method": "stratified"}
    table = fecsim.run(codes=[code], channels=[{"type": "bec", "p": [0.7, 0.001]}], stop={"max_words": 2e5}).stdout
    with fecsim.open() as file:
        high = file["curves/000/wer_hi"][1]
        assert 0 < file["curves/000/wer"][1] < 31 * 1e-48 < high  # half of the 62 flats of 16 erasures mislead it
    assert f"< {high:.3e}" in table
    assert "too few errors at 0.001" in fecsim("show", "e.h5", "--at", str(high / 2)).stdout
    assert "p within  [0.001, 0.7]" in fecsim("show", "e.h5", "--at", str(high * 2)).stdout


def test_a_crossing_beside_a_point_with_no_errors_is_bracketed(fecsim):
    code = {"type": "bch", "n": 255, "t": 18}
    fecsim.run(codes=[code], channels=[{"type": "awgn", "esn0_db": [-3, 0, 3, 6]}], stop={"max_words": 512})
    curve, = json.loads(fecsim("show", "e.h5", "--at", "0.1", "--json").stdout)["curves"]
    p = brentq(lambda x: binom.sf(18, 255, x) - 0.1, 1e-4, 0.5)
    assert curve["x"] is None and curve["x_lo"] == 0 < 10 * math.log10(norm.isf(p) ** 2 / 2) < curve["x_hi"] == 3
    assert curve["raw_ber_lo"] < p < curve["raw_ber_hi"]
    assert curve["gain_db_hi"] - curve["gain_db_lo"] == pytest.approx(3)


def test_the_distance_proves_that_light_strata_have_no_undetected_errors(fecsim):
    code = {"type": "extend", "code": "hamming:r=7", "decoder": "detect", "method": "stratified"}
    table = fecsim.run(codes=[code], channels=[bsc(1e-9)], stop={"undetected_errors": 400}).stdout
    with fecsim.open() as file:
        curve = file["curves/000"]
        assert curve["uer"][0] == pytest.approx(128 * 127 * 126 / 24 * 1e-36, rel=0.25)
        assert curve["uer_hi"][0] < 1.3 * curve["uer_lo"][0]
        assert f"{curve['uer'][0]:.3e}" in table


def test_a_rate_too_small_for_a_double_keeps_an_upper_limit(fecsim):
    assert "< 2.225e-308" in fecsim.run(codes=[BCH], channels=[bsc(1e-80)], stop={"relative_width": 0.1}).stdout
