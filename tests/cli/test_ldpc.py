"""LDPC codes as a user meets them: files, channels, counters, thresholds and plots."""
import json

import numpy as np
import pytest
from scipy import io, sparse, stats

from cli_support import bsc

BASE = [[0, 0, 0, 0, 0, 0], [0, 1, 2, 3, 4, -1], [-1, 2, 4, 6, 1, 3]]
SMALL = {"type": "ldpc_random", "n": 96}
DECODERS = ["sum_product", "min_sum", {"type": "min_sum", "bits": 5, "schedule": "flooding"}, "gallager_b"]


def awgn(ebn0_db):
    return {"type": "awgn", "ebn0_db": ebn0_db}


def lifted(z):
    return np.block([[np.roll(np.eye(z, dtype=int), shift, axis=1) * (shift >= 0) for shift in row] for row in BASE])


def exported(fecsim, code):
    text = fecsim("code", json.dumps(code), "--export", "parity_check").stdout
    return np.array([[int(bit) for bit in row if bit in "01"] for row in text.splitlines()])


def test_every_way_to_give_a_matrix_gives_that_matrix(fecsim):
    matrix = lifted(7)
    io.mmwrite(fecsim.folder / "h.mtx", sparse.coo_matrix(matrix))
    io.mmwrite(fecsim.folder / "t.mtx", matrix.T)
    (fecsim.folder / "h.qc").write_text("6 3 7\r\n\r\n" + "".join(" ".join(map(str, row)) + "\r\n" for row in BASE))
    fecsim("code", "ldpc:parity_check=h.qc", "--export", "parity_check", "-o", "h.alist")
    for given in ({"base": BASE, "lifting": 7}, {"parity_check": "t.mtx", "transposed": True},
                  *({"parity_check": name} for name in ("h.mtx", "h.qc", "h.alist"))):
        assert np.array_equal(exported(fecsim, {"type": "ldpc", **given}), matrix), given


@pytest.mark.parametrize("name, text, cause", [
    ("h.qc", "6 3 7\n0 0 0 0 0 0\n0 1 2\n", "h.qc"),
    ("h.qc", "2000 1000 1000\n", "1048576"),
    ("h.alist", "1048577 10\n1 1\n1\n", "1048576"),
    ("h.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n3 1\n", "line 3"),
    ("h.txt", "10\n01\n", "no message"),
])
def test_a_bad_matrix_is_refused_with_its_place(fecsim, name, text, cause):
    (fecsim.folder / name).write_text(text)
    assert cause in fecsim("code", f"ldpc:parity_check={name}", status=2).stderr


@pytest.mark.parametrize("code, cause", [
    ("ldpc_5g:k=8449,n=9000", "8448"), ("ldpc_5g:k=4000,n=20000", "3840"),
    ("ldpc_5g:k=100,n=301,bits_per_symbol=2", "bits_per_symbol"), ("ldpc_wifi:n=600,rate=1/2", "648"),
    ("ldpc_dvbs2:n=16200,rate=9/10", "8/9"), ("ldpc_ccsds:n=100,k=50", "128"), ("ldpc_random:n=20,dv=6,dc=3", "degree"),
    ("reed_solomon:q=16,n=15,k=7,decoder=min_sum", "binary"), ("rate_match:code=golay,n=16", "at most 6"),
    ("ldpc_random:n=1000000", "n up to 210000"), ("ldpc_random:n=200000,dv=6,dc=12", "to prepare"),
])
def test_a_code_that_does_not_exist_is_refused(fecsim, code, cause):
    assert cause in fecsim("decode", code, "0", status=2).stderr


def test_the_extremes_of_each_channel_give_no_false_floor(fecsim):
    codes = [SMALL, {"type": "ldpc_5g", "k": 40, "n": 100}]
    fecsim.run(codes=[{**code, "decoder": DECODERS[:3]} for code in codes], stop={"max_words": 2000},
               channels=[awgn([40, -60]), bsc([0, 0.5]), {"type": "bec", "p": [0, 1]}])
    for curve in fecsim.open()["curves"].values():
        bits = 2000 * curve.attrs["k"]
        assert curve["word_errors"][:].tolist() == [0, 2000], curve.attrs["label"]
        assert curve["ber"][1] == pytest.approx(0.5, abs=5 * 0.5 / bits**0.5)


