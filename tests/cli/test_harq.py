"""Retransmission and throughput, against formulas."""
import json
import math

import numpy as np
import pytest
from scipy import stats

from cli_support import ROOT, bsc

FIVE_SIGMA = 0.9999994
CRC = {"type": "crc", "model": "CRC-32/ISO-HDLC", "k": 32}
TRANSPORT = {"type": "nr_transport", "mcs": 4, "prbs": 1, "transmissions": 4}
RATELESS = {"type": "harq", "code": "reed_solomon:q=64,n=20,k=10", "first": 10, "step": 1, "transmissions": 11}


def harq(code, **settings):
    return {"type": "harq", "code": code, **settings}


def curves(fecsim, code, channel, words=40000, *options, **settings):
    fecsim.run("--overwrite", *options, **{"codes": [code], "channels": [channel], "stop": {"max_words": words},
                                           "confidence": FIVE_SIGMA, **settings})
    return json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]


def assert_holds(curve, name, truth):
    assert curve[f"{name}_lo"][0] <= truth <= curve[f"{name}_hi"][0], (name, curve[name], truth)


def assert_follows(curve, undecoded, k, first, step):
    """`undecoded` is the chance of failure after each transmission."""
    assert_holds(curve, "wer", undecoded[-1])
    assert_holds(curve, "throughput", k * (1 - undecoded[-1]) / (first + step * sum(undecoded[:-1])))
    table = curve["histograms"]["transmissions"]
    for value, low, high in zip(table["value"], table["undecoded_lo"], table["undecoded_hi"]):
        assert low <= undecoded[value - 1] <= high


def test_plain_arq_starts_afresh_each_time(fecsim):
    curve, = curves(fecsim, harq(CRC, combine=False, transmissions=3), bsc(0.01))
    assert_follows(curve, [(1 - 0.99 ** 64) ** t for t in (1, 2, 3)], 32, 64, 64)


def test_hard_copies_vote_and_the_newest_breaks_a_tie_for_a_crc(fecsim):
    p = 0.04
    curve, = curves(fecsim, harq(CRC, transmissions=3), bsc(p))
    # A bit is right in a given copy, by the vote of three, or both. Two copies that are right win the vote.
    q = 1 - p
    one, vote, one_and_vote = q, q ** 3 + 3 * p * q * q, q * (1 - p * p)
    delivered = 2 * one ** 64 + vote ** 64 - 2 * one_and_vote ** 64
    assert_follows(curve, [1 - q ** 64, (1 - q ** 64) ** 2, 1 - delivered], 32, 64, 64)


def test_soft_copies_add_their_energy(fecsim):
    code = harq({**CRC, "decoder": {"type": "grand", "queries": 1}}, transmissions=4)
    curve, = curves(fecsim, code, {"type": "awgn", "esn0_db": -2}, 10000)
    generator = np.random.default_rng(1)
    sums = np.cumsum(1 + generator.normal(0, math.sqrt(0.5 / 10 ** -0.2), (10000, 4, 64)), axis=1)
    failing = np.logical_and.accumulate((sums < 0).any(axis=2), axis=1).mean(axis=0)
    assert curve["wer"][0] == pytest.approx(failing[-1], abs=5 * math.sqrt(0.5 / 10000))


def test_an_mds_code_ends_with_its_kth_arrival(fecsim):
    curve, = curves(fecsim, RATELESS, {"type": "qec", "p": 0.4})
    assert_follows(curve, [stats.binom.cdf(9, n, 0.6) for n in range(10, 21)], 10, 10, 1)
    assert curve["limits"]["throughput"] == [pytest.approx(0.6)]


def test_a_burst_runs_on_into_the_next_transmission(fecsim):
    channel = {"type": "gilbert_elliott", "p_gb": 0.05, "p_bg": 0.1, "p_good": 0, "p_bad": 1, "erase": True}
    curve, = curves(fecsim, harq("uncoded:k=1"), channel)
    assert_follows(curve, [0.9 ** t / 3 for t in range(4)], 1, 1, 1)


def test_a_fade_longer_than_a_transmission_is_shared(fecsim):
    def rate(block):
        channel = {"type": "fading", "esn0_db": 8, "block": block}
        return curves(fecsim, harq(CRC, combine=False, transmissions=2), channel)[0]
    power = stats.expon.ppf((np.arange(20000) + 0.5) / 20000)
    fails = 1 - (1 - stats.norm.sf(np.sqrt(2 * 10 ** 0.8 * power))) ** 64
    assert_holds(rate(64), "wer", fails.mean() ** 2)
    assert_holds(rate(128), "wer", (fails ** 2).mean())


