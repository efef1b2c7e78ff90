"""The share of wrong hard decisions before decoding."""
import json

import pytest

from cli_support import bsc

BARE = {"type": "uncoded", "k": 12, "q": 16}


def shown(fecsim, *options):
    return json.loads(fecsim("show", "e.h5", "--json", *options).stdout)["curves"]


def test_it_is_the_bit_error_rate_of_bare_words(fecsim):
    channels = [bsc(0.02), {"type": "qsc", "p": 0.1}, {"type": "qsc", "p": 0.1, "unit": 5},
                {"type": "burst", "length": 9}, {"type": "fixed_weight", "errors": 2}, {"type": "awgn", "ebn0_db": 2},
                {"type": "awgn", "ebn0_db": 4, "modulation": "pam4"}, {"type": "dfe", "p": 0.02, "propagation": 0.5},
                {"type": "fading", "ebn0_db": 8, "modulation": "8psk", "k_factor": 1}]
    fecsim.run(codes=[BARE], channels=channels, confidence=0.9999994, stop={"max_words": 100000})
    for curve in shown(fecsim):
        assert curve["ber_lo"][0] < curve["raw_ber"][0] < curve["ber_hi"][0], curve["label"]


def test_a_crossing_has_the_raw_ber_at_its_noise(fecsim):
    fecsim.run(codes=[BARE], channels=[{"type": "awgn", "ebn0_db": [4, 6, 8]}], method="exact")
    assert shown(fecsim, "--at", "1e-3", "--rate", "ber")[0]["raw_ber"] == pytest.approx(1e-3)
    fecsim("plot", "e.h5", "--x", "raw_ber", "-o", "raw.svg")
    assert "before decoding" in (fecsim.folder / "raw.svg").read_text()


def test_the_file_says_why_it_is_absent(fecsim):
    fecsim.run(channels=[{"type": "bec", "p": 0.1}])
    assert "raw_ber: the channel erases" in shown(fecsim)[0]["absent"]
