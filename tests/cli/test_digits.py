"""Check digits and arithmetic codes, against brute force and formulas."""
import itertools
import json
import math

import h5py
import pytest

EAN = "check_digits:modulus=10,weights=[[1,3,1,3,1,3,1,3,1,3,1,3,1]]"
PERFECT = {"type": "an", "A": 23, "n": 11}


def facts(fecsim, code):
    return json.loads(fecsim("code", code, "--json").stdout)


def measure(fecsim, code, channel):
    fecsim.run(codes=[code], channels=[channel], stop={"max_words": 100000})
    with h5py.File(fecsim.folder / "e.h5") as file:
        curve = file["curves/000"]
        return {name: int(curve[name][0]) for name in ("words", "word_errors", "failures")}


def is_near(count, trials, p):
    return abs(count - trials * p) <= 5 * math.sqrt(trials * p * (1 - p))


def test_an_isbn_is_read_and_written_as_printed(fecsim):
    assert fecsim("encode", "isbn10", "052141134", "080442957").stdout.split() == ["0521411343", "080442957X"]
    assert fecsim("decode", "isbn10", "080442957X").stdout.split() == ["clean", "080442957X", "080442957"]
    # Its weighted sum is a multiple of 11, but only the check symbol may be X.
    assert fecsim("decode", "isbn10", "X00000000X", status=1).stdout.startswith("failed")


@pytest.mark.parametrize("modulus, weights, decimal", [
    (11, [[3, 7, 1, 0], [5, 4, 2, 1]], True), (11, [[1, 1, 1, 1], [1, 2, 3, 4]], False), (13, [[2, 5, 1]], True),
    (10, [[1, 3, 2, 5], [7, 1, 5, 2]], False), (7, [[2, 3, 6]], False)])
def test_size_and_distance_are_those_of_all_solutions(fecsim, modulus, weights, decimal):
    checks = [range(10 if decimal else modulus)] * len(weights)
    words = [word for word in itertools.product(*[range(10)] * (len(weights[0]) - len(weights)), *checks)
             if all(sum(w * a for w, a in zip(row, word)) % modulus == 0 for row in weights)]
    code = json.dumps({"type": "check_digits", "modulus": modulus, "weights": weights, "decimal_checks": decimal})
    found = facts(fecsim, code)
    assert found["size"] == len(words)
    assert found["d"] == min(sum(a != b for a, b in zip(*pair)) for pair in itertools.combinations(words, 2))
    messages = ["".join(map(str, word[:-len(weights)])) for word in words]
    lines = fecsim("encode", code, "--json", *messages).stdout.splitlines()
    assert [tuple(json.loads(line)["codeword"]) for line in lines] == words


def test_ean_misses_swaps_of_digits_five_apart(fecsim):
    found = facts(fecsim, EAN)
    assert found["single_errors_detected"] == "1170 of 1170 (100%)"
    assert found["adjacent_swaps_detected"] == "960 of 1080 (88.88%)"
    counts = measure(fecsim, {"type": "check_digits", "modulus": 10, "weights": [[1, 3] * 6 + [1]]},
                     {"type": "typing", "p_swap_adjacent": 0.5})
    assert is_near(counts["word_errors"], counts["words"], 0.45)
    assert is_near(counts["failures"], counts["words"], 0.4)


def test_only_issued_numbers_are_sent_and_each_digit_is_mistyped_alone(fecsim):
    counts = measure(fecsim, {"type": "norwegian_id"}, {"type": "typing", "p_substitute": 0.01})
    assert is_near(counts["word_errors"], counts["words"], 1 - 0.99 ** 11)


def test_an_isbn_detects_every_swap(fecsim):
    counts = measure(fecsim, {"type": "isbn10"}, {"type": "typing", "p_swap_any": 1})
    assert counts["failures"] == counts["word_errors"] > 0.85 * counts["words"]


@pytest.mark.parametrize("code", [PERFECT, {"type": "an", "A": 19, "n": 9, "negacyclic": True}])
def test_one_arithmetic_error_is_always_corrected(fecsim, code):
    assert measure(fecsim, code, {"type": "arithmetic", "errors": 1})["word_errors"] == 0


def test_each_place_has_an_arithmetic_error_with_probability_p(fecsim):
    counts = measure(fecsim, {**PERFECT, "decoder": "detect"}, {"type": "arithmetic", "p": 0.01})
    assert is_near(counts["word_errors"], counts["words"], 1 - 0.99 ** 11)


def test_results_of_an_arithmetic_code_have_no_hamming_theory(fecsim):
    fecsim.run(codes=[PERFECT])
    with h5py.File(fecsim.folder / "e.h5") as file:
        curve = file["curves/000"]
        assert curve.attrs["metric"] == "arithmetic"
        assert "limits" not in curve and "wer_exact" not in curve
    assert facts(fecsim, json.dumps(PERFECT))["bounds"] is None


@pytest.mark.parametrize("arguments, reason", [
    (("encode", "norwegian_id", "000000006"), "check digit 1 would be 10"),
    (("code", "an:A=24,n=11"), "try A = 23 or 89"),
    (("code", "check_digits:modulus=10,weights=[[1,2]]"), "invertible modulo 10"),
    (("decode", "an:A=23,n=11,decoder=erasure", "0" * 11), "Hamming metric"),
    (("code", '{"type": "extend", "code": "an:A=23,n=11"}'), "its own metric"),
    (("code", "extend:code=norwegian_id"), "does not issue every message")])
def test_refusals_give_the_reason(fecsim, arguments, reason):
    assert reason in fecsim(*arguments, status=2).stderr
