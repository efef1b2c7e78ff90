"""Soft decisions, end to end, against SciPy's quadrature."""
import numpy as np
import pytest
from scipy import integrate, stats


def lost_bits(sigma, power):
    """A moment of what one value falls short of a whole bit."""
    def term(y):
        return stats.norm.pdf(y, 1, sigma) * (np.logaddexp(0, -2 * y / sigma**2) / np.log(2))**power
    return integrate.quad(term, -1 - 12 * sigma, 1 + 12 * sigma, points=[0, 1], epsabs=0, epsrel=1e-11)[0]


def test_limits_of_soft_values_match_quadrature(fecsim):
    ebn0 = np.array([-10.0, 2.0, 6.0, 12.0])
    channel = {"type": "awgn", "ebn0_db": list(ebn0)}
    fecsim.run(codes=[{"type": "golay", "extended": True, "decoder": "ml"}],
               channels=[channel, *({**channel, "bits": bits} for bits in (3, 12, 1))], stop={"max_words": 5000})
    soft, coarse, fine, hard = fecsim.open()["curves"].values()
    sigmas = 10 ** (-ebn0 / 20)
    for i, sigma in enumerate(sigmas):
        lost = lost_bits(sigma, 1)
        assert 1 - soft["capacity"][i] == pytest.approx(lost, rel=1e-8)
        margin = 24 * (0.5 - lost) + np.log2(24) / 2
        normal = stats.norm.sf(margin / np.sqrt(24 * (lost_bits(sigma, 2) - lost**2)))
        assert soft["limits/normal"][i] == pytest.approx(normal, rel=1e-6)
    union = sum(count * stats.norm.sf(np.sqrt(w) / sigmas) for w, count in [(8, 759), (12, 2576), (16, 759), (24, 1)])
    assert soft["limits/union"][:] == pytest.approx(np.minimum(union, 1), rel=1e-9, abs=0)
    assert soft.attrs["shannon_limit"] == pytest.approx(0.187, abs=1e-3)
    assert hard.attrs["shannon_limit"] == pytest.approx(1.772, abs=1e-3)
    assert fine["capacity"][:] == pytest.approx(soft["capacity"][:], rel=1e-4)
    assert all(hard["capacity"][:] < coarse["capacity"][:]) and all(coarse["capacity"][:] < soft["capacity"][:])
    assert all(coarse["wer"][:] <= coarse["limits/union"][:]) and coarse["limits/union"][2] < 1e-2
    assert "limits/rcu" in hard and "limits/rcu" not in coarse and "limits/union" not in hard
    fecsim("plot", "e.h5", "--limits", "union", "-o", "e.svg")
    assert (fecsim.folder / "e.svg").exists()


def test_no_signal_to_noise_ratio_is_the_limit_of_a_code_without_redundancy(fecsim):
    fecsim.run(codes=[{"type": "uncoded", "k": 4, "decoder": ["bounded", "ml"]}],
               channels=[{"type": "awgn", "ebn0_db": [1, 5]}])
    assert ["shannon_limit" in curve.attrs for curve in fecsim.open()["curves"].values()] == [False, False]


def test_decode_takes_soft_values(fecsim):
    assert fecsim("decode", "repetition:n=3,decoder=ml", "0.2,0.1,-1.2", "-0.2,-.1,+1").stdout.splitlines() == [
        "corrected 111 1", "corrected 000 0"]
    assert fecsim("decode", "repetition:n=3", "0.2,0.1,-1.2").stdout == "corrected 000 0\n"
    assert '"nan" at position 2' in fecsim("decode", "repetition:n=3", "0.2,nan,1", status=2).stderr
    assert "2 soft values" in fecsim("decode", "repetition:n=3", "0.2,1", status=2).stderr


def test_rounding_in_the_channel_changes_no_count_and_no_witness(fecsim):
    """A receiver of one pass is handed floats."""
    codes = [{"type": "ldpc_random", "n": 48, "decoder": ["sum_product", {"type": "min_sum", "bits": 5}]},
             {"type": "polar", "n": 32, "k": 16, "decoder": ["sc", {"type": "scl", "bits": 6}]},
             {"type": "turbo", "k": 40, "decoder": {"type": "turbo", "metric": "max_log", "bits": 8}}]
    settings = {"channels": [{"type": "awgn", "ebn0_db": [1, 12]}], "stop": {"max_words": 700}}
    fecsim.run(codes=codes, **settings)
    fecsim.run("-o", "floats.h5", codes=[{**code, "passes": 1} for code in codes], **settings)
    rounded, floats = fecsim.contents(), fecsim.contents("floats.h5")
    assert all(curve["word_errors"][0] > 0 for curve in fecsim.counts())
    assert [name for name in rounded if rounded[name] != floats[name] and "label" not in name] == []
