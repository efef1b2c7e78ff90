"""Modulation, fading and the equaliser's bursts, against formulas and plain simulations."""
import itertools
import json

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

PSK8 = [[np.cos(np.pi * i / 4), np.sin(np.pi * i / 4)] for i in (0, 1, 3, 2, 7, 6, 4, 5)]
CODE = {"type": "ldpc_random", "n": 96}
Q = stats.norm.sf


def curves(fecsim, code, channels, words=512, **settings):
    done = fecsim.run("--overwrite", codes=[code], channels=channels, stop={"max_words": words}, **settings)
    assert "do not trust" not in done.stderr
    with fecsim.open() as file:
        return [{
            **curve.attrs, **{name: data[:]
                              for name, data in curve.items() if hasattr(data, "shape")},
            **{name: data[:]
               for name, data in curve.get("limits", {}).items()}
        }
                for curve in file["curves"].values()]


def bpsk_capacity(esn0):
    z = np.linspace(-12, 12, 481)
    weights = np.exp(-z**2 / 2)
    return 1 - np.logaddexp(0, -4 * esn0 - np.sqrt(8 * esn0) * z) @ weights / weights.sum() / np.log(2)


def test_bare_bits_have_the_textbook_rates(fecsim):
    db = np.array([0, 10, 20])
    ratio = 10 ** (db / 10)
    channels = [{"type": "awgn", "modulation": "16qam"}, {"type": "awgn", "modulation": "pam4"}, {"type": "fading"},
                {"type": "fading", "modulation": "qpsk", "k_factor": 4, "block": 3}]
    qam, pam, rayleigh, rice = curves(fecsim, {"type": "uncoded", "k": 8},
                                      [{**c, "ebn0_db": db.tolist()} for c in channels], method="exact")
    x = np.sqrt(0.8 * ratio)
    for curve in qam, pam:
        assert curve["ber"] == pytest.approx((3 * Q(x) + 2 * Q(3 * x) - Q(5 * x)) / 4, rel=1e-9, abs=0)
    assert qam["wer"] == pytest.approx(-np.expm1(4 * np.log1p(-1.5 * Q(x))), rel=1e-9, abs=0)
    assert rayleigh["ber"] == pytest.approx((1 - np.sqrt(ratio / (1 + ratio))) / 2, rel=1e-8)
    for ber, mean in zip(rice["ber"], ratio):
        expected = integrate.quad(lambda g: Q(np.sqrt(2 * g * mean)) * 10 * stats.ncx2.pdf(10 * g, 2, 8), 0, 9,
                                  points=[0.01, 0.1, 1])[0]
        assert ber == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("modulation", [{"modulation": name} for name in ("bpsk", "8psk", "64qam", "256qam")]
                         + [{"constellation": [[0, 0], [1, 0], [0.3, 2], [-1, -1]]}, {"constellation": [0, 1]}])
def test_simulated_bare_bits_meet_the_exact_rates(fecsim, modulation):
    """Eleven bits leave a last symbol partly filled, and a last block short."""
    channels = [{"type": "awgn"}, {"type": "fading", "block": 2}, {"type": "fading", "k_factor": 3}]
    for curve in curves(fecsim, {"type": "uncoded", "k": 11}, [{**c, **modulation, "ebn0_db": 5} for c in channels],
                        50000):
        exact = curve["wer_exact"][0]
        assert curve["wer"][0] == pytest.approx(exact, abs=5 * np.sqrt(exact * (1 - exact) / 50000))
        assert curve["ber"][0] == pytest.approx(curve["ber_exact"][0], abs=5 * np.sqrt(curve["ber_exact"][0] / 50000))


