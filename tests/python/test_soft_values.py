"""Soft values into and out of decoders and channels, and the code inside a code."""
import itertools
import json
import pickle
import subprocess

import numpy as np
import pytest
from scipy import sparse, special

import fecsim

pytestmark = [pytest.mark.usefixtures("binding"), pytest.mark.filterwarnings("ignore:.*first independent bits")]
TREE = {"type": "ldpc", "parity_check": sparse.csr_matrix([[1, 1, 1, 0, 0, 0, 0, 0], [0, 0, 1, 1, 1, 0, 0, 0],
                                                          [0, 0, 0, 0, 1, 1, 1, 1]])}
TRELLIS = {"type": "convolutional", "k": 6, "generators": ["7", "5"]}
WIFI = "ldpc_wifi:n=648,rate=1/2"


def all_bits(count):
    return np.array(list(itertools.product([0, 1], repeat=count)))


def marginals(weights, bits):
    """The LLR of each column of `bits`, whose rows have these log-weights."""
    return np.stack([special.logsumexp(weights[..., column == 0], -1) - special.logsumexp(weights[..., column == 1], -1)
                     for column in bits.T], -1)


def noisy(code, count, channel="awgn:ebn0_db=2"):
    messages = np.random.default_rng(1).integers(2, size=(count, code.k))
    return messages, fecsim.Channel(channel, code).transmit(code.encode(messages), seed=1, llrs=True)


def exact_decoder(code):
    messages = all_bits(code.k)
    words = code.encode(messages)

    def decode(llrs, message_prior=None):
        weights = -llrs @ words.T - (0 if message_prior is None else message_prior @ messages.T)
        of_message = marginals(weights, messages)
        return fecsim.Decoded(1.0 * (of_message < 0), llrs=marginals(weights, words), message_llrs=of_message)
    return decode


@pytest.mark.parametrize("spec, decoder", [
    (TREE, "sum_product"),
    ({"type": "shorten", "code": TREE, "positions": [1]}, "sum_product"),
    ({"type": "puncture", "code": TREE, "positions": [0]}, "sum_product"),
    ({"type": "rate_match", "code": TREE, "n": 11}, "sum_product"),
    ({"type": "interleave", "code": TREE, "depth": 2, "kind": "random"}, "sum_product"),
    (TRELLIS, "bcjr"),
    ({**TRELLIS, "termination": "tail_biting"}, "bcjr"),
    ({"type": "puncture", "code": TRELLIS, "positions": [0, 5]}, "bcjr"),
    ({"type": "rate_match", "code": TRELLIS, "n": 20}, "bcjr"),
    ("hamming:r=3", "exact"),
    ({"type": "rate_match", "code": TRELLIS, "n": 20}, "exact_on_messages"),
])
def test_posteriors_of_word_and_message_are_those_of_a_sum_over_all_messages(spec, decoder):
    fecsim.add_decoder("exact", exact_decoder, soft=True)
    fecsim.add_decoder("exact_on_messages", exact_decoder, soft_messages=True)
    code = fecsim.Code(spec)
    llrs, prior, on_message = (np.random.default_rng(i).normal(size=(40, columns))
                               for i, columns in enumerate((code.n, code.n, code.k)))
    exact = exact_decoder(code)(llrs + prior, on_message)
    out = fecsim.Decoder(code, decoder).decode(llrs, soft=True, prior=prior, message_prior=on_message, early_stop=False)
    assert out.llrs == pytest.approx(exact.llrs, abs=0.1)
    assert out.extrinsic == pytest.approx(exact.llrs - llrs - prior, abs=0.1)
    assert out.message_llrs == pytest.approx(exact.message_llrs, abs=0.1)


def test_on_a_tree_over_a_larger_field_each_bit_gets_its_exact_posterior():
    checks = [[1, 2, 3, 0, 0], [0, 0, 5, 7, 4]]
    code = fecsim.Code({"type": "ldpc", "q": 8, "parity_check": checks})
    words = code.encode(np.array(list(itertools.product(range(8), repeat=code.k))))
    bits = (words[..., None] >> np.arange(3)[::-1] & 1).reshape(len(words), -1)
    llrs = np.random.default_rng(1).normal(0, 3, size=(40, 15))
    out = fecsim.Decoder(code).decode(llrs, soft=True, early_stop=False)
    assert out.llrs == pytest.approx(marginals(-llrs @ bits.T, bits), abs=1e-3)
    assert code.sparse_parity_check.toarray().tolist() == checks


