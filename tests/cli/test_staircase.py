"""Staircase codes, and the floors and thresholds that they share with product codes."""
import itertools
import json
import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from cli_support import bsc


def extended_bch(n, t):
    return {"type": "extend", "code": {"type": "bch", "n": n - 1, "t": t}}


def staircase(line, blocks=3, **decoder):
    return {"type": "staircase", "code": line, "blocks": blocks, "decoder": {"type": "iterative", **decoder}}


def product(rows, columns=None, **more):
    return {"type": "product", "rows": rows, "columns": columns or rows, **more}


def curves(fecsim, codes, channel, words=1, **settings):
    fecsim.run("--threads", "1", codes=codes, channels=[channel], stop={"max_words": words}, **settings)
    with fecsim.open() as file:
        return [{**curve.attrs, **{key: curve[key][:] for key in ("wer", "ber", "word_errors", "bit_errors")},
                 **{key: value[:] for key, value in curve["limits"].items()}} for curve in file["curves"].values()]


def test_each_row_after_a_column_of_the_block_before_is_a_codeword_and_the_tail_fills_the_window(fecsim):
    code = json.dumps(staircase("parity:k=7", blocks=2, window=3))
    message = "".join(map(str, np.random.default_rng(1).integers(0, 2, 24)))
    word = fecsim("encode", code, message).stdout.strip()
    blocks = np.array(list("0" * 16 + word), int).reshape(5, 4, 4)
    assert not ((blocks[:-1].sum(axis=1) + blocks[1:].sum(axis=2)) % 2).any()
    assert "".join(map(str, blocks[1:3, :, :3].ravel())) == message
    assert json.loads(fecsim("code", code, "--json").stdout) == {
        "q": 2, "n": 16, "k": 12, "rate": 0.75, "words_per_trial": 2, "symbols_per_trial": 64, "d_at_least": 4}
    assert message in fecsim("decode", code, "?" + word[1:-1] + "?").stdout


def test_the_tail_counts_in_neither_the_rate_nor_the_limits(fecsim):
    line = extended_bch(32, 2)
    wrapped = {"type": "interleave", "depth": 2, "code": staircase(line, window=9)}
    found = curves(fecsim, [staircase(line, window=[2, 9]), wrapped], {"type": "awgn", "ebn0_db": 4})
    assert len(found) == 3
    for curve in found:
        assert curve["rate"] == pytest.approx(5 / 16) and not {"converse", "rcu", "normal"} & set(curve)
        p = stats.norm.sf(np.sqrt(2 * 5 / 16 * 10 ** (np.array([curve["shannon_limit"], curve["threshold"]]) / 10)))
        assert 1 - stats.entropy([p[0], 1 - p[0]], base=2) == pytest.approx(5 / 16)
        assert 32 * p[1] == pytest.approx(3.65, abs=0.1)


def test_thresholds_of_long_lines_are_the_published_ones(fecsim):
    codes = [family(extended_bch(256, t)) for family in (product, lambda line: staircase(line, 2, window=2))
             for t in (2, 3)]
    found = [256 * curve["threshold"] for curve in curves(fecsim, codes, bsc(0))]
    assert found == pytest.approx([3.35, 5.14, 3.59, 5.75], rel=0.005)


def stalls(lines_of_bit):
    """The sets of four bits that leave two erasures on each line that they touch."""
    return [bits for bits in itertools.combinations(lines_of_bit, 4)
            if min(Counter(line for bit in bits for line in lines_of_bit[bit]).values()) > 1]


def test_floors_count_every_least_stall_pattern(fecsim):
    p = 1e-3
    array, stream = curves(fecsim, [product("parity:k=2", "parity:k=3"), staircase("parity:k=5", 2)],
                           {"type": "bec", "p": p})
    patterns = stalls({(i, j): [("row", i), ("column", j)] for i in range(4) for j in range(3)})
    assert array["stall"] == pytest.approx(len(patterns) * p**4, rel=1e-9, abs=0)
    assert array["stall_ber"] == pytest.approx(len(patterns) * p**4 * 4 / 12 / 2, rel=1e-9, abs=0)
    lines = {(block, i, j): [(block, i), (block + 1, j)] for block in range(3) for i in range(3) for j in range(3)}
    patterns = stalls(lines)
    failed = sum(len({block for bit in bits for block, _ in lines[bit] if block < 2}) for bits in patterns)
    erased = sum(block < 2 for bits in patterns for block, _, _ in bits)
    assert stream["stall"] == pytest.approx(failed / 2 * p**4, rel=1e-9, abs=0)
    assert stream["stall_ber"] == pytest.approx(erased / 18 / 2 * p**4, rel=1e-9, abs=0)


def test_a_staircase_on_few_erasures_lies_on_its_floor(fecsim):
    curve, = curves(fecsim, [staircase("parity:k=7", 4)], {"type": "bec", "p": 0.03}, words=4e6)
    # Failures come in threes at most, and larger patterns add a little.
    spread = 5 * math.sqrt(3 / curve["word_errors"][0])
    assert 1 - spread < curve["wer"][0] / curve["stall"][0] < 1.05 + spread
    assert 1 - spread < curve["ber"][0] / curve["stall_ber"][0] < 1.1 + spread


def test_a_product_has_a_floor_from_its_two_radii_and_takes_iterations_from_its_decoder(fecsim):
    rows, columns = "bch:n=15,t=2", "hamming:r=3"
    found = curves(fecsim, [product(rows, columns, decoder={"type": "iterative", "iterations": [1, 4]}),
                            product(rows, columns)], bsc(0.08), words=2000)
    once, four_times, default = (curve["word_errors"][0] for curve in found)
    assert once > four_times == default
    assert found[0]["stall"] == pytest.approx(math.comb(15, 3) * math.comb(7, 2) * 0.08**6)


@pytest.mark.parametrize("code, words", [
    (product("hamming:r=3", decoder={"type": "iterative", "window": 3}), 'only a "staircase" has a window'),
    (staircase("hamming:r=4"), "must be even"),
    (staircase("golay:extended"), "a rate above 1/2"),
    (staircase("reed_solomon:q=8,n=6,k=4"), "binary linear"),
    (staircase({"type": "linear", "parity_check": ["110000", "001111"]}), "checks last"),
    ({"type": "interleave", "depth": 2, "code": {"type": "staircase", "code": "parity:k=7"},
      "decoder": {"type": "iterative", "window": 8}}, "name this decoder in the"),
])
def test_what_makes_no_staircase_is_refused(fecsim, code, words):
    assert words in fecsim.run(codes=[code], status=2).stderr