def test_capacity_and_outage_match_quadrature(fecsim):
    channels = [{"type": "awgn", "modulation": "8psk"}, {"type": "awgn", "constellation": PSK8}, {"type": "fading"},
                {"type": "fading", "block": 96}, {"type": "fading", "block": 48}]
    psk, own, fast, one, two = curves(fecsim, CODE, [{**c, "esn0_db": [3, 30]} for c in channels])
    esn0 = 10 ** 0.3
    z, weights = special.roots_hermitenorm(60)
    points = np.array(PSK8) @ [1, 1j]
    received = points[:, None] + (z[:, None] + 1j * z).ravel() / np.sqrt(2 * esn0)
    chances = np.exp(-esn0 * np.abs(received[..., None] - points) ** 2)
    labels = np.arange(8)
    lost = np.mean([np.log2(chances.sum(2) / (chances * ((labels[:, None] ^ labels) & bit == 0)[:, None]).sum(2))
                    @ np.outer(weights, weights).ravel() for bit in (1, 2, 4)]) / (2 * np.pi)
    assert psk["capacity"] == pytest.approx([1 - lost, 1], rel=1e-5) and own["capacity"] == pytest.approx(
        psk["capacity"])
    assert fast["capacity"][0] == pytest.approx(
        integrate.quad(lambda g: np.exp(-g) * bpsk_capacity(g * esn0), 0, 40)[0])

    def needed(capacity):
        return optimize.brentq(lambda x: bpsk_capacity(x) - capacity, 0, 60)
    for i, mean in enumerate([esn0, 1000]):
        assert one["outage"][i] == pytest.approx(-np.expm1(-needed(0.5) / mean), rel=1e-3)
        expected = integrate.quad(lambda x: np.exp(-x / mean) / mean * -np.expm1(-needed(1 - bpsk_capacity(x)) / mean),
                                  1e-5, 20, epsabs=0, epsrel=1e-3)[0]
        assert two["outage"][i] == pytest.approx(expected, rel=0.01)
    fecsim("plot", "e.h5", "--limits", "outage,shannon", "-o", "e.svg")


def test_qpsk_is_bpsk_twice(fecsim):
    plain, named, qpsk = curves(fecsim, CODE, [{"type": "awgn", "esn0_db": -1, "label": "plain"}, {
        "type": "awgn", "esn0_db": -1, "modulation": "bpsk", "label": "named"
    }, {"type": "awgn", "esn0_db": -1 + 10 * np.log10(2), "modulation": "qpsk"}])
    assert plain["bit_errors"] == named["bit_errors"]
    assert qpsk["converse"] == pytest.approx(plain["converse"]) and qpsk["bits_per_symbol"] == 2


def test_the_soft_limits_are_near_their_definitions(fecsim):
    curve, = curves(fecsim, {"type": "golay", "extended": True, "decoder": "ml"},
                    [{"type": "awgn", "ebn0_db": [0, 2, 60]}], 20000)
    random = np.random.default_rng(3)
    subsets = np.array(list(itertools.product([0, 1], repeat=12)))
    for i, sigma in enumerate([1, 10 ** -0.1]):
        values = random.normal(1, sigma, (3000, 24))
        beaten = [np.searchsorted(np.sort(subsets @ y[:12]), -np.sort(subsets @ y[12:]), "right").sum() for y in values]
        assert curve["rcu"][i] == pytest.approx(np.minimum(1, np.array(beaten) * 4095 / 2**24).mean(), rel=0.25)
        # The converse against the channel's own output law, which is weaker.
        density = np.sort((np.log(2) - np.logaddexp(0, -2 * random.normal(1, sigma,
                                                                          (100000, 24)) / sigma**2)).sum(1))[::-1]
        weaker = 1 - np.searchsorted(np.cumsum(np.exp(-density)) / 100000, 2.0**-12) / 100000
        assert 0.9 * weaker < curve["converse"][i] < min(1.5 * weaker, curve["wer"][i])
    assert curve["rcu"][2] == pytest.approx(4095 / 2**24) and curve["converse"][2] == 0


@pytest.mark.parametrize("modulation", ["pam4", "8psk", "16qam", "64qam", "256qam"])
def test_a_word_that_does_not_fill_its_last_symbol_stays_above_the_shannon_floor(fecsim, modulation):
    channels = [{"type": kind, "modulation": modulation, "esn0_db": [-20, -5, 5]} for kind in ("awgn", "fading")]
    for curve in curves(fecsim, {"type": "uncoded", "k": [1, 2, 3, 9]}, channels, method="exact"):
        assert np.all(curve["shannon_ber"] <= curve["ber"])


def test_a_code_that_sends_only_outer_points_may_beat_bicm_without_a_warning(fecsim):
    curve, = curves(fecsim, {"type": "linear", "generator": [[1, 0, 0, 0]], "decoder": "ml"},
                    [{"type": "awgn", "constellation": [9, 1, 2, 3, 4, 5, 6, 7, -9, -1, -2, -3, -4, -5, -6, -7],
                      "esn0_db": -10}], 50000)
    assert curve["ber_hi"][0] < curve["shannon_ber"][0]


def gains(fecsim, rate):
    return [curve["gain_db"]
            for curve in json.loads(fecsim("show", "e.h5", "--at", "1e-9", "--rate", rate, "--json").stdout)["curves"]]


