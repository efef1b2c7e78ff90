"""fecsim search, against binomial sums and against running what it names."""
import json
from math import comb, exp

import pytest
from scipy.stats import binom


def search(fecsim, channel, k, target, *options, status=0):
    arguments = ("search", channel, "--k", str(k), "--target", str(target), "--json", *options)
    return json.loads(fecsim(*arguments, status=status).stdout)


def ball(n, radius):
    return sum(comb(n, i) for i in range(radius + 1))


def errors_to_correct(n, p, target):
    return next(t for t in range(n + 1) if binom.sf(t, n, p) <= target)


@pytest.mark.parametrize("k, p, target, field_bits", [(64, 1e-4, 1e-7, 7), (4096, 1e-5, 1e-12, 13)])
def test_no_bch_code_is_shorter_than_the_winner_and_the_limits_are_the_textbook_ones(fecsim, k, p, target, field_bits):
    found = search(fecsim, f"bsc:p={p}", k, target, "--seconds", "60")
    t = next(t for t in range(99) if binom.sf(t, k + field_bits * t, p) <= target)
    lengths = [code["n"] for code in found["codes"]]
    bch = next(code for code in found["codes"] if code["code"] == {"type": "bch", "k": k, "t": t})
    assert bch["n"] == k + field_bits * t == lengths[0] and lengths == sorted(lengths) and found["finished"]
    assert bch["wer"] == pytest.approx(binom.sf(t, bch["n"], p), rel=1e-9)

    def least(radius_of):
        return next(n for n in range(k, 2 * k) if ball(n, radius_of(errors_to_correct(n, p, target))) <= 2 ** (n - k))

    limits = found["shortest"]
    assert limits["hamming"] == least(lambda t: t) and limits["gilbert"] == least(lambda t: 2 * t)
    assert limits["hamming"] - 1 <= limits["converse"] <= limits["hamming"]


def test_every_row_meets_its_goals_when_it_is_run(fecsim):
    codes = search(fecsim, "bsc:p=0.01", 10, 0.02, "--undetected", "2e-5")["codes"]
    assert len(codes) > 4 and any(code["code"].get("decoder", {}).get("t") for code in codes)
    fecsim.run(codes=[code["code"] for code in codes], channels=["bsc:p=0.01"], stop={"max_words": 2e6})
    with fecsim.open() as file:
        for code, curve in zip(codes, file["curves"].values()):
            assert code["wer"] <= 0.02 and code["uer_hi"] <= 2e-5 and code["k"] >= 10
            assert abs(curve["wer"][0] - code["wer"]) <= 5 * (code["wer"] / 2e6) ** 0.5 + 1e-6
            assert curve["uer"][0] <= code["uer_hi"] + 5 * (code["uer_hi"] / 2e6) ** 0.5 + 1e-6


def test_a_memory_gets_secded_and_too_few_checks_get_nothing(fecsim):
    codes = search(fecsim, "bsc:p=1e-6", 64, 1e-6, "--undetected", "1e-12", "--checks", "8")["codes"]
    assert {code["n"] for code in codes} == {72} and {"type": "hsiao", "k": 64} in [code["code"] for code in codes]
    assert search(fecsim, "bsc:p=1e-6", 64, 1e-6, "--undetected", "1e-12", "--checks", "7", status=1)["codes"] == []


def test_a_simulated_winner_beats_the_formulas_and_not_the_converse(fecsim):
    found = search(fecsim, "awgn:esn0_db=0", 16, 0.01)
    best = found["codes"][0]
    assert best["method"] == "direct" and best["wer_hi"] <= 0.01
    assert found["shortest"]["converse"] <= best["n"] < found["shortest"]["hamming"]
    fecsim.run(codes=[best["code"]], channels=["awgn:esn0_db=0"], stop={"max_words": 50000})
    with fecsim.open() as file:
        assert file["curves/000/wer"][0] < 0.01 * exp(5 / 500 ** 0.5)


def test_a_code_that_is_not_shown_to_meet_the_target_is_never_the_answer(fecsim):
    found = search(fecsim, "awgn:esn0_db=0", 16, 1e-12, "--seconds", "1")
    assert not found["finished"] and {code["method"] for code in found["codes"]} == {"exact"}


@pytest.mark.parametrize("channel, cause", [("bsc:p=[0.1,0.2]", "give one here"), ("bcs:p=0.1", "did you mean"),
                                            ("bsc", "missing")])
def test_a_bad_channel_is_named_and_not_taken_for_one_that_no_code_serves(fecsim, channel, cause):
    assert cause in fecsim("search", channel, "--k", "8", "--target", "0.1", status=2).stderr
