"""fecsim fit, against chains that are drawn and scored here."""
import json

import numpy as np
import pytest

from cli_support import ROOT

TWO = np.array([[0.99, 0.01], [0.1, 0.9]]), np.array([0.01, 0.5])
THREE = np.array([[0.99, 0.01, 0], [0.03, 0.93, 0.04], [0, 0.25, 0.75]]), np.array([0.005, 0.15, 1])


def drawn(moves, p, size, seed=1):
    random = np.random.default_rng(seed)
    leaps = moves - np.diag(np.diag(moves))
    states, state = [], 0
    while len(states) < size:
        states += [state] * random.geometric(leaps[state].sum())
        state = random.choice(len(p), p=leaps[state] / leaps[state].sum())
    return (random.random(size) < p[states[:size]]).astype(int)


def chain_of(channel):
    if channel["type"] == "markov":
        return np.array(channel["transitions"]), np.array(channel["p"])
    enter, leave = channel["p_gb"], channel["p_bg"]
    return np.array([[1 - enter, enter], [leave, 1 - leave]]), np.array([channel["p_good"], channel["p_bad"]])


def log_likelihood(moves, p, marks):
    """The forward algorithm, a mark at a time."""
    law, total = np.linalg.matrix_power(moves, 1 << 16)[0], 0
    steps = [(1 - p)[:, None] * moves, p[:, None] * moves]
    for part in np.array_split(marks, len(marks) // 50):
        for mark in part:
            law = law @ steps[mark]
        total += np.log(law.sum())
        law /= law.sum()
    return total


def text_of(marks, hit="1"):
    return "".join(map(str, marks)).replace("1", hit)


def fit(fecsim, text, *options):
    (fecsim.folder / "t.txt").write_text(text)
    return json.loads(fecsim("fit", "t.txt", "--json", *options).stdout)


def lines(values):
    return "".join(f"{value}\n" for value in values)


MARKS = drawn(*TWO, 6001)
MARKS[[0, -1]] = 0  # A list cannot show losses before its first number or after its last.
ARRIVED = np.flatnonzero(MARKS == 0)
OF_MARKS = {}


@pytest.mark.parametrize("chain, options", [(TWO, []), (THREE, ["--states", "3"])])
def test_the_fit_is_likelier_than_the_true_chain_but_only_by_chance(fecsim, chain, options):
    marks = drawn(*chain, 20001)
    found = fit(fecsim, text_of(marks), *options)
    assert found["log_likelihood"] == pytest.approx(log_likelihood(*chain_of(found["channel"]), marks), abs=1e-5)
    # By Wilks, twice the gain is chi-squared, with at most 9 degrees of freedom: below 47 at five sigma.
    assert 0 < 2 * (found["log_likelihood"] - log_likelihood(*chain, marks)) < 47
    assert found["fits"]
    mean = marks.mean()
    assert found["scores"][0]["log_likelihood"] == pytest.approx(
        len(marks) * (mean * np.log(mean) + (1 - mean) * np.log(1 - mean)))
    fecsim.write(channels=[found["channel"]])
    fecsim("check", "e.json")


def test_a_chain_that_hides_nothing_gives_the_counted_moves_and_geometric_bursts(fecsim):
    marks = drawn(TWO[0], np.array([0, 1]), 30000)
    found = fit(fecsim, text_of(marks))
    leave = np.mean(marks[1:][marks[:-1] == 1] == 0)
    assert found["channel"]["p_bg"] == pytest.approx(leave, rel=0.02)
    bursts = found["bursts"]
    lengths = np.array([len(run) for run in text_of(marks).split("0") if run])
    assert bursts["trace"] == pytest.approx([np.mean(lengths >= length) for length in bursts["length"]])
    assert bursts["model"] == pytest.approx((1 - leave) ** (np.array(bursts["length"]) - 1), abs=0.01)
    assert found["figures"]["mean burst"] == pytest.approx({"trace": lengths.mean(), "model": 1 / leave}, rel=0.02)


def test_the_verdict_tells_a_wrong_model_and_a_needless_one(fecsim):
    wrong = fit(fecsim, text_of(drawn(*THREE, 30000)))
    assert not wrong["fits"] and "fits badly" in wrong["verdict"]
    assert "no memory" in fit(fecsim, text_of(drawn(TWO[0], np.array([0.02, 0.02]), 10000)))["verdict"]


def late(numbers):
    return numbers[np.argsort(np.arange(len(numbers)) + 3 * (np.arange(len(numbers)) % 7 == 0), kind="stable")]


@pytest.mark.parametrize("text", [
    lines(ARRIVED), lines(ARRIVED[::-1] + 1), lines(np.random.default_rng(1).permutation(ARRIVED)),
    lines(late(np.repeat(ARRIVED, 1 + (ARRIVED % 50 == 0)) + 62000) % 2**16), lines(late(ARRIVED - 9) % 2**32),
    lines(ARRIVED % 256), ",".join(map(str, ARRIVED + 7)), lines(f"{number:.18e}" for number in ARRIVED),
    "time;rtp.seq;size\r\n" + lines(f"{number},5;{number + 5};172\r" for number in ARRIVED),
    lines(f"{row}\t{number / 50}\t{number + 5}" for row, number in enumerate(ARRIVED)),
], ids=range(10))
def test_sequence_numbers_give_the_channel_of_their_marks(fecsim, text):
    if not OF_MARKS:
        OF_MARKS.update(fit(fecsim, text_of(MARKS), "--erase", "--unit", "symbol"))
    assert fit(fecsim, text) == OF_MARKS


def test_erasures_and_the_unit_go_into_the_channel(fecsim):
    flips = fit(fecsim, text_of(MARKS))["channel"]
    assert "erase" not in flips and "unit" not in flips
    assert fit(fecsim, text_of(MARKS, "?"), "--unit", "4")["channel"] == {**flips, "erase": True, "unit": 4}
    assert fit(fecsim, text_of(MARKS).replace("1", "?", 9), "--erase")["channel"] == {**flips, "erase": True}


@pytest.mark.parametrize("text, options, cause", [
    ("0" * 5000, [], "too few errors"), (("0" * 500 + "1") * 19, [], "too few errors"), ("1" * 99, [], "too few clean"),
    (("0" * 3000 + "1011011101" * 9) * 3, [], "too few bursts"), ("0" * 900 + "1" * 99, [], "too few bursts"),
    ("0?01" * 50, [], "50 flips and 50 erasures"), (lines(range(500)), [], "no sequence number is missing"),
    (lines([*ARRIVED, *ARRIVED[:900]]), [], "started again"), (lines(ARRIVED * 160), [], "steps of 160"),
    (lines(np.flatnonzero(MARKS)), [], "places of errors"), (lines([*ARRIVED, 30000]), [], "leap from 6000 to 30000"),
    (lines(f"{number},{number + 9}" for number in ARRIVED), [], "which of these columns"),
    (lines([*ARRIVED[:50], 7.5]), [], 'line 51: entry 1 is "7.5"'), ("100\n101\n110\n", [], "numbers or marks"),
    ("01", ["--model", "gilbert_elliott", "--states", "3"], "--model markov"), ("01", ["--unit", "byte"], "no unit"),
    (lines(f"{number + 5000:,}" for number in ARRIVED), [], "between the thousands"),
], ids=range(17))
def test_what_cannot_be_fitted_is_refused_with_the_cause(fecsim, text, options, cause):
    assert cause in fecsim("fit", "-", *options, stdin=text, status=2).stderr


def test_the_trace_channel_erases_the_packets_that_a_list_lacks(fecsim):
    (fecsim.folder / "t.txt").write_text("seq\n65533\n65535\n0\n0\n3\n2\n6\n")
    fecsim.run(channels=[{"type": "trace", "file": "t.txt"}], stop={"max_words": 512})
    with fecsim.open() as file:
        assert json.loads(file.attrs["experiment"])["channels"][0]["file"] == "0?00?00??0"


def test_a_lost_packet_is_a_whole_symbol(fecsim):
    (fecsim.folder / "t.txt").write_text(lines([2, 3, 4, 7, 8, 12, 13]))  # Two words, which lose 2 and 3 symbols.
    fecsim.run(codes=["reed_solomon:q=256,n=6,k=4"], channels=[{"type": "trace", "file": "t.txt"}],
               stop={"max_words": 512})
    assert fecsim.counts()[0]["word_errors"] == [256]


def test_the_example_holds_the_channels_that_its_trace_gives(fecsim):
    example = "".join(line for line in (ROOT / "configs/fitted_trace.json").open() if not line.startswith("//"))
    trace, *models = json.loads(example)["channels"]
    for model in models:
        found = fit(fecsim, (ROOT / "configs" / trace["file"]).read_text(), "--model", model["type"])["channel"]
        for ours, theirs in zip(chain_of(found), chain_of(model)):
            assert ours == pytest.approx(theirs, rel=0.01, abs=1e-5)
