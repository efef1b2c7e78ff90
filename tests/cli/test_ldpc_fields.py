"""LDPC codes over GF(2^m), against plain arithmetic and searches of all their words."""
import itertools
import json

import numpy as np
import pytest
from scipy import io, sparse

MODULI = {4: 0b111, 8: 0b1101, 16: 0b10011, 32: 0b100101, 64: 0b1000011, 128: 0b10001001, 256: 0x11B}
# Its words are x, 7 x and 9 x. The graph has no cycle, so belief propagation finds the likeliest.
STAR = {"type": "ldpc", "q": 16, "parity_check": [[7, 1, 0], [9, 0, 1]]}


def products(q):
    table, shifted = np.zeros((q, q), int), np.arange(q)
    for bit in range(q.bit_length() - 1):
        table ^= np.outer(shifted, np.arange(q) >> bit & 1)
        shifted = 2 * shifted ^ np.where(2 * shifted >= q, MODULI[q], 0)
    return table


def bits_of(symbols, m):
    return (symbols[..., None] >> np.arange(m)[::-1] & 1).reshape(*symbols.shape[:-1], -1)


def syndromes(matrix, words, q):
    return np.bitwise_xor.reduce(products(q)[matrix, words[:, None, :]], axis=2)


def rank(matrix, q):
    table, rows, found = products(q), matrix.copy(), 0
    for column in range(matrix.shape[1]):
        if rows[:, column].any():
            pivot = rows[np.argmax(rows[:, column])]
            rows = table[pivot[column], rows] ^ table[rows[:, [column]], pivot]
            found += 1
    return found


def random_code(q, rows, columns, degree):
    random = np.random.default_rng(q)
    matrix = np.zeros((rows, columns), int)
    for column in matrix.T:
        column[random.choice(rows, degree, replace=False)] = random.integers(1, q, degree)
    return matrix, {"type": "ldpc", "q": q, "field_poly": f"0b{MODULI[q]:b}", "parity_check": matrix.tolist()}


