"""What a code is chosen by: bounds on its distance, its decoder's outcomes, Hsiao's codes, and undetected errors."""
import itertools
import json
from math import comb

import numpy as np
import pytest

from cli_support import HAMMING, bsc

SHARES = ("corrected", "detected", "miscorrected")


def lines_of_bounds(fecsim, *arguments):
    return [json.loads(line) for line in fecsim("bounds", "--json", *arguments).stdout.splitlines()]


def outcomes(fecsim, code, *options):
    return json.loads(fecsim("code", code, "--outcomes", "--json", *options).stdout)["outcomes"]


def checks_of(fecsim, code):
    rows = fecsim("code", code, "--export", "parity_check").stdout.splitlines()
    return np.array([row.split() for row in rows if not row.startswith("#")], int)


@pytest.mark.parametrize("q, n", [(2, 16), (3, 11), (6, 7)])
def test_the_distance_at_a_size_is_the_largest_whose_bound_holds_that_size(fecsim, q, n):
    sizes = lines_of_bounds(fecsim, f"--q={q}", f"--n={n}", f"--d=1..{n}")
    rows = lines_of_bounds(fecsim, f"--q={q}", f"--n={n}", f"--k=1..{n}")
    assert [row["k"] for row in rows] == list(range(1, n + 1))
    for row in rows:
        for name in ("gilbert", "singleton", "plotkin", "hamming", "elias", "johnson", "lp"):
            assert row[name] == max((each["d"] for each in sizes if (each[name] or 0) >= q**row["k"]), default=None)
        for name in ("varshamov", "griesmer"):
            assert row[name] == max((each["d"] for each in sizes if (each[name + "_k"] or 0) >= row["k"]), default=None)
        assert (row["d_known"] is None) == (q != 2) and row["reed_solomon"] is None


def test_the_table_has_the_famous_codes_and_lies_between_the_bounds(fecsim):
    rows = lines_of_bounds(fecsim, "--n=23,24,48,255..257", "--k=1,8,9,12,24,239,247,256")
    table = {(row["n"], row["k"]): (row["d_known"], row["d_most"]) for row in rows}
    famous = {(23, 12): 7, (24, 12): 8, (48, 24): 12, (255, 8): 128, (256, 9): 128, (255, 247): 3, (256, 239): 6,
              (256, 1): 256, (256, 256): 1}
    assert all(table[size] == (d, d) for size, d in famous.items()) and table[257, 8] == (None, None)
    for row in rows:
        if row["n"] <= 256:
            assert row["varshamov"] <= row["d_known"] <= row["d_most"] <= min(row["hamming"], row["griesmer"])
    assert "the best code has d = 33" in fecsim("bounds", "--n=255", "--k=223", "--q=256").stdout
    assert "exceeds" in fecsim("bounds", "--n=5", "--k=6", status=2).stderr


def test_nordstrom_robinson_beats_the_table_which_is_of_linear_codes(fecsim):
    bounds = json.loads(fecsim("code", "nordstrom_robinson", "--json").stdout)["bounds"]
    assert (bounds["d"], bounds["d_known"], bounds["d_most"]) == (6, 5, 5) and "Brouwer" in bounds["source"]
    assert "beats every linear one" in fecsim("code", "nordstrom_robinson").stdout
    text = fecsim("bounds", "--n=16", "--k=8").stdout
    assert "the best code has d from 5 to 6, and the best linear code d = 5" in text and "2006" in text


@pytest.mark.parametrize("k, r, ones", [(1, 3, 6), (4, 4, 16), (5, 5, 20), (16, 6, 54), (32, 7, 103), (57, 7, 224),
                                        (64, 8, 216), (128, 9, 481), (300, 10, 1270), (32768, 17, 227201)])
def test_hsiao_has_the_fewest_ones_in_odd_columns_and_balanced_rows(fecsim, k, r, ones):
    checks = checks_of(fecsim, f"hsiao:k={k}")
    assert checks.shape == (r, k + r) and checks.sum() == ones
    assert (checks.sum(0) % 2).all() and len(set(2**np.arange(r) @ checks)) == k + r
    assert np.ptp(checks.sum(1)) <= 1


