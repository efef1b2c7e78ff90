"""Golden vectors, against a plain model that is written from docs/hardware.md."""
import json
import math
import re

import numpy as np
import pytest

SMALL = {"type": "ldpc_random", "n": 48}
NR = {"type": "ldpc_5g", "k": 40, "n": 90, "bits_per_symbol": 2}
NARROW = {"type": "min_sum", "bits": 5, "total_bits": 6, "step": 0.3, "offset": 0.3, "scale": 0.9, "iterations": 6}
SIGNED = ("llrs", "inputs", "totals")


def in_16_bits(values):
    return np.clip(values, -32768, 32767)


def plain_min_sum(checks, inputs, decoder):
    """Totals by word, iteration and column; each word's iterations; and whether it fails."""
    most = 2**(decoder["bits"] - 1) - 1
    top = 2**(decoder["total_bits"] - 1) - 1 if "total_bits" in decoder else math.inf
    offset, shrinking = round(decoder["offset"] / decoder["step"]), round(32768 * (1 - decoder["scale"]))

    def is_broken(totals):
        return np.any([(totals[:, check] < 0).sum(axis=1) % 2 for check in checks], axis=0)

    totals, history, counts = inputs, [], np.zeros(len(inputs), int)
    messages = [np.zeros((len(inputs), len(check)), int) for check in checks]
    for _ in range(decoder["iterations"]):
        runs = is_broken(totals) | (not decoder["early_stop"])
        layered, flooded = totals.copy(), inputs.copy()
        for check, message in zip(checks, messages):
            q = in_16_bits((layered if decoder["schedule"] == "layered" else totals)[:, check] - message)
            for j in range(len(check)):
                others = np.delete(q, j, axis=1)
                r = np.maximum(np.abs(others).min(axis=1, initial=32767) - offset, 0)
                message[:, j] = np.minimum(most, r - ((r * shrinking + 16384) >> 15)) * (-1)**(others < 0).sum(axis=1)
            layered[:, check] = np.clip(in_16_bits(q + message), -top, top)
            flooded[:, check] = in_16_bits(flooded[:, check] + message)
        after = layered if decoder["schedule"] == "layered" else np.clip(flooded, -top, top).astype(int)
        totals = np.where(runs[:, None], after, totals)
        counts += runs
        history.append(totals)
    return np.stack(history, axis=1), counts, is_broken(totals)


def plain_sc(llrs, frozen, most):
    """The bits u and x that one path decides."""
    if len(frozen) == 1:
        u = (llrs < 0) * (1 - frozen)
        return u, u
    (a, b), (first, second) = np.hsplit(llrs, 2), np.split(frozen, 2)
    u, x = plain_sc(np.sign(a * b) * np.minimum(abs(a), abs(b)), first, most)
    v, y = plain_sc(np.clip(b + a * (1 - 2 * x), -most, most), second, most)
    return np.hstack([u, v]), np.hstack([x ^ y, y])


def plain_lte_turn(beliefs, parities):
    """Totals by word and step, in 8 bits. A state has its newest bit on top."""
    words, steps = beliefs.shape
    branches = [(state, (new << 2 | state >> 1), (new ^ state >> 1 ^ state) & 1, (new ^ state >> 2 ^ state) & 1)
                for state in range(8) for new in (0, 1)]

    def cost(step, bit, parity):
        return np.maximum(beliefs[:, step] * (2 * bit - 1), 0) + np.maximum(parities[:, step] * (2 * parity - 1), 0)

    forward, backward = np.full((2, steps + 1, 8, words), 255)
    forward[0, 0] = backward[steps, 0] = 0
    for t in range(steps):
        s = steps - 1 - t
        for state, after, *bits in branches:
            forward[t + 1, after] = np.minimum(forward[t + 1, after], forward[t, state] + cost(t, *bits))
            backward[s, state] = np.minimum(backward[s, state], backward[s + 1, after] + cost(s, *bits))
        for costs, time in ((forward, t + 1), (backward, s)):
            costs[time] -= costs[time].min(axis=0) * (time % 4 == 0)
    least = np.full((2, words, steps), 255)
    for t in range(steps):
        for state, after, bit, parity in branches:
            least[bit, :, t] = np.minimum(least[bit, :, t],
                                          forward[t, state] + cost(t, bit, parity) + backward[t + 1, after])
    return least[1] - least[0]