def test_an_undetected_error_ends_a_word(fecsim):
    curve, = curves(fecsim, harq("parity:k=1,decoder=detect", combine=False, transmissions=2), bsc(0.2))
    asks = 2 * 0.2 * 0.8
    assert_holds(curve, "uer", 0.04 * (1 + asks))
    assert_holds(curve, "throughput", 0.64 * (1 + asks) / (2 + 2 * asks))


def test_belief_propagation_does_not_take_silence_for_a_codeword(fecsim):
    code = harq("ldpc_wifi:n=648,rate=1/2", first=324, step=54, transmissions=7)
    curve, = curves(fecsim, code, {"type": "bec", "p": 0.3}, 1024)
    assert curve["uer"] == [0] and curve["wer"][0] < 0.01 and curve["mean_transmissions"][0] > 4


@pytest.mark.parametrize("code", ["lt:k=50,n=100", "reed_muller:r=1,m=3", "ldpc_5g:k=40,n=60"])
def test_on_erasures_belief_propagation_never_ends_a_word_with_a_guess(fecsim, code):
    peeled, believed, solved = curves(fecsim, harq(code, decoder=["peeling", "sum_product", "erasure"]),
                                      {"type": "bec", "p": 0.4}, 2048)
    assert believed["uer"] == [0]
    assert solved["symbols_sent"] <= believed["symbols_sent"] <= peeled["symbols_sent"]


@pytest.mark.parametrize("code, n", [("ldpc_5g:k=40,n=200", 200), ("turbo:k=64,crc=CRC16", 204)])
def test_a_lost_packet_is_asked_for_again(fecsim, code, n):
    curve, = curves(fecsim, harq(code), {"type": "qec", "p": 0.5, "unit": n}, 1024)
    assert curve["uer"] == [0]
    assert_follows(curve, [0.5 ** t for t in (1, 2, 3, 4)], curve["k"], n, n)


@pytest.mark.parametrize("code, channel", [
    (harq("ldpc_5g:k=200,n=400", decoder={"type": "min_sum", "bits": 4}), {"type": "awgn", "esn0_db": -40}),
    (TRANSPORT, {"type": "bec", "p": 1}),
    ({**TRANSPORT, "decoder": "gallager_b"}, {"type": "bec", "p": 1}),
])
def test_zeros_are_not_believed_where_nothing_was_heard(fecsim, code, channel):
    curve, = curves(fecsim, code, channel, 512)
    assert (curve["wer"], curve["uer"], curve["mean_transmissions"]) == ([1], [0], [4])


def test_a_message_of_zeros_still_arrives(fecsim):
    assert fecsim("decode", json.dumps(harq("ldpc_5g:k=40,n=80")), "0" * 320).stdout.startswith("clean")


def test_a_throughput_is_read_off_a_straight_line(fecsim):
    curve, = curves(fecsim, harq("uncoded:k=1"), {"type": "bec", "p": [0.2, 0.6]}, 512)
    middle = str(sum(curve["throughput"]) / 2)
    found = json.loads(fecsim("show", "e.h5", "--rate", "throughput", "--at", middle, "--json").stdout)
    assert found["curves"][0]["x"] == pytest.approx(math.sqrt(0.2 * 0.6))  # a probability's axis is logarithmic


def test_intervals_of_throughput_cover(fecsim):
    """Each p is another stream, and the same channel to five digits."""
    def coverage(p, words):
        undecoded = [stats.binom.cdf(9, n, 1 - p) for n in range(10, 21)]
        truth = 10 * (1 - undecoded[-1]) / (10 + sum(undecoded[:-1]))
        channel = {"type": "qec", "p": [p * (1 + 1e-8 * i) for i in range(400)]}
        curve, = curves(fecsim, RATELESS, channel, words, confidence=0.95)
        return np.mean((np.array(curve["throughput_lo"]) <= truth) & (truth <= np.array(curve["throughput_hi"])))
    least = 0.95 - 5 * math.sqrt(0.95 * 0.05 / 400)
    assert coverage(0.001, 50) > least and coverage(0.75, 100) > least
    assert least < coverage(0.4, 1000) < 1


