"""fecsim solve, against formulas."""
import itertools
import json
import math
import re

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


def least_length_of_reed_solomon(k, bits, p, target):
    wrong = 1 - (1 - p)**bits
    return next(n for n in itertools.count(k) if stats.binom.sf((n - k) // 2, n, wrong) <= target)


@pytest.mark.parametrize("k, bits, p, target", [
    (2731, 12, 0.003, 1e-15), (40000, 16, 1e-4, 1e-9), (223, 8, 1e-3, 1e-9), (9, 8, 0.05, 1e-3), (10, 8, 0.05, 1e-3)])
def test_a_length_is_found_far_above_the_least_that_the_family_has(fecsim, k, bits, p, target):
    answer = solved(fecsim, f"reed_solomon:q={2**bits},k={k}", f"bsc:p={p}", "n", target)
    assert answer["value"] == answer["low"] == answer["high"] == least_length_of_reed_solomon(k, bits, p, target)


def test_a_rate_that_rises_with_the_parameter_gives_the_largest_value(fecsim):
    largest = max(r for r in range(2, 17) if stats.binom.sf(1, 2**r - 1, 1e-4) <= 1e-3)
    assert solved(fecsim, "hamming", "bsc:p=0.0001", "r", 1e-3)["value"] == largest


def test_a_parameter_of_a_nested_code_is_solved_for(fecsim):
    most_k = max(k for k in range(1, 63) if stats.binom.sf((63 - k) // 2, 63, 0.02) <= 1e-6)
    answer = solved(fecsim, 'interleave:code="reed_solomon:q=64,n=63",depth=2', "qsc:p=0.02", "k", 1e-6)
    assert (answer["name"], answer["value"]) == ("code.code.k", most_k)


def test_a_longer_turbo_code_is_found_where_a_short_one_misses(fecsim):
    answer = solved(fecsim, "turbo", "awgn:ebn0_db=1.5", "k", 0.04)
    words = 8192
    fecsim.run(codes=[{"type": "turbo", "k": [40, answer["value"], 2 * answer["value"]]}],
               channels=[{"type": "awgn", "ebn0_db": 1.5}], stop={"max_words": words})
    short, found, long = (curve["word_errors"][0] for curve in fecsim.counts())
    spread = 5 * (0.04 * words)**0.5
    assert short - spread > 0.04 * words > long + spread and abs(found - 0.04 * words) < 1.5 * spread


def test_the_least_value_is_the_answer_where_it_meets_the_target_and_larger_ones_do_better(fecsim):
    assert solved(fecsim, "turbo", "awgn:ebn0_db=1.5", "k", 0.5)["value"] == 40


def test_more_bits_of_a_quantiser_are_found_where_hard_decisions_miss(fecsim):
    # Three copies at Eb/N0 = 1: a vote is wrong at 0.111, and their unquantised sum at 0.079.
    assert stats.norm.sf(2**0.5) < 0.1 < stats.binom.sf(1, 3, stats.norm.sf((2 / 3)**0.5))
    answer = solved(fecsim, "repetition:n=3,decoder=ml", "awgn:ebn0_db=0", "bits", 0.1)
    assert answer["tried"][0]["value"] == 1 and answer["value"] in (2, 3)


def test_a_search_that_runs_out_of_time_gives_what_it_has_shown(fecsim):
    # No time would do for this target. The budget grows until the first value is decided.
    truth = 10 * math.log10(stats.norm.isf(1e-30)**2 / 2)
    question = ("solve", "repetition:n=3,decoder=sum_product", "awgn", "--for", "ebn0_db", "--target", "1e-30")
    for seconds in ("0.3", "3", "30"):
        done = fecsim(*question, "--seconds", seconds, status=1)
        if done.stdout:
            break
    assert 0 <= float(re.match(r"ebn0_db lies in \[(\S+), unknown\]", done.stdout)[1]) < truth
    assert "the time ran out at ebn0_db" in done.stderr


def test_remarks_on_values_that_were_passed_over_are_left_out(fecsim):
    done = fecsim("solve", "bch:t=4", "bsc:p=0.001", "--for", "n", "--target", "1e-6")
    longest = max(n for n in range(128, 256) if stats.binom.sf(4, n, 1e-3) <= 1e-6)
    assert done.stdout.startswith(f"n = {longest},") and not done.stderr


def test_a_question_with_no_value_gives_each_kind_of_reason(fecsim):
    done = fecsim("solve", "reed_solomon:q=16,k=20", "bsc:p=0.1", "--for", "n", "--target", "0.1", status=2)
    assert "more than the length" in done.stderr and "too long for GF(16)" in done.stderr


def test_a_target_out_of_reach_is_reported(fecsim):
    answer = solved(fecsim, "hamming", "bsc:p=0.1", "r", 1e-9, status=1)
    assert answer["value"] is None and [probe["value"] for probe in answer["tried"]] == list(range(2, 17))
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