@pytest.mark.parametrize("k", [16, 64])
def test_the_outcomes_of_hsiao_are_those_of_its_syndromes(fecsim, k):
    checks = checks_of(fecsim, f"hsiao:k={k}")
    columns = 2**np.arange(len(checks)) @ checks
    rows = outcomes(fecsim, f"hsiao:k={k}")
    assert [rows[1][name] for name in SHARES] == [1, 0, 0]
    for weight in (2, 3, 4) if k == 16 else (2, 3):
        syndromes = np.bitwise_xor.reduce(np.array(list(itertools.combinations(columns, weight))), axis=1)
        missed = np.isin(syndromes, [0, *columns]).mean()
        assert [rows[weight][name] for name in SHARES] == pytest.approx([0, 1 - missed, missed], abs=1e-12)


def test_a_long_hamming_code_has_exact_outcomes_from_its_dual(fecsim):
    rows, n = outcomes(fecsim, "hamming:r=14,decoder=detect", "--heaviest=4"), 2**14 - 1
    assert all(row["exact"] for row in rows)
    assert [row["miscorrected"] for row in rows] == pytest.approx([0, 0, 0, 1 / (n - 2), 1 / (n - 2)], rel=1e-12)


def test_reed_solomon_miscorrects_as_its_lightest_words_say(fecsim):
    row = outcomes(fecsim, "reed_solomon:n=15,k=11")[3]
    assert row["exact"] and row["miscorrected"] == pytest.approx(15 * comb(15, 5) * comb(5, 2) / (comb(15, 3) * 15**3))


def test_listing_every_pattern_agrees_with_the_formula(fecsim):
    """A declared distance is not relied on, so the decoder is asked."""
    code = json.dumps({"type": "linear", "parity_check": checks_of(fecsim, "bch:n=15,t=2").tolist(), "d": 5})
    listed, computed = outcomes(fecsim, code), outcomes(fecsim, "bch:n=15,t=2")
    assert len(listed) == 16 and computed[3]["miscorrected"] == pytest.approx(18 * comb(5, 2) / comb(15, 3))
    for one, other in zip(listed, computed):
        assert one["exact"] and [one[name] for name in SHARES] == pytest.approx([other[name] for name in SHARES])


def test_sampled_outcomes_are_marked_and_agree_with_counting(fecsim):
    """Two errors defeat two interleaved Hamming words if they meet, and then spoil one of the two."""
    code = json.dumps({"type": "interleave", "code": HAMMING, "depth": 2})
    row, share = outcomes(fecsim, code, "--heaviest=2", "--seconds=1")[2], 6 / 13 / 2
    assert not row["exact"] and row["miscorrected_lo"] < row["miscorrected"] < row["miscorrected_hi"]
    assert abs(row["miscorrected"] - share) < 5 * (share / row["samples"])**0.5
    assert "samples" in fecsim("code", code, "--outcomes", "--heaviest=2", "--seconds=0").stdout
    assert "do not fit" in fecsim("code", code, "--outcomes", "--heaviest=15", status=2).stderr


def test_a_table_has_undetected_errors_only_where_they_differ_from_word_errors(fecsim):
    perfect, secded = fecsim.run(codes=[HAMMING, {"type": "hsiao", "k": 4}]).stdout.split("\n\n")
    p = 0.05
    uer = sum(count * p**w * (1 - p)**(8 - w) for w, count in {3: 56, 4: 14, 5: 56, 7: 8, 8: 1}.items())
    assert "uer" not in perfect and "exact uer" in secded and f"{uer:.3e}" in secded


def test_rate_chooses_the_columns(fecsim):
    fecsim.run(codes=[{"type": "hsiao", "k": 4}], channels=[bsc([0.01, 0.05])])
    header, _, row = fecsim("show", "e.h5", "--rate", "uer,ber").stdout.splitlines()[1:]
    assert " ".join(header.split()) == "p words uer 95% interval exact uer ber 95% interval exact ber stop"
    with fecsim.open() as file:
        stored = [f"{file['curves/000'][name + end][1]:.3e}" for name in ("uer", "ber")
                  for end in ("", "_lo", "_hi", "_exact")]
    assert [cell.strip("[],") for cell in row.split()[2:-1]] == stored
    for options in (["--rate=wer,"], ["--rate=wer,uer", "--at=0.1"], ["--rate=uer", "--csv"]):
        assert "--rate" in fecsim("show", "e.h5", *options, status=2).stderr
