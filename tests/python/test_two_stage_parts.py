"""A user's decoder as the inner one of two_stage."""
import pytest

import fecsim


@pytest.mark.usefixtures("binding")
def test_an_inner_decoder_sees_each_points_noise_level():
    seen = set()

    def make(code):
        decoder = fecsim.Decoder(code, "ml")
        return lambda llrs, noise: seen.add(round(noise.esn0_db, 9)) or decoder.decode(llrs)
    fecsim.add_decoder("inner_watch", make, noise=True)
    inner = {"type": "hamming", "r": 3, "decoder": "inner_watch"}
    fecsim.run({"codes": [{"type": "concatenate", "outer": "reed_solomon:n=15,k=11", "inner": inner}],
                "channels": [{"type": "awgn", "esn0_db": [1, 2]}], "method": "two_stage", "stop": {"max_words": 2048}})
    assert seen == {1, 2}