def test_a_word_that_needs_no_iteration_still_hears_its_checks():
    out = fecsim.Decoder(fecsim.Code("parity:k=2"), "min_sum:offset=0").decode([3.0, -2, -5], soft=True)
    assert out.extrinsic.tolist() == [2, -3, -2] and out.counts["iterations"] == 0


def test_a_message_that_is_not_sent_has_the_llrs_of_its_sums():
    code = fecsim.Code(generator=[[1, 1, 0], [1, 0, 1]])
    decoder = fecsim.Decoder(code, "sum_product")
    out = decoder.decode(noisy(code, 50)[1], soft=True)
    reading = code.message_of(np.eye(3))
    sums = [2 * np.arctanh(np.tanh(out.llrs[:, terms == 1].astype(float) / 2).prod(1)) for terms in reading.T]
    assert out.message_llrs == pytest.approx(np.transpose(sums), abs=1e-3)
    with pytest.raises(ValueError, match="systematic"):
        decoder.decode(out.llrs, message_prior=[0, 1])


@pytest.mark.parametrize("spec, decoder", [
    ("ldpc_5g:k=40,n=100", "sum_product"), (WIFI, "min_sum:schedule=flooding"), ("lt:k=20,n=60", "sum_product"),
    ("turbo:k=40", "turbo"), ("turbo:k=40", "turbo:metric=max_log,scale=0.75"), (TRELLIS, "bcjr:metric=max_log"),
    ({"type": "product", "rows": "hamming:r=3", "columns": "hamming:r=3"}, "chase_pyndiah"),
    ("ldpc_dvbs2:n=16200,rate=8/9,bch", "min_sum:iterations=3"),
])
def test_soft_output_changes_no_decision_and_priors_that_know_the_message_win(spec, decoder):
    code = fecsim.Code(spec)
    messages, llrs = noisy(code, 2 if code.n > 1000 else 530, "awgn:ebn0_db=1.5")
    decode = fecsim.Decoder(code, decoder).decode
    hard, soft = decode(llrs), decode(llrs, soft=True)
    assert all(np.array_equal(*both) for both in zip((*hard, hard.codewords, *hard.counts.values()),
                                                     (*soft, soft.codewords, *soft.counts.values()), strict=True))
    assert np.mean((soft.message_llrs < 0) == soft.messages) > 0.99 and (hard.messages != messages).any()
    assert np.array_equal(decode(llrs, message_prior=np.where(messages, -np.inf, np.inf)).messages, messages)


@pytest.mark.parametrize("rule", ["best", "received"])
def test_a_failed_words_codeword_and_message_are_of_one_estimate(program, rule):
    spec = f"{WIFI},decoder=min_sum,on_failure={rule}"
    code = fecsim.Code(spec)
    llrs = noisy(code, 5, "awgn:ebn0_db=-1")[1]
    out = fecsim.Decoder(code).decode(llrs)
    assert out.failed.all() and np.array_equal(code.message_of(out.codewords), out.messages)
    assert np.array_equal(out.codewords, llrs < 0) == (rule == "received")
    printed = json.loads(subprocess.run([program, "decode", spec, "--json"], input=" ".join(map(str, llrs[0])),
                                        capture_output=True, text=True).stdout)
    assert (printed["codeword"], printed["message"]) == (out.codewords[0].tolist(), out.messages[0].tolist())


@pytest.mark.parametrize("spec", [
    "ldpc_5g:k=100,n=220", "ldpc_5g:k=40,n=600", {"type": "harq", "code": "ldpc_5g:k=40,n=100"},
    {"type": "interleave", "depth": 3, "code": {"type": "shorten", "code": "ldpc_5g:k=40,n=100", "positions": [3]}},
])
def test_the_mother_has_the_graph_on_which_the_code_is_decoded(spec):
    code = fecsim.Code(spec)
    messages, llrs = noisy(code, 20, "awgn:esn0_db=2")
    out = fecsim.Decoder(code.mother).decode(code.to_mother(llrs), soft=True)
    checks = code.mother.sparse_parity_check
    assert checks.nnz < 5 * code.mother.n and not (checks @ out.codewords.reshape(-1, code.mother.n).T % 2).any()
    assert np.array_equal(out.codewords.reshape(20, -1)[:, code.positions], code.encode(messages))
    assert np.array_equal(code.from_mother(out.llrs) < 0, code.encode(messages))
    with pytest.raises(ValueError, match="mother.sparse_parity_check"):
        code.sparse_parity_check


