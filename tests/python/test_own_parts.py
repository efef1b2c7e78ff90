"""Decoders and channels written in Python."""
import contextlib
import itertools
import json
import runpy
import signal
import subprocess
import traceback
from pathlib import Path

import numpy as np
import pytest

import fecsim

pytestmark = pytest.mark.usefixtures("binding")
AWGN = {"type": "awgn", "ebn0_db": [1, 3]}


def experiment(decoder, channel=AWGN, words=5000, **code):
    return {"codes": [{"type": "hamming", "r": 3, "decoder": decoder, **code}], "channels": [channel],
            "stop": {"max_words": words}}


def search(code):
    messages = np.array(list(itertools.product([0, 1], repeat=code.k)))
    words = code.encode(messages).astype(float)
    return lambda llrs: messages[(llrs @ words.T).argmin(1)]


def test_a_python_decoder_meets_the_same_noise_and_resumes(program):
    fecsim.add_decoder("search", search)
    fecsim.run(experiment(["ml", "search"], words=1000), "e.h5")
    Path("e.json").write_text(json.dumps(experiment(["ml", "search"])))
    built_in, own = fecsim.run("e.json", "e.h5", threads=2, keep_failures=2)
    assert own.words.tolist() == [5000, 5000] and own.bit_errors.tolist() == built_in.bit_errors.tolist()
    assert "capacity" in own and len(own.failures_kept["sent"]) == 4
    refused = subprocess.run([program, "run", "e.json"], capture_output=True, text=True)
    assert refused.returncode == 2 and "search" in refused.stderr


def test_parameters_sweep_and_a_lent_code_is_taken_back():
    lent = []

    def make(code, t, inner):
        lent.append(code)
        return fecsim.Decoder(code, {"type": inner, "t": t}).decode
    fecsim.add_decoder("wrapped", make, input="symbols", parameters={"t": int, "inner": "bounded"})
    channel = {"type": "error_erasure", "p_error": 0.05, "p_erasure": 0.05}
    curves = fecsim.run(experiment([{"type": kind, "t": [0, 1]} for kind in ("bounded", "wrapped")], channel)).curves
    assert [curve.failures[0] for curve in curves[:2]] == [curve.failures[0] for curve in curves[2:]]
    with pytest.raises(RuntimeError, match="lent"):
        lent[0].encode([0, 0, 0, 0])
    with pytest.raises(ValueError, match='"t"'):
        fecsim.run(experiment("wrapped"))


def test_a_python_channel_is_seeded_and_gets_theory_from_its_law():
    fecsim.add_channel("coin", lambda link, p: lambda words, random: words ^ (random.random(words.shape) < p),
                       parameters={"p": float}, law=lambda link, p: (p, 0))
    one, two = (fecsim.run(experiment("bounded", {"type": "coin", "p": 0.1}), threads=n)[0] for n in (1, 2))
    exact = 1 - 0.9**7 - 0.7 * 0.9**6
    assert one.bit_errors == two.bit_errors and one.wer_exact[0] == pytest.approx(exact) and "limits/rcu" in one
    assert one.wer[0] == pytest.approx(exact, abs=5 * np.sqrt(exact / 5000))


@pytest.mark.parametrize("output, transmit", [
    ("llrs", lambda words, _: (1 - 2.0 * words) * [-0.1, -0.1, 1, 1, 1, 1, 1]),
    ("erasures",
     lambda words, _: np.ma.array(words ^ [1, 1, 0, 0, 0, 0, 0], mask=np.resize(np.arange(7) < 2, words.shape))),
])
def test_soft_values_and_erasures_reach_the_decoder(output, transmit):
    fecsim.add_channel("weak", lambda link: transmit, output=output)
    assert fecsim.run(experiment("ml", {"type": "weak"}))[0].word_errors[0] == 0


@pytest.mark.parametrize("fault, error", [(lambda: 1 / 0, ZeroDivisionError), (lambda: np.zeros(
    (3, 3), int), ValueError), (lambda: signal.default_int_handler(2, None), KeyboardInterrupt)])
