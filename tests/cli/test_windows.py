"""Sliding windows, errors by position, and belief propagation followed by osd."""
import numpy as np
import pytest

CHAIN = {"type": "ldpc_protograph", "protograph": [[1, 1]] * 3, "memory": 2, "length": 12, "lifting": 24}
WINDOW = {"type": "sum_product", "window": 5, "iterations": 8}
CHANNELS = [{"type": "bec", "p": 0.4}, {"type": "awgn", "ebn0_db": 2.5}]
BY_POSITION = "histograms/errors_by_position"


def by_position(fecsim, name="e.h5"):
    with fecsim.open(name=name) as file:
        return [{key: column[:].tolist() for key, column in curve[BY_POSITION].items()}
                for curve in file["curves"].values()]


def test_a_stream_counts_what_a_whole_trial_does(fecsim):
    # A receiver of one pass holds the whole trial.
    codes = [{**CHAIN, "decoder": WINDOW}]
    fecsim.run(codes=codes, channels=CHANNELS, stop={"max_words": 700})
    fecsim.run("-o", "whole.h5", codes=[{**codes[0], "passes": 1}], channels=CHANNELS, stop={"max_words": 700})
    assert all(0 < curve["word_errors"][0] < 700 for curve in fecsim.counts())
    assert fecsim.counts() == fecsim.counts("whole.h5")
    assert by_position(fecsim) == by_position(fecsim, "whole.h5")


@pytest.mark.parametrize("code", [CHAIN, {**CHAIN, "decoder": WINDOW},
                                  {"type": "interleave", "depth": 2, "code": {**CHAIN, "decoder": WINDOW}}])
def test_errors_by_position_add_up_and_are_continued(fecsim, code):
    fecsim.run(codes=[code], channels=CHANNELS[:1], stop={"max_words": 1024})
    fecsim.run(codes=[code], channels=CHANNELS[:1], stop={"max_words": 2048})
    fecsim.run("-o", "once.h5", codes=[code], channels=CHANNELS[:1], stop={"max_words": 2048})
    table, = by_position(fecsim)
    assert [table] == by_position(fecsim, "once.h5")
    with fecsim.open() as file:
        assert sum(table["bit_errors"]) == file["curves/000/bit_errors"][0] > 0
        assert sum(table["bits"]) == file["curves/000/bits"][0]


def test_the_wave_starts_at_the_end_of_the_chain(fecsim):
    fecsim.run(codes=[{**CHAIN, "length": 30}], channels=[{"type": "bec", "p": 0.55}], stop={"max_words": 512})
    table, = by_position(fecsim)
    rates = np.array(table["bit_errors"][:20]) / table["bits"][:20]
    # Far from the ends, the bits are those of the plain (3,6) ensemble. Half of those that stay erased are wrong.
    erased = 1
    for _ in range(200):
        unknown = 1 - (1 - 0.55 * erased) ** 5
        erased = unknown ** 2
    assert rates[15] == pytest.approx(0.55 * unknown ** 3 / 2, abs=0.03)
    assert rates[0] < rates[15] / 2
    fecsim("plot", "e.h5", "--kind", "wave", "-o", "wave.svg")
    assert "Position along the chain" in (fecsim.folder / "wave.svg").read_text()


@pytest.mark.parametrize("code, words", [
    ({"type": "ldpc_random", "n": 48, "decoder": WINDOW}, "no positions to slide along"),
    ({**CHAIN, "decoder": {**WINDOW, "window": 2}}, "give at least 3"),
    ({**CHAIN, "decoder": {**WINDOW, "osd": 1}}, "leave out one of them"),
    ({**CHAIN, "decoder": WINDOW, "passes": 2}, "soft output"),
    ({"type": "ldpc_dvbs2", "n": 16200, "rate": "1/2", "decoder": {"type": "min_sum", "osd": 1}}, "at most 2048")])
def test_what_cannot_be_done_is_refused(fecsim, code, words):
    assert words in fecsim.run(codes=[code], channels=CHANNELS, status=2).stderr


def test_osd_leaves_a_tenth_of_the_errors(fecsim):
    decoders = ["sum_product", {"type": "sum_product", "osd": 2}]
    fecsim.run(codes=[{"type": "ldpc_ccsds", "n": 128, "k": 64, "decoder": decoders}],
               channels=[{"type": "awgn", "ebn0_db": 3}], stop={"max_words": 10240})
    alone, then_osd = fecsim.counts()
    assert 0 < 10 * then_osd["word_errors"][0] < alone["word_errors"][0]
    assert then_osd["failures"] == [0]