def plain_lte_turbo(vectors):
    decoder, k = vectors.decoder, len(vectors.interleaver)
    most, shrinking = 2**(decoder["bits"] - 1) - 1, round(32768 * (1 - decoder["scale"]))
    outputs = np.pad(vectors.inputs, ((0, 0), (0, 1)))[:, vectors.outputs.reshape(2, -1, 2)]
    priors, totals = np.zeros((2, len(outputs), k), int)
    for _ in range(decoder["iterations"]):
        for side, order in enumerate((np.arange(k), vectors.interleaver)):
            beliefs = np.clip(outputs[:, side, :, 0] + np.pad(priors[:, order], ((0, 0), (0, 3))), -127, 127)
            totals[:, order] = plain_lte_turn(beliefs, outputs[:, side, :, 1])[:, :k]
            news = np.clip(totals[:, order] - beliefs[:, :k], -127, 127)
            priors[:, order] = np.sign(news) * np.minimum(most, abs(news) - ((abs(news) * shrinking + 16384) >> 15))
    return totals < 0


class Vectors:
    """Reads the files as a test bench would, with the widths and lengths that their description gives."""

    def __init__(self, fecsim, code, channel="awgn:ebn0_db=3", words=40, options=()):
        fecsim("vectors", json.dumps(code), channel, "--words", str(words), "-o", "golden", "--overwrite", *options)
        self.folder = fecsim.folder / "golden"
        self.decoder = json.loads((self.folder / "code.json").read_text())["decoder"]
        description = (self.folder / "README.txt").read_text()
        for name, bits, lines, by_word in re.findall(r"(\w+)\.hex +(\d+) +(\d+) +(\[word])?", description):
            values = np.array([int(line, 16) for line in (self.folder / f"{name}.hex").read_text().splitlines()])
            assert len(values) == int(lines) and values.max() < 2**int(bits)
            if name in SIGNED:
                values -= values >> (int(bits) - 1) << int(bits)
            setattr(self, name, values.reshape(words, -1) if by_word else values)

    @property
    def checks(self):
        return np.split(self.check_columns, self.check_starts[1:-1])

    def require_the_plain_model(self):
        totals, counts, failed = plain_min_sum(self.checks, self.inputs, self.decoder)
        assert np.array_equal(self.totals.reshape(totals.shape), totals)
        assert np.array_equal(self.decisions, totals[:, -1] < 0)
        assert np.array_equal(self.iterations[:, 0], counts)
        assert np.array_equal(self.failed[:, 0], failed)

    def require_the_same_from_decode(self, fecsim):
        answers = fecsim("decode", "golden/code.json", "--integers", "--json", status=int(self.failed.any()),
                         stdin=(self.folder / "llrs.txt").read_text()).stdout.splitlines()
        assert np.array_equal(np.loadtxt(self.folder / "llrs.txt"), self.llrs)
        assert [json.loads(line)["message"] for line in answers] == self.decoded.tolist()
        assert [json.loads(line)["status"] == "failed" for line in answers] == self.failed[:, 0].tolist()


@pytest.mark.parametrize("early_stop", [True, False])
@pytest.mark.parametrize("schedule", ["layered", "flooding"])
def test_clipped_totals_are_the_plain_models_on_every_target(fecsim, schedule, early_stop):
    code = {**SMALL, "decoder": {**NARROW, "schedule": schedule, "early_stop": early_stop}}
    refusal = fecsim("vectors", json.dumps(code), "awgn:ebn0_db=3", "-o", "golden", "--simd", "mmx", status=2).stderr
    targets = re.findall("avx512|avx2|sse4|neon|portable", refusal)
    assert "portable" in targets
    for target in targets:
        vectors = Vectors(fecsim, code, words=70, options=("--simd", target))
        vectors.require_the_plain_model()
    assert (vectors.totals.min(), vectors.totals.max()) == (-31, 31)
    unclipped = {key: value for key, value in vectors.decoder.items() if key != "total_bits"}
    assert np.abs(plain_min_sum(vectors.checks, vectors.inputs, unclipped)[0]).max() > 31
    assert (vectors.iterations == 6).all() != early_stop and 0 < vectors.failed.sum() < 70
    vectors.require_the_same_from_decode(fecsim)


