import pytest

from cli_support import HAMMING, bsc

HAMMING_WER = 1 - 0.95**7 - 7 * 0.05 * 0.95**6


def test_the_table_shows_the_exact_rate_beside_the_measured_one(fecsim):
    done = fecsim.run(codes=[HAMMING], channels=[bsc(0.05)])
    heading, row = done.stdout.splitlines()[1:3]
    assert "exact" in heading and f"{HAMMING_WER:.3e}" in row


def test_the_exact_method_writes_rates_without_counts_and_runs_again(fecsim):
    for _ in range(2):
        fecsim.run(codes=[{**HAMMING, "method": "exact"}, HAMMING], channels=[bsc(0.05)])
    with fecsim.open() as file:
        exact, direct = file["curves"].values()
        assert exact["wer_lo"][0] == exact["wer"][0] == exact["wer_hi"][0] == pytest.approx(HAMMING_WER, rel=1e-12)
        assert "words" not in exact and direct["words"][0] > 0


def test_check_and_run_warn_of_a_target_out_of_reach(fecsim):
    done = fecsim.run("--quiet", codes=[HAMMING], channels=[bsc(1e-9)], stop={"word_errors": 10, "max_words": 1000})
    assert "out of reach" in done.stderr
    assert "out of reach" in fecsim("check", "e.json").stderr


def test_a_point_whose_exact_rate_is_zero_ends_at_once(fecsim):
    fecsim.run(codes=[{"type": "hadamard", "n": 16, "decoder": "erasure"}],
               channels=[{"type": "burst", "length": 7, "erase": True}], stop={"word_errors": 1})
    with fecsim.open() as file:
        assert file["curves/000/stop_reason"].asstr()[0] == "no_errors_possible"