def test_an_exception_ends_the_run_with_its_traceback_and_the_work_saved(fault, error):
    calls = itertools.count()

    def make(code):
        decode = search(code)

        def fragile(llrs):
            return fault() if next(calls) == 200 else decode(llrs)
        return fragile
    fecsim.add_decoder("fragile", make)
    settings = experiment("fragile", {**AWGN, "ebn0_db": 1}, 200000)
    with pytest.raises(error) as raised:
        fecsim.run(settings, "e.h5", threads=2)
    assert error is not ZeroDivisionError or "in fragile" in "".join(traceback.format_tb(raised.tb))
    assert 0 < fecsim.load("e.h5")[0].words[0] < 200000
    assert fecsim.run(settings, "e.h5")[0].bit_errors == fecsim.run(settings)[0].bit_errors


def test_an_interrupted_run_with_progress_leaves_the_next_one_alone():
    def interrupt(done, total):
        signal.raise_signal(signal.SIGINT)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt, match="e.h5"):
            fecsim.run(experiment("ml", words=10**12), "e.h5", progress=interrupt)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert fecsim.run(experiment("ml"),
                      progress=True)[0].bit_errors.tolist() == fecsim.run(experiment("ml"))[0].bit_errors.tolist()


def test_the_example_shows_belief_propagation_ahead():
    propagation, flipping = runpy.run_path(Path(__file__).parents[2] / "examples" / "own_decoder.py")["results"]
    assert all(propagation.wer_hi < flipping.wer_lo) and flipping.wer[-1] < 0.1


def hard_decisions(code):
    return lambda llrs: (llrs[:, :code.k] < 0).astype(int)


@pytest.mark.parametrize("method", ["direct", "stratified", "splitting"])
def test_an_edited_decoder_never_adds_to_the_old_counts(method):
    trial = {**experiment("edited", {"type": "bsc", "p": 0.05}), "method": method}
    fecsim.add_decoder("edited", hard_decisions)
    before = fecsim.run(trial, "e.h5")[0]
    assert not fecsim.run(trial, "e.h5").retired

    fecsim.add_decoder("edited", search)
    with pytest.warns(RuntimeWarning, match="no longer gives"):
        after = fecsim.run(trial, "e.h5")
    assert after.retired[0].wer.tolist() == before.wer.tolist()
    assert after[0].wer.tolist() == fecsim.run(trial)[0].wer.tolist() < (before.wer / 2).tolist()


def test_an_edited_channel_is_noticed_even_with_no_errors():
    for position in (0, 1):
        fecsim.add_channel("one_flip", lambda link, p: lambda words, _, at=position: words ^ (np.arange(7) == at),
                           parameters={"p": float})
        with pytest.warns(RuntimeWarning, match="retired") if position else contextlib.nullcontext():
            results = fecsim.run(experiment("bounded", {"type": "one_flip", "p": 0}), "e.h5")
        assert results[0].word_errors[0] == 0 and len(results.retired) == position


def test_a_decoder_with_two_answers_continues_and_redo_starts_it_again():
    random = np.random.default_rng(1)
    fecsim.add_decoder("guess", lambda code: lambda llrs: random.integers(2, size=(len(llrs), code.k)))
    fecsim.run(experiment("guess", words=1000), "e.h5")
    with pytest.warns(RuntimeWarning, match="two answers"):
        assert not fecsim.run(experiment("guess", words=2000), "e.h5").retired
    with pytest.warns(RuntimeWarning, match="redo"):
        results = fecsim.run(experiment("guess", words=512), "e.h5", redo=0)
    assert (results[0].words[0], results.retired[0].words[0]) == (512, 2000)


def test_stratified_does_not_assume_that_a_clean_word_decodes():
    fecsim.add_decoder("zeros", lambda code: lambda llrs: np.zeros((len(llrs), code.k), int))
    curve, = fecsim.run({**experiment("zeros", {"type": "bsc", "p": 1e-9}), "method": "stratified"})
    assert curve.wer[0] == pytest.approx(15 / 16, abs=0.05)


def test_failing_sets_are_read_as_lists():
    curve = fecsim.run({"codes": [{"type": "hamming", "r": 3}], "channels": [{"type": "bsc", "p": 0.01}],
                        "method": "splitting", "stop": {"max_words": 1}})[0]
    checks = np.asarray(fecsim.Code("hamming:r=3").parity_check)
    assert curve.failing_sets and not any((checks[:, one.nodes].sum(1) % 2).any() for one in curve.failing_sets)
