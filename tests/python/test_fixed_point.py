"""Integer LLRs into min-sum, and its totals out. tests/cli/test_vectors.py holds the vectors to a plain model."""
import json
import subprocess

import numpy as np
import pytest

import fecsim

pytestmark = pytest.mark.usefixtures("binding")
NR = {"type": "ldpc_5g", "k": 40, "n": 90}
NARROW = {"type": "min_sum", "bits": 5, "total_bits": 6, "step": 0.3, "iterations": 4}


def test_integers_give_the_totals_of_the_golden_vectors(program, tmp_path):
    subprocess.run([program, "vectors", json.dumps({**NR, "decoder": NARROW}), "awgn:ebn0_db=4", "--words", "600",
                    "-o", tmp_path], check=True)

    def read(name):
        return np.array([int(line, 16) for line in (tmp_path / name).read_text().split()])

    code = fecsim.Code(NR)
    llrs = np.loadtxt(tmp_path / "llrs.txt", np.int8).reshape(2, 300, 90)
    out = fecsim.Decoder(code, NARROW).decode(llrs, integers=True, totals=True)
    assert out.totals.dtype == np.int16 and out.totals.shape == (2, 300, 5, code.mother.n)
    assert np.array_equal(out.totals[..., 0, :].ravel() % 32, read("inputs.hex"))
    assert np.array_equal(out.totals[..., 1:, :].ravel() % 64, read("totals.hex"))
    assert np.array_equal(out.counts["iterations"].ravel(), read("iterations.hex"))


@pytest.mark.parametrize("step", [0.001, 0.3, 1, 15.9])
def test_every_integer_arrives_as_it_is_or_saturates(step):
    decoder = fecsim.Decoder(fecsim.Code("repetition:n=2"), {"type": "min_sum", "bits": 12, "step": step, "offset": 0,
                                                             "iterations": 1, "early_stop": False})
    given = np.arange(-2100.0, 2100, dtype=np.float32).reshape(-1, 2)
    totals = decoder.decode(given, integers=True, totals=True).totals
    assert np.array_equal(totals[:, 0], np.clip(given, -2047, 2047))
    assert np.array_equal(totals[:, 1, 0], totals[:, 0].sum(axis=1))


@pytest.mark.parametrize("code, decoder", [("polar:n=64,k=32", {"type": "scl", "list": 2}),
                                           ("turbo:k=40", {"type": "turbo", "metric": "max_log"})])
def test_polar_and_turbo_decoders_take_integers_but_give_no_totals(code, decoder):
    code = fecsim.Code(code)
    decode = fecsim.Decoder(code, {**decoder, "bits": 5, "step": 0.3}).decode
    given = np.random.default_rng(1).integers(-20, 21, (50, code.n))
    assert np.array_equal(decode(given, integers=True).messages, decode(given * 0.3).messages)
    assert not np.array_equal(decode(given, integers=True).messages, decode(given * 1.0).messages)
    with pytest.raises(ValueError, match='only "min_sum"'):
        decode(given, integers=True, totals=True)


def test_what_is_not_fixed_point_is_refused():
    code = fecsim.Code(NR)
    for option in ("integers", "totals"):
        with pytest.raises(ValueError, match='"min_sum" with "bits"'):
            fecsim.Decoder(code, "min_sum").decode(np.full(90, 3.0), **{option: True})
    with pytest.raises(ValueError, match="0.5 is not whole"):
        fecsim.Decoder(code, NARROW).decode(np.full(90, 0.5), integers=True)
    with pytest.raises(TypeError, match="totals=True"):
        fecsim.Decoder(code, NARROW).decode(np.full(90, 3), integers=True, soft=True)


def test_integers_are_never_scaled_unasked():
    code, given = fecsim.Code(NR), np.arange(90) % 7 - 3
    with pytest.raises(TypeError, match="integers=True"):
        fecsim.Decoder(code, NARROW).decode(given, llrs=True)
    decode = fecsim.Decoder(code, {**NARROW, "step": 1}).decode
    assert np.array_equal(*(decode(given, totals=True, **{way: True}).totals for way in ("llrs", "integers")))
