"""fecsim solve, against formulas."""
import itertools
import json

import pytest
from scipy import optimize, stats


def solved(fecsim, code, channel, name, target, *options, status=0):
    done = fecsim("solve", code, channel, "--for", name, "--target", str(target), "--json", *options, status=status)
    return json.loads(done.stdout)


@pytest.mark.parametrize("target", [0.9, 1e-3, 1e-40])
def test_an_exact_rate_gives_the_root_of_its_formula(fecsim, target):
    answer = solved(fecsim, "golay", "bsc", "p", target)
    assert answer["method"] == "exact" and stats.binom.sf(3, 23, answer["value"]) == pytest.approx(target, rel=1e-6)


def test_decibels_are_solved_for_too(fecsim):
    answer = solved(fecsim, "uncoded:k=1", "awgn", "ebn0_db", 1e-9, "--rate", "ber")
    assert stats.norm.sf((2 * 10**(answer["value"] / 10))**0.5) == pytest.approx(1e-9, rel=1e-6)


def test_the_ethernet_code_has_its_known_threshold(fecsim):
    answer = solved(fecsim, "reed_solomon:preset=kp4", "bsc", "p", 1e-15, "--rate", "ber")
    assert answer["method"] == "exact" and answer["value"] == pytest.approx(2.26e-4, rel=5e-3)


def test_an_integer_is_the_cheapest_that_meets_the_target(fecsim):
    least_t = next(t for t in itertools.count(1) if stats.binom.sf(t, 1024 + 11 * t, 1e-3) <= 1e-12)
    assert solved(fecsim, "bch:k=1024", "bsc:p=0.001", "t", 1e-12)["value"] == least_t
    most_k = max(k for k in range(1, 63) if stats.binom.sf((63 - k) // 2, 63, 0.02) <= 1e-6)
    assert solved(fecsim, "reed_solomon:q=64,n=63", "qsc:p=0.02", "k", 1e-6)["value"] == most_k
    assert solved(fecsim, "interleave:code=golay", "burst:length=24,p=1", "depth", 1e-9)["value"] == 8


def test_a_simulated_answer_has_an_interval_that_holds_the_truth(fecsim):
    # Soft decoding of a repetition code is as good as no code.
    truth = optimize.brentq(lambda db: stats.norm.sf((2 * 10**(db / 10))**0.5) - 1e-3, 0, 12)
    answer = solved(fecsim, "repetition:n=3,decoder=sum_product", "awgn", "ebn0_db", 1e-3)
    assert answer["method"] == "direct" and answer["low"] < truth < answer["high"] < answer["low"] + 0.6
    assert answer["value"] == pytest.approx(truth, abs=0.1)
    assert solved(fecsim, "repetition:n=3,decoder=sum_product", "awgn", "ebn0_db", 1e-3, "--threads", "1") == answer


def test_a_rare_target_is_reached_through_strata(fecsim):
    # Four errors tie some vote of Reed's decoder, and fewer are corrected.
    answer = solved(fecsim, "reed_muller:r=2,m=5,decoder=majority", "bsc", "p", 1e-12)
    low, high = stats.binom.sf(3, 32, [answer["low"], answer["high"]])
    assert answer["method"] == "stratified" and 0.5e-12 < low < 1e-12 < high < 2e-12


def test_a_target_out_of_reach_is_reported(fecsim):
    assert solved(fecsim, "hamming", "bsc:p=0.1", "r", 1e-9, status=1)["value"] is None
    assert not solved(fecsim, "golay:decoder=ml", "awgn", "ebn0_db", 1e-30, "--seconds", "0.2", status=1)["finished"]


@pytest.mark.parametrize("code, channel, name, cause", [
    ("golay", "bsc:p=0.1", "p", "leave it out"), ("golay", "bsc", "z", "channel.p"), ("bch", "bsc", "p", '"n"'),
    ("hamming:r=[3,4]", "bsc", "p", "swept"), ("golay", "bsc:p=7", "t", "7"),
])
def test_a_question_that_makes_no_sense_is_refused(fecsim, code, channel, name, cause):
    assert cause in fecsim("solve", code, channel, "--for", name, "--target", "0.1", status=2).stderr


@pytest.mark.parametrize("k, t, q, n", [(7, 2, 2, 15), (8, 2, 2, 18), (3072, 12, 2, 3216), (5, 2, 3, 14)])
def test_a_bch_code_of_given_k_and_t_is_the_shortest_and_corrects_t_errors(fecsim, k, t, q, n):
    code = f"bch:k={k},t={t},q={q}"
    message = "".join(str(i * i % q) for i in range(k))
    word = fecsim("encode", code, message).stdout.strip().replace(",", "")
    wrong = "".join(str((int(symbol) + 1) % q) if i < t - 1 or i == n - 1 else symbol for i, symbol in enumerate(word))
    assert len(word) == n
    assert fecsim("decode", code, wrong).stdout.replace(",", "").split() == ["corrected", word, message]