def test_counts_are_the_same_on_every_instruction_set_and_number_of_threads(fecsim):
    burst = {"type": "gilbert_elliott", "p_gb": 0.01, "p_bg": 0.2, "p_good": 0.01, "p_bad": 0.3}
    inner = {"type": "concatenate", "outer": "golay:extended=true", "depth": 2, "inner": SMALL}
    fecsim.write(codes=[{**SMALL, "decoder": DECODERS}, {"type": "interleave", "code": SMALL, "depth": 2}, inner],
                 channels=[awgn(3), bsc(0.04), {"type": "bec", "p": 0.35}, burst], stop={"max_words": 1100})
    fecsim("run", "e.json", "--threads", "1")
    expected = fecsim.contents()
    assert all(curve["word_errors"][0] > 0 for curve in fecsim.counts())
    for options in (["--threads", "3"], ["--simd", "portable"]):
        fecsim("run", "e.json", "--overwrite", *options)
        assert fecsim.contents() == expected


def test_iterations_are_counted_across_continued_runs_and_shards(fecsim):
    settings = {"codes": [{**SMALL, "decoder": {"type": "min_sum", "iterations": 9}}], "channels": [bsc([0.01, 0.05])]}
    fecsim.run(**settings, stop={"max_words": 20000})
    whole = fecsim.contents()
    with fecsim.open() as file:
        curve, = file["curves"].values()
        point, value, words = (curve[f"histograms/iterations/{name}"][:] for name in ("point", "value", "words"))
        for i, p in enumerate([0.01, 0.05]):
            assert words[point == i].sum() == 20000 and value.max() == 9
            assert curve["mean_iterations"][i] == pytest.approx((value * words)[point == i].sum() / 20000)
            clean = 20000 * (1 - p)**96
            assert words[(point == i) & (value == 0)].sum() == pytest.approx(clean, abs=5 * clean**0.5)
    fecsim.run("--overwrite", **settings, stop={"max_words": 7000})
    fecsim.run(**settings, stop={"max_words": 20000})
    assert fecsim.contents() == whole
    for shard in (0, 1):
        fecsim("run", "e.json", "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    fecsim("merge", "0.h5", "1.h5", "-o", "merged.h5")
    with fecsim.open(name="merged.h5") as file:
        curve, = file["curves"].values()
        assert curve["histograms/iterations/words"][:].sum() == curve["words"][:].sum() == 40000


def test_repeated_bits_add_their_llrs(fecsim):
    fecsim.run(codes=[{"type": "rate_match", "code": "repetition:n=3", "positions": [0, 2, 2, 0, 2], "decoder": decoder}
                      for decoder in ("ml", "sum_product")], channels=[awgn(2)], stop={"max_words": 1e5})
    uncoded = stats.norm.sf((2 * 10**0.2)**0.5)
    for curve in fecsim.counts():
        assert curve["bit_errors"][0] == pytest.approx(1e5 * uncoded, abs=5 * (1e5 * uncoded)**0.5)


@pytest.mark.parametrize("code, name, words", [
    (SMALL, "degrees", "these degrees"), ({"type": "ldpc_ccsds", "n": 128, "k": 64}, "protograph", "its protograph")])
def test_a_threshold_names_its_ensemble(fecsim, code, name, words):
    assert json.loads(fecsim("code", json.dumps(code), "--json").stdout)["threshold_ensemble"] == name
    assert words in fecsim("code", json.dumps(code)).stdout
    fecsim.run(codes=[code], channels=[{"type": "bec", "p": 0.3}], stop={"max_words": 512})
    assert json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"][0]["threshold_ensemble"] == name


def test_a_plot_marks_the_threshold(fecsim):
    fecsim.run(codes=[SMALL], channels=[awgn([1, 3]), {"type": "bec", "p": [0.3, 0.45]}], stop={"max_words": 1000})
    with fecsim.open() as file:
        assert [curve.attrs["threshold"] for curve in file["curves"].values()] == [
            pytest.approx(1.10, abs=0.01), pytest.approx(0.4294, abs=1e-4)]
    fecsim("plot", "e.h5", "--limits", "threshold", "-o", "e.svg")
    assert "BP threshold (p = 0.429)" in (figure := (fecsim.folder / "e.svg").read_text())
    assert "BP threshold (1.1 dB)" in figure