def test_a_shortened_code_keeps_its_own_graph():
    code = fecsim.Code({"type": "shorten", "code": WIFI, "positions": [0, 7]})
    assert (code.sparse_parity_check != code.mother.sparse_parity_check[:, code.positions]).nnz == 0
    assert code.mother.mother is code.mother


@pytest.mark.parametrize("spec", [
    "awgn:esn0_db=3", "awgn:esn0_db=3,modulation=qpsk", "awgn:esn0_db=9,modulation=pam4", "fading:esn0_db=3",
    "fading:esn0_db=9,modulation=16qam", "fading:esn0_db=9,modulation=8psk",
    {"type": "awgn", "esn0_db": 5, "constellation": np.array([1, 1j, -1, -2j])},
])
def test_an_observations_llrs_are_those_of_its_samples_and_the_other_bits_priors(spec):
    channel = fecsim.Channel(spec)
    random = np.random.default_rng(1)
    words, prior = random.integers(2, size=(2, 300, 12)), random.normal(size=(2, 300, 12))
    seen = channel.observe(words.astype(float), seed=1)
    labels = all_bits(int(np.log2(len(channel.constellation))))
    gains = 1 if seen.gains is None else seen.gains[..., None]
    weights = -np.abs(seen.samples[..., None] - gains * channel.constellation) ** 2 / 2 / seen.noise.sigma ** 2
    assert np.array_equal(seen.llrs(), channel.transmit(words, seed=1))
    assert seen.llrs() == pytest.approx(marginals(weights, labels).reshape(words.shape), abs=2e-3)
    weights = weights - prior.reshape(2, 300, -1, labels.shape[1]) @ labels.T
    assert seen.llrs(prior) == pytest.approx(marginals(weights, labels).reshape(words.shape) - prior, abs=2e-3)


def test_an_equalisers_llrs_are_a_sum_over_all_words():
    words = all_bits(6)
    seen = fecsim.Channel("isi:taps=[0.8,0.6],esn0_db=0").observe(words, seed=1)
    clean = 0.8 * (1 - 2 * words) + 0.6 * (1 - 2 * np.pad(words, ((0, 0), (1, 0)))[:, :-1])
    prior = np.linspace(-1, 1, 6)
    weights = -((seen.samples[:, None] - clean) ** 2).sum(2) / 2 / seen.noise.sigma ** 2 - words @ prior
    assert seen.llrs(prior) == pytest.approx(marginals(weights, words) - prior, abs=2e-3)


def test_arrays_may_have_leading_axes_and_integer_llrs():
    code = fecsim.Code(WIFI)
    integers = np.round(noisy(code, 6)[1]).astype(np.int8)
    decode = fecsim.Decoder(code).decode
    flat, out = decode(integers.astype(float), soft=True), decode(integers.reshape(2, 3, -1), llrs=True, soft=True)
    out = pickle.loads(pickle.dumps(out))
    assert np.array_equal(out.llrs, flat.llrs.reshape(2, 3, -1)) and out.failed.shape == (2, 3)
    assert np.array_equal(out.counts["iterations"].ravel(), flat.counts["iterations"])
    with pytest.raises(ValueError, match=r"received\[0, 0, \d+\].*llrs=True"):
        decode(integers.reshape(2, 3, -1))


@pytest.mark.parametrize("spec, decoder, message", [
    ("golay", {"type": "osd"}, '"osd" has no soft output'), ({"type": "harq", "code": WIFI}, None, "harq"),
])
def test_soft_output_is_refused_by_name(spec, decoder, message):
    code = fecsim.Code(spec)
    with pytest.raises(ValueError, match=message):
        fecsim.Decoder(code, decoder).decode(np.full(code.n, 2.0), soft=True)