def lines_of(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def numbers_in(text):
    return np.array([line.replace(",", " ").split() for line in text.splitlines() if line[0] != "#"], int)


@pytest.mark.parametrize("q", [4, 8, 256])
def test_words_meet_the_checks_of_a_matrix_with_redundant_rows(fecsim, q):
    matrix, code = random_code(q, 12, 24, 2)
    matrix = np.vstack([matrix, products(q)[2, matrix[0]] ^ matrix[1]])
    k = 24 - rank(matrix, q)
    messages = np.random.default_rng(1).integers(q, size=(20, k))
    text = json.dumps({**code, "parity_check": matrix.tolist()})
    words = numbers_in(fecsim("encode", text, stdin=lines_of(messages)).stdout)
    assert not syndromes(matrix, words, q).any()
    assert rank(words, q) == rank(messages, q)


def test_every_form_of_a_matrix_keeps_its_elements(fecsim):
    matrix, code = random_code(8, 5, 9, 2)
    io.mmwrite(fecsim.folder / "h.mtx", sparse.coo_matrix(matrix))
    fecsim("code", json.dumps(code), "--export", "parity_check", "-o", "h.alist")
    lists = {"columns": 9, "rows": [np.flatnonzero(row)[::-1].tolist() for row in matrix],
             "elements": [row[row > 0][::-1].tolist() for row in matrix]}
    for form in [{"parity_check": "h.mtx"}, {"parity_check": "h.alist"}, {"parity_check": lists},
                 {"parity_check": matrix.T.tolist(), "transposed": True}]:
        text = fecsim("code", json.dumps({**code, **form}), "--export", "parity_check").stdout
        assert (numbers_in(text) == matrix).all()


def test_beidou_has_a_regular_graph_and_no_binary_thresholds(fecsim):
    report = json.loads(fecsim("code", "ldpc_beidou:n=96", "--json", "--seconds", "0.1").stdout)
    assert (report["q"], report["k"], report["column_degrees"], report["row_degrees"]) == (64, 48, {"2": 96}, {"4": 48})
    assert "thresholds" not in report


def plain_beliefs(matrix, q, llrs, iterations, floods):
    """Each check convolves its terms directly. Gives the likeliest symbols, and whether they are a codeword."""
    table, values = products(q), np.arange(q)
    m = q.bit_length() - 1
    heard = np.exp(-llrs.reshape(-1, m) @ bits_of(values[:, None], m).T)
    messages = np.ones((*matrix.shape, q))
    for done in range(iterations + 1):
        word = (heard * messages.prod(axis=0)).argmax(axis=1)
        holds = not syndromes(matrix, word[None], q).any()
        if holds or done == iterations:
            return word.tolist(), holds
        source = messages.copy() if floods else messages
        for row, elements in enumerate(matrix):
            told = heard * np.delete(source, row, axis=0).prod(axis=0)
            terms = {j: told[j][np.argsort(table[elements[j]])] / told[j].sum() for j in np.flatnonzero(elements)}
            for column in terms:
                law = values == 0
                for other in terms.keys() - {column}:
                    law = terms[other][values[:, None] ^ values] @ law
                messages[row, column] = law[table[elements[column]]]


@pytest.mark.parametrize("q, degree, schedule", [(4, 3, "flooding"), (8, 3, "layered"), (32, 2, "flooding"),
                                                 (128, 2, "layered")])
def test_each_word_is_decoded_as_by_direct_convolution(fecsim, q, degree, schedule):
    matrix, code = random_code(q, 6, 10, degree)
    llrs = np.random.default_rng(2).normal(2, 2, (12, 10 * (q.bit_length() - 1))).round(3)
    code["decoder"] = {"type": "sum_product", "iterations": 3, "schedule": schedule}
    done = fecsim("decode", json.dumps(code), "--json", stdin=lines_of(llrs), status=1)
    found = [json.loads(line) for line in done.stdout.splitlines()]
    expected = [plain_beliefs(matrix, q, word, 3, schedule == "flooding") for word in llrs]
    assert [(word["codeword"], word["status"] != "failed") for word in found] == expected


def star_words():
    return products(16)[:, [1, 7, 9]]


def error_rates(fecsim, codes, channel, words=20000, **settings):
    fecsim.run("--overwrite", codes=codes, channels=[channel], stop={"max_words": words}, **settings)
    return np.array([curve["word_errors"][0] / curve["words"][0] for curve in fecsim.counts()])


def are_near(rates, expected, words=20000):
    return (abs(rates - expected) < 5 * np.sqrt(expected * (1 - expected) / words)).all()


def loss_of_likeliest(transitions):
    """The chance that the sent word of STAR is not the one likeliest, over all that can arrive."""
    arrived = np.array(list(itertools.product(range(transitions.shape[1]), repeat=3)))
    chances = np.sort(transitions[star_words()[:, None, :], arrived].prod(axis=2), axis=0)
    return 1 - chances[-1][chances[-1] > 1.001 * chances[-2]].sum() / 16


def symmetric(q, p_error, p_erasure=0.0):
    return np.where(np.eye(q), 1 - p_error - p_erasure, p_error / (q - 1))


SKEWED = np.random.default_rng(3).dirichlet(np.full(17, 0.1), size=16)


@pytest.mark.parametrize("channel, transitions", [
    ({"type": "qsc", "p": 0.3}, symmetric(16, 0.3)),
    ({"type": "qsc", "p": 0.3, "unit": 2}, np.kron(symmetric(4, 0.3), symmetric(4, 0.3))),
    ({"type": "error_erasure", "p_error": 0.2, "p_erasure": 0.3}, np.c_[symmetric(16, 0.2, 0.3), np.full(16, 0.3)]),
    ({"type": "qec", "p": 0.5}, np.c_[symmetric(16, 0, 0.5), np.full(16, 0.5)]),
    ({"type": "dmc", "matrix": SKEWED.tolist()}, SKEWED)])
def test_on_a_channel_of_symbols_a_tree_gives_the_likeliest_word(fecsim, channel, transitions):
    assert are_near(error_rates(fecsim, [STAR], channel), loss_of_likeliest(transitions))


def loss_on_points(words, points, esn0, fades, trials=20000):
    """Each symbol of 4 bits is weighed alone, whatever else its points carry; then the likeliest word is taken."""
    random, width = np.random.default_rng(4), len(points).bit_length() - 1
    sent = random.integers(len(words), size=trials)
    labels = bits_of(words, 4).reshape(len(words), -1, width) @ (1 << np.arange(width)[::-1])
    powers = esn0 * (random.exponential(size=labels[sent].shape) if fades else np.ones(labels[sent].shape))
    arrived = points[labels[sent]] + random.normal(size=(*powers.shape, 2)) @ [1, 1j] / np.sqrt(2 * powers)
    chances = np.exp(-powers[..., None] * abs(arrived[..., None] - points) ** 2)
    likelihoods = np.ones((trials, len(words)))
    for point, symbol in {(bit // width, bit // 4) for bit in range(4 * words.shape[1])}:
        shared = sum(1 << width - 1 - bit for bit in range(width) if (point * width + bit) // 4 == symbol)
        likelihoods *= chances[:, point] @ ((np.arange(len(points))[:, None] ^ labels[:, point]) & shared == 0)
    return np.mean(likelihoods.argmax(axis=1) != sent)


def square_qam():
    b = bits_of(np.arange(16)[:, None], 4).T
    return ((1 - 2 * b[0]) * (1 + 2 * b[2]) + 1j * (1 - 2 * b[1]) * (1 + 2 * b[3])) / np.sqrt(10)


def test_the_likelihoods_of_qam_points_pass_through_every_map(fecsim):
    longer = {**STAR, "parity_check": [[5, 7, 1, 0], [3, 9, 0, 1]]}
    whole = [STAR, {"type": "interleave", "code": STAR, "depth": 3}, {"type": "shorten", "code": longer, "count": 1},
             {"type": "concatenate", "outer": "uncoded:k=1,q=16", "inner": STAR}]
    others = [{**STAR, "punctured": [0]}, {"type": "rate_match", "code": STAR, "n": 5},
              {"type": "harq", "code": STAR, "first": 2, "transmissions": 2}]
    rates = error_rates(fecsim, whole + others, {"type": "awgn", "modulation": "16qam", "esn0_db": 3})
    losses = [loss_on_points(star_words()[:, sent], square_qam(), 10 ** 0.3, False)
              for sent in ([0, 1, 2], [1, 2], [0, 1, 2, 0, 1], [0, 1])]
    assert are_near(rates, np.array(losses)[[0, 0, 0, 0, 1, 2, 3]], 10000)


def test_a_point_that_two_symbols_share_is_summed_over(fecsim):
    points = np.exp(2j * np.pi * np.array([0, 3, 1, 6, 5, 2, 7, 4]) / 8)
    channel = {"type": "fading", "constellation": np.c_[points.real, points.imag].tolist(), "esn0_db": 5}
    assert are_near(error_rates(fecsim, [STAR], channel), loss_on_points(star_words(), points, 10 ** 0.5, True), 10000)


def test_a_check_can_overrule_a_symbol_that_is_sure_by_a_billion_to_one(fecsim):
    llrs = np.full((1, 12), 40.0)
    llrs[0, 5] = -25
    assert json.loads(fecsim("decode", json.dumps(STAR), "--json", stdin=lines_of(llrs)).stdout)[
        "codeword"] == [0, 0, 0]


@pytest.mark.parametrize("change, cause", [
    ({"decoder": "min_sum"}, "GF(16)"), ({"decoder": "peeling"}, "GF(16)"), ({"q": 8}, "GF(8)"), ({"q": 2}, '"q"'),
    ({"q": 11}, "power of 2"), ({"decoder": {"type": "sum_product", "osd": 1}}, "osd"), ({"passes": 2}, "passes")])
def test_what_cannot_be_done_is_refused_by_name(fecsim, change, cause):
    assert cause in fecsim.run(codes=[{**STAR, **change}], channels=[{"type": "qsc", "p": 0.1}], status=2).stderr


def test_a_note_says_when_only_bits_reach_the_decoder(fecsim):
    product = {"type": "product", "rows": {**STAR, "decoder": "sum_product"}, "columns": STAR}
    done = fecsim.run(codes=[product], channels=[{"type": "qsc", "p": 0.1}], stop={"max_words": 100})
    assert "whole symbols" in done.stderr