@pytest.mark.parametrize("schedule", ["layered", "flooding"])
def test_without_total_bits_totals_saturate_at_16(fecsim, schedule):
    code = {"type": "ldpc_5g", "k": 22, "n": 132, "base_graph": 1, "decoder": {
        "type": "min_sum", "bits": 12, "step": 0.002, "iterations": 3, "early_stop": False, "schedule": schedule}}
    vectors = Vectors(fecsim, code, "awgn:ebn0_db=10", words=8)
    vectors.require_the_plain_model()
    assert (vectors.totals.min(), vectors.totals.max()) == (-32768, 32767)


@pytest.mark.parametrize("code, known", [
    (NR, 0), ({**NR, "n": 400}, 0), ({"type": "shorten", "code": NR, "count": 7}, 7),
    ({"type": "puncture", "code": {"type": "shorten", "code": SMALL, "count": 5}, "positions": [30, 40]}, 5)])
def test_the_inputs_are_the_sent_llrs_carried_to_the_graph(fecsim, code, known):
    vectors = Vectors(fecsim, {**code, "decoder": NARROW})
    vectors.require_the_plain_model()
    vectors.require_the_same_from_decode(fecsim)
    sums = np.zeros_like(vectors.inputs)
    np.add.at(sums, (slice(None), vectors.positions), vectors.llrs)
    is_known = (vectors.inputs == 15).all(axis=0)
    assert is_known.sum() == known
    assert np.array_equal(vectors.inputs[:, ~is_known], np.clip(sums, -15, 15)[:, ~is_known])
    encoded = fecsim("encode", json.dumps(code), *("".join(map(str, message)) for message in vectors.messages))
    assert [list(map(int, word)) for word in encoded.stdout.split()] == vectors.codewords.tolist()
    is_right = (vectors.decisions[:, vectors.positions] == vectors.codewords).all(axis=1) & (vectors.failed[:, 0] == 0)
    assert is_right.any() and np.array_equal(vectors.decoded[is_right], vectors.messages[is_right])


def test_llrs_are_in_steps_and_a_clean_word_takes_no_iteration_in_any_batch(fecsim):
    vectors = Vectors(fecsim, {**SMALL, "decoder": NARROW}, "bsc:p=0.02", words=600)
    vectors.require_the_plain_model()
    assert set(vectors.llrs.flat) == {-13, 13}  # ln(49) / 0.3
    is_clean = ((vectors.llrs < 0) == vectors.codewords).all(axis=1)
    assert is_clean[512:].any() and np.array_equal(vectors.iterations[:, 0] == 0, is_clean)
    assert len(np.unique(vectors.messages, axis=0)) > 590


@pytest.mark.parametrize("code", [{"type": "polar", "n": 64, "k": 32},
                                  {"type": "rate_match", "code": "polar:n=64,k=20", "n": 80},
                                  {"type": "shorten", "code": "reed_muller:r=2,m=5", "count": 2}])
def test_the_files_are_enough_to_repeat_successive_cancellation(fecsim, code):
    vectors = Vectors(fecsim, {**code, "decoder": {"type": "sc", "bits": 4}}, "awgn:ebn0_db=1", words=100)
    _, x = plain_sc(vectors.inputs, vectors.frozen, 7)
    encoded = fecsim("encode", json.dumps(code), *("".join(map(str, message)) for message in vectors.decoded))
    keeps_known_bits = ~x[:, np.setdiff1d(np.arange(x.shape[1]), vectors.positions)].any(axis=1)
    assert np.array_equal(np.array([list(map(int, word)) for word in encoded.stdout.split()])[keeps_known_bits],
                          x[keeps_known_bits][:, vectors.positions])
    assert keeps_known_bits.sum() > 90 and 0 < (vectors.decoded != vectors.messages).any(axis=1).sum() < 60
    vectors.require_the_same_from_decode(fecsim)


def test_a_list_decoder_s_vectors_mark_shortened_bits_and_failed_crcs(fecsim):
    code = {"type": "polar_5g", "k": 50, "n": 100, "decoder": {"type": "scl", "list": 4, "bits": 6}}
    vectors = Vectors(fecsim, code, "awgn:ebn0_db=2", words=100)
    assert np.array_equal(np.flatnonzero(vectors.shortened), np.setdiff1d(np.arange(128), vectors.positions))
    assert (vectors.frozen == 0).sum() == 50 + 11 and 0 < vectors.failed.sum() < 100
    assert not (vectors.folder / "iterations.hex").exists()
    vectors.require_the_same_from_decode(fecsim)