@pytest.mark.parametrize("code, inner", [("ldpc_5g:k=40,n=100", "min_sum"), ({**TRELLIS, "k": 40}, "bcjr")])
def test_a_users_decoder_counts_and_takes_part_in_passes_as_the_built_in_one_that_it_calls(code, inner):
    def make(mother):
        decoder = fecsim.Decoder(mother, inner)
        return lambda llrs: decoder.decode(llrs, soft=True)
    fecsim.add_decoder("borrowed", make, soft=True)
    spec = {"type": "interleave", "code": code, "depth": 2, "kind": "random", "passes": [1, 4]}
    once, often, built_in, built_in_often = fecsim.run({
        "codes": [{**spec, "decoder": name} for name in ("borrowed", inner)], "stop": {"max_words": 1000},
        "channels": [{"type": "isi", "taps": [1, -1], "ebn0_db": 3}]}, threads=1)
    assert once.bit_errors == built_in.bit_errors and often.wer_hi < once.wer_lo
    # Only bcjr starts each pass afresh, as a user's decoder does, and only min_sum counts.
    if inner == "bcjr":
        assert often.bit_errors == built_in_often.bit_errors
    else:
        assert once["mean_iterations"] == built_in["mean_iterations"]


@pytest.mark.parametrize("method, channel, figure", [
    ("direct", {"type": "fading", "modulation": "qpsk"}, "ebn0_db"), ("splitting", {"type": "awgn"}, "esn0_db"),
    ("stratified", {"type": "bsc"}, "p_error"),
])
def test_a_users_decoder_sees_each_points_noise_level(method, channel, figure):
    seen = set()

    def make(code):
        decoder = fecsim.Decoder(code, "ml")
        return lambda llrs, noise: seen.add(round(getattr(noise, figure), 9)) or decoder.decode(llrs, llrs=True)
    fecsim.add_decoder("watchful", make, noise=True)
    fecsim.run({"codes": [{"type": "hamming", "r": 3, "decoder": "watchful"}], "method": method,
                "channels": [{**channel, figure.removesuffix("_error"): [0.2, 0.1]}], "stop": {"max_words": 600}},
               threads=1, keep_failures=1)
    assert seen == {0.1, 0.2}
    decode = fecsim.Decoder(fecsim.Code("hamming:r=3"), "watchful").decode
    decode(np.full(7, 2.0), noise=fecsim.Noise(**{figure: 7}))
    assert 7 in seen
    with pytest.raises(ValueError, match="needs the noise level"):
        decode(np.full(7, 2.0))


@pytest.mark.parametrize("method", ["direct", "two_stage"])
def test_a_users_inner_decoder_sees_the_noise_and_counts_as_the_built_in_one_that_it_calls(method):
    seen = set()

    def make(code):
        decoder = fecsim.Decoder(code, "min_sum")
        return lambda llrs, noise: seen.add(round(noise.ebn0_db, 9)) or decoder.decode(llrs, llrs=True)
    fecsim.add_decoder("inside", make, noise=True)
    own, built_in = fecsim.run({
        "codes": [{"type": "concatenate", "outer": "reed_solomon:n=11,k=7", "inner": f"hamming:r=4,decoder={name}"}
                  for name in ("inside", "min_sum")],
        "channels": [{"type": "awgn", "ebn0_db": [3, 4]}], "method": method, "stop": {"max_words": 8000}}, threads=1)
    assert seen == {3, 4} and own.inner_failure == "pass" and own.wer.tolist() == built_in.wer.tolist()


def test_bits_and_unsigned_integers_are_never_taken_for_llrs():
    code = fecsim.Code(WIFI)
    words = code.encode(np.ones(code.k))
    decode = fecsim.Decoder(code, "min_sum:bits=6").decode
    for take in (code.to_mother, fecsim.Channel("awgn:esn0_db=1").observe(words).llrs,
                 lambda bits: decode(bits, integers=True), lambda bits: decode(1 - 2.0 * bits, prior=bits)):
        with pytest.raises(TypeError, match="signed.*uint8"):
            take(words)


def test_editing_the_samples_changes_no_llr():
    seen = fecsim.Channel("gilbert_elliott:p_gb=0.05,p_bg=0.2,p_good=0.01,p_bad=0.4").observe(all_bits(6), seed=1)
    before = seen.llrs(np.arange(6))
    seen.samples[:] = 0
    assert np.array_equal(seen.llrs(np.arange(6)), before)