def test_shards_and_continued_runs_add_up_to_the_whole(fecsim):
    channel = {"type": "qec", "p": 0.4}
    whole, = curves(fecsim, RATELESS, channel, 4096, "--threads", "1")
    for shard in (0, 1):
        fecsim("run", "e.json", "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    fecsim("merge", "0.h5", "1.h5", "-o", "sum.h5")
    curves(fecsim, RATELESS, channel, 1000)
    fecsim.run(codes=[RATELESS], channels=[channel], stop={"max_words": 4096}, confidence=FIVE_SIGMA)
    for name in ("sum.h5", "e.h5"):
        other, = json.loads(fecsim("show", name, "--json").stdout)["curves"]
        for key in ("throughput", "throughput_lo", "throughput_hi", "symbols_sent", "histograms"):
            assert other[key] == whole[key]


def test_a_point_stops_once_its_throughput_is_known(fecsim):
    curve, = curves(fecsim, RATELESS, {"type": "qec", "p": [0.1, 1]}, stop={"throughput_width": 0.01}, confidence=0.95)
    assert curve["stop_reason"] == ["throughput_width"] * 2
    assert 0.007 < (curve["throughput_hi"][0] - curve["throughput_lo"][0]) / curve["throughput"][0] <= 0.01


def test_solve_finds_the_noise_of_a_throughput(fecsim):
    question = ("bsc", "--for", "p", "--rate", "throughput", "--target", "0.3", "--json")
    found = json.loads(fecsim("solve", json.dumps(harq(CRC, combine=False)), *question).stdout)
    assert found["low"] <= 1 - 0.6 ** (1 / 64) <= found["high"] < 1.2 * found["low"]


def test_other_methods_give_the_errors_that_remain(fecsim):
    curve, = curves(fecsim, harq(CRC, combine=False, transmissions=2), bsc(1e-4), method="stratified")
    assert_holds(curve, "wer", (1 - 0.9999 ** 64) ** 2)
    assert "throughput" not in curve and "throughput" in curve["absent"]


@pytest.mark.parametrize("code, channel, cause", [
    (harq("convolutional:k=100,generators=[7,5]"), bsc(0.1), "add a CRC"),
    (harq("hamming:r=3"), bsc(0.1), "add a CRC"),
    (harq("golay:decoder=ml"), bsc(0.1), "add a CRC"),
    (harq(CRC), {"type": "awgn", "ebn0_db": 3}, '"esn0_db"'),
    (harq(CRC), {"type": "fixed_weight", "errors": 1}, "retransmi"),
    (harq(CRC), {"type": "burst", "length": 3}, "retransmi"),
    (harq(CRC, first=8, step=2), bsc(0.1), "cannot carry"),
    (harq(CRC, step=8, combine=False), bsc(0.1), "step"),
    (harq(CRC, first=40, step=2), bsc(0.1), "not sent"),
    (harq("ldpc_wifi:n=648,rate=1/2", passes=2), bsc(0.1), "one pass"),
    ({"type": "interleave", "depth": 2, "code": harq(CRC)}, bsc(0.1), "outermost"),
    (harq({"type": "interleave", "depth": 2, "code": CRC}), bsc(0.1), "words together"),
])
def test_what_cannot_work_is_refused(fecsim, code, channel, cause):
    assert cause in fecsim.run(codes=[code], channels=[channel], status=2).stderr


def test_figures_of_throughput_and_overhead(fecsim, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    from fecsim import plot
    curve, = curves(fecsim, RATELESS, {"type": "qec", "p": [0.2, 0.4]})
    drawn, capacity = plot(fecsim.folder / "e.h5", rate="throughput").axes[0].lines
    assert list(drawn.get_ydata()) == curve["throughput"] and capacity.get_ydata() == pytest.approx([0.8, 0.6])
    line = plot(fecsim.folder / "e.h5", x="overhead", at=0.4).axes[0].lines[0]
    assert line.get_xdata() == pytest.approx(np.arange(11) / 10) and line.get_ydata()[-1] == curve["wer"][1]
    long = harq("reed_solomon:q=256,n=250,k=100", first=100, step=1, transmissions=150)
    curve, = curves(fecsim, long, {"type": "qec", "p": 0.5}, 512)
    line = plot(fecsim.folder / "e.h5", x="overhead").axes[0].lines[0]
    assert 20 <= len(line.get_xdata()) <= 45 and line.get_xdata()[0] == 0


def test_refusals_name_the_way_out(fecsim):
    assert "the code inside" in fecsim("exit", json.dumps(harq("ldpc_5g:k=40,n=200")), status=2).stderr
    assert "retransmission has no formula" in fecsim.run(codes=[RATELESS], channels=[{"type": "qec", "p": 0.1}],
                                                         method="exact", status=2).stderr
    code = {"type": "extend", "code": {"type": "puncture", "count": 3, "code": "raptorq:k=10000,n=11000"}}
    assert "only directly" in fecsim("code", json.dumps(code), status=2).stderr