@pytest.mark.parametrize("code", [{"type": "turbo", "k": 40},
                                  {"type": "turbo", "k": 40, "puncture": ["11", "10", "01"]},
                                  {"type": "rate_match", "code": "turbo:k=48", "n": 200}])
@pytest.mark.parametrize("bits", [5, 8])
def test_the_files_are_enough_to_repeat_turbo_decoding(fecsim, code, bits):
    decoder = {"type": "turbo", "metric": "max_log", "scale": 0.75, "iterations": 3, "bits": bits}
    vectors = Vectors(fecsim, {**code, "decoder": decoder}, "awgn:ebn0_db=1", words=70)
    assert np.array_equal(vectors.decoded, plain_lte_turbo(vectors))
    assert 0 < (vectors.decoded != vectors.messages).any(axis=1).sum() < 60 and vectors.iterations.max() == 3
    vectors.require_the_same_from_decode(fecsim)


def test_a_turbo_code_s_crc_is_left_out_of_its_messages_and_decides_its_failures(fecsim):
    code = {"type": "turbo", "k": 64, "crc": "CRC24B", "decoder": {"type": "turbo", "metric": "max_log", "bits": 6}}
    vectors = Vectors(fecsim, code, "awgn:ebn0_db=3", words=70)
    assert vectors.decoded.shape == (70, 40) and len(vectors.interleaver) == 64 and 0 < vectors.failed.sum() < 70
    assert (vectors.decoded == vectors.messages)[vectors.failed[:, 0] == 0].all()
    vectors.require_the_same_from_decode(fecsim)


def test_integers_saturate_and_need_no_sign(fecsim):
    code = json.dumps({"type": "repetition", "n": 3, "decoder": {"type": "min_sum", "bits": 4, "offset": 0}})
    answers = fecsim("decode", code, "--integers", "4,4,-100", "1,0,1", "3,3,-7").stdout.splitlines()
    assert [answer.split()[2] for answer in answers] == ["0", "0", "1"]
    assert "position 2" in fecsim("decode", code, "--integers", "1,0.5,1", status=2).stderr


def test_whole_numbers_that_get_scaled_are_warned_of_once(fecsim):
    def warnings(step, *words):
        code = {"type": "repetition", "n": 3, "decoder": {"type": "min_sum", "bits": 4, "step": step}}
        return fecsim("decode", json.dumps(code), *words).stderr.count("--integers")
    assert warnings(0.5, "4,4,-1", "3,3,-1") == 1
    assert warnings(1, "4,4,-1") == warnings(0.5, "4,4.5,-1") == warnings(0.5, "111") == 0


@pytest.mark.parametrize("code, options, cause", [
    (SMALL, [], '"min_sum" with "bits"'), ({**SMALL, "decoder": "min_sum"}, [], '"min_sum" with "bits"'),
    ({"type": "polar", "n": 32, "k": 16}, [], '"sc" or "scl" with "bits"'),
    ({"type": "harq", "code": SMALL, "decoder": NARROW}, [], "retransmitted"),
    ({"type": "interleave", "code": SMALL, "depth": 2, "decoder": NARROW}, [], "several words"),
    ({**SMALL, "decoder": NARROW, "passes": 2}, [], "passes"),
    ({"type": "uncoded", "k": 4, "decoder": NARROW}, [], "no checks"),
    ({**SMALL, "decoder": {**NARROW, "total_bits": 4}}, [], "total_bits"),
    ({**SMALL, "decoder": {"type": "min_sum", "total_bits": 8}}, [], 'give "bits" too'),
    ({**SMALL, "decoder": NARROW}, ["--words", "1000000"], "512 MiB")])
def test_what_has_no_vectors_is_refused_and_leaves_nothing(fecsim, code, options, cause):
    assert cause in fecsim("vectors", json.dumps(code), "awgn:esn0_db=1", "-o", "golden", *options, status=2).stderr
    assert not (fecsim.folder / "golden").exists()


def test_no_file_is_replaced_unasked(fecsim):
    (fecsim.folder / "README.txt").write_text("mine")
    refusal = fecsim("vectors", json.dumps({**SMALL, "decoder": NARROW}), "bsc:p=0.1", "-o", ".", status=2).stderr
    assert "--overwrite" in refusal and fecsim.files() == {"README.txt": b"mine"}
