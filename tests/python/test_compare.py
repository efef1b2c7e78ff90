"""`compare` and `solve`, with built-in decoders and the user's."""
import itertools
import json
import os
import signal
import subprocess
import threading

import numpy as np
import pytest

import fecsim

pytestmark = pytest.mark.usefixtures("binding")


def experiment(*decoders, words=4000):
    return {"codes": [{"type": "repetition", "n": 3, "decoder": list(decoders)}],
            "channels": [{"type": "bsc", "p": [0.1, 0.2]}], "stop": {"max_words": words}}


def first_bit(code):
    return lambda llrs: (llrs[:, :1] < 0).astype(int)


def test_a_users_decoder_is_compared_without_a_file():
    fecsim.add_decoder("first_bit", first_bit)
    results = fecsim.run(experiment("first_bit", "ml"))
    pair, = fecsim.compare(results, threads=2)
    p = pair.x
    assert (pair.a, pair.b, p.tolist(), pair.better.tolist()) == (0, 1, [0.1, 0.2], ["B", "B"])
    assert pair.rate_a.tolist() == results[0].wer.tolist() and pair.rate_b.tolist() == results[1].wer.tolist()
    # Only the first bit is hit, or only the other two.
    for count, chance in (pair.only_a, p * (1 - p)**2), (pair.only_b, (1 - p) * p**2):
        assert all(abs(count - 4000 * chance) < 5 * np.sqrt(4000 * chance))
    assert "first_bit" in repr(pair) and "better: B" in repr(pair)

    back, = fecsim.compare(results, curves=[results[1].label, 0], words=1e3, rate="ber")
    assert (back.a, back.b, back.words.tolist(), back.better.tolist()) == (1, 0, [1000, 1000], ["A", "A"])

    fecsim.add_decoder("first_bit", lambda code: lambda llrs: (llrs[:, :1] > 0).astype(int))
    with pytest.raises(ValueError, match="cannot replay"):
        fecsim.compare(results)


def test_pairs_are_the_commands_and_those_of_the_file_as_it_was_read(program):
    results = fecsim.run(experiment("ml", "detect", "bounded"), "e.h5")
    printed = json.loads(subprocess.check_output([program, "compare", "e.h5", "--json"]))["pairs"]
    from_path = fecsim.compare("e.h5")
    fecsim.run(experiment("ml"), "e.h5", overwrite=True)
    for pairs in from_path, fecsim.compare(results):
        assert [(pair.a, pair.b) for pair in pairs] == [(0, 1), (0, 2)]
        for pair, expected in zip(pairs, printed):
            for name in expected["points"][0]:
                assert getattr(pair, name).tolist() == [point[name] for point in expected["points"]]
    with pytest.raises(ValueError, match="^e.h5: no two curves"):
        fecsim.compare("e.h5")


def test_one_exception_or_an_interrupt_ends_an_endless_comparison():
    fecsim.add_decoder("fragile", first_bit)
    results = fecsim.run(experiment("ml", "bounded", "fragile"))
    calls = itertools.count()
    fecsim.add_decoder("fragile", lambda code: lambda llrs: 1 / 0 if next(calls) == 20 else first_bit(code)(llrs))
    with pytest.raises(ZeroDivisionError):
        fecsim.compare(results, curves=[0, 2], words=10**14, threads=2)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            fecsim.compare(results, curves=[0, 1], words=10**14, threads=2)
    finally:
        signal.signal(signal.SIGINT, previous)


def test_solve_takes_a_users_decoder_and_its_parameters():
    fecsim.add_decoder("vote", lambda code, t: lambda llrs: (llrs[:, :2 * t + 1].sum(1, keepdims=True) < 0) * 1,
                       parameters={"t": 0})
    found = fecsim.solve("repetition:n=9,decoder=vote", "bsc", "p", 0.1, threads=2)
    assert found.finished and found.low < found.value < found.high and found.value == pytest.approx(0.1, rel=0.25)
    # At p = 0.2 the majority of 3 bits is wrong in 10.4% of words, and that of 5 in 5.8%.
    assert fecsim.solve("repetition:n=9,decoder=vote", "bsc:p=0.2", "decoder.t", 0.08).value == 2


def test_solve_finds_a_throughput():
    # Stop and wait on an erasure channel: a try gets its one bit through with the chance 1 - p.
    code = {"type": "harq", "code": {"type": "uncoded", "k": 1}}
    assert fecsim.solve(code, "bec", "p", 0.6, rate="throughput").value == pytest.approx(0.4, abs=0.02)