@pytest.mark.parametrize("axis", ["ebn0_db", "esn0_db"])
def test_bare_bits_have_no_coding_gain_on_any_modulation(fecsim, axis):
    modulations = [{"modulation": name} for name in ("bpsk", "qpsk", "pam4", "8psk", "16qam", "64qam", "256qam")]
    modulations += [{"constellation": PSK8}, {"constellation": [0, 1]}]
    curves(fecsim, {"type": "uncoded", "k": 24},
           [{"type": "awgn", axis: {"from": 8, "to": 40, "step": 0.25}, **each} for each in modulations],
           method="exact")
    for rate in "wer", "ber":
        assert gains(fecsim, rate) == pytest.approx([0] * len(modulations), abs=0.005)


@pytest.mark.parametrize("rate", ["ber", "ser", "wer"])
def test_coding_gain_is_against_the_textbook_rate_of_the_same_modulation(fecsim, rate):
    curves(fecsim, {"type": "reed_solomon", "q": 8, "n": 7, "k": 4},
           [{"type": "awgn", "modulation": "pam4", "ebn0_db": list(range(2, 14))}], 4096)
    curve, = json.loads(fecsim("show", "e.h5", "--at", "2e-2", "--rate", rate, "--json").stdout)["curves"]

    def bare(db):
        x = np.sqrt(0.8 * 10 ** (db / 10))
        first, second, either = (Q(x) + Q(3 * x)) / 2, Q(x) + (Q(3 * x) - Q(5 * x)) / 2, 1.5 * Q(x)
        # Three bits are a whole level, and the first or second bit of another.
        return {"ber": (first + second) / 2, "ser": 1 - (1 - either) * (1 - (first + second) / 2),
                "wer": 1 - (1 - either) ** 6}[rate]

    assert curve["x"] + curve["gain_db"] == pytest.approx(optimize.brentq(lambda db: bare(db) - 2e-2, 0, 20))


@pytest.mark.parametrize("precoding", [False, True])
@pytest.mark.parametrize("depth", [1, 2, 3])
def test_dfe_matches_a_list_of_all_its_patterns(fecsim, precoding, depth):
    p, onward = 0.05, 0.6
    onset = 2 * p * (1 - onward) / (1 - 2 * p)
    symbols = (3 * depth + 1) // 2
    expected = 0
    for wrong in itertools.product([0, 1], repeat=symbols + 1):
        chances = [2 * p] + [onward if before else onset for before in wrong[:-1]]
        chance = np.prod([chance if is_wrong else 1 - chance for chance, is_wrong in zip(chances, wrong)]) / 2**symbols
        shown = np.array(wrong[1:]) ^ np.array(wrong[:-1]) * precoding
        for second in itertools.product([0, 1], repeat=symbols):
            bits = (shown[:, None] * np.eye(2)[list(second)]).ravel()[:3 * depth]
            expected += chance * (bits.reshape(3, depth).sum(0) > 1).mean()
    channel = {"type": "dfe", "p": p, "propagation": onward, "precoding": precoding}
    curve, noisier = curves(fecsim, {"type": "interleave", "code": "repetition:n=3", "depth": depth},
                            [channel, {"type": "cascade", "channels": [channel, {"type": "bsc", "p": 1e-9}]}], 300000)
    assert curve["wer_exact"][0] == pytest.approx(expected, rel=1e-9)
    assert curve["wer"][0] == pytest.approx(expected, abs=5 * np.sqrt(expected * depth / 300000))
    assert noisier["capacity"][0] == pytest.approx(curve["capacity"][0], abs=noisier["capacity_error"][0] + 1e-6)


@pytest.mark.parametrize("channel, method, cause", [
    ({"constellation": [[1, 0], [0, 1], [1, 0], [0, -1]]}, "direct", "points 0 and 2"),
    ({"constellation": [-1, 0, 1]}, "direct", "power of two"),
    ({"constellation": [-1, 1], "modulation": "qpsk"}, "direct", "constellation"),
    ({"modulation": "16qam", "bits": 4}, "direct", "quantised"),
    ({"modulation": "16qam"}, "stratified", "not equally safe"), ({"modulation": "16qam"}, "exact", "not equally safe"),
])
def test_what_cannot_work_is_refused(fecsim, channel, method, cause):
    assert cause in fecsim.run(channels=[{"type": "awgn", "ebn0_db": 5, **channel}], method=method, status=2).stderr


def test_a_constellation_is_scaled_with_a_note(fecsim):
    (fecsim.folder / "points.csv").write_text("re,im\r\n3,0\r\n-3,0\r\n")
    assert "mean energy of 9" in fecsim.run(
        channels=[{"type": "awgn", "ebn0_db": 5, "constellation": "points.csv"}]).stderr
    assert "modulation" not in json.loads(next(iter(fecsim.open()["curves"].values())).attrs["channel"])
