"""Liftings of a protograph: their shape, girth, dimension, files and thresholds."""
import json
import re

import numpy as np
import pytest

AR4JA = {"protograph": [[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 2, 1]], "punctured": [1]}
CHAIN = {"protograph": [[1, 1]] * 3, "memory": 2}


def named(**parameters):
    return json.dumps({"type": "ldpc_protograph", **parameters})


def read_qc(text):
    """The matrix, the size of its circulants, and which columns are sent."""
    lines = [line.split() for line in text.splitlines()]
    columns, rows, z = map(int, lines[0])
    matrix = np.zeros((rows * z, columns * z), int)
    for row, column in np.ndindex(rows, columns):
        for shift in set(map(int, lines[1 + row][column].split("&"))) - {-1}:
            matrix[row * z + np.arange(z), column * z + (np.arange(z) + shift) % z] = 1
    return matrix, z, np.repeat([cell == "1" for cell in (lines[1 + rows:] or [["1"] * columns])[0]], z)


def exported(fecsim, **parameters):
    return read_qc(fecsim("code", named(**parameters), "--export", "parity_check", "--format", "qc").stdout)


def has_girth(matrix, girth):
    """No two paths from a column meet within half of any shorter cycle."""
    neighbours = [np.flatnonzero(column) + matrix.shape[1] for column in matrix.T] + list(map(np.flatnonzero, matrix))
    neighbours = [each.tolist() for each in neighbours]
    for column in range(matrix.shape[1]):
        steps = [(None, column)]
        for _ in range(girth // 2 - 1):
            steps = [(node, other) for before, node in steps for other in neighbours[node] if other != before]
            if len({node for _, node in steps}) < len(steps):
                return False
    return True


def rank(matrix):
    basis = {}
    for row in matrix:
        value = int.from_bytes(np.packbits(row).tobytes(), "big")
        while value.bit_length() in basis:
            value ^= basis[value.bit_length()]
        if value:
            basis[value.bit_length()] = value
    return len(basis)


def whole_protograph(protograph, memory=0, length=1, **_):
    parts = np.array(protograph)
    band = len(parts) // (memory + 1)
    return np.hstack([np.pad(parts, ((t * band, (length - 1 - t) * band), (0, 0))) for t in range(length)])


@pytest.mark.parametrize("code, circulant", [
    ({"protograph": [[1] * 6] * 3, "lifting": 23, "girth": 8}, 23),
    ({"protograph": [[1, 1, 1]] * 2, "lifting": 48, "girth": 14}, 12),  # one step cannot pass 12
    ({"protograph": [[1, 1, 1, 3], [1, 1, 2, 2]], "lifting": 64, "girth": 8}, 16),
    ({**AR4JA, "lifting": 16, "girth": 6}, 4),
    ({**CHAIN, "length": 12, "lifting": 30, "girth": 8}, 30),
    ({"protograph": [[1, 2, 1], [0, 0, 0], [1, 0, 1], [1, 1, 1]], "memory": 1, "length": 9, "lifting": 32, "girth": 6,
      "punctured": [0]}, 8),
])
def test_a_lifting_has_its_protograph_girth_and_dimension_and_reads_back(fecsim, code, circulant):
    fecsim("code", named(**code), "--export", "parity_check", "-o", "h.qc")
    matrix, z, sent = read_qc((fecsim.folder / "h.qc").read_text())
    base, lifting = whole_protograph(**code), code["lifting"]
    blocks = matrix.reshape(len(base), lifting, -1, lifting)
    assert (blocks.sum(3) == base[:, None, :]).all() and (blocks.sum(1) == base[:, :, None]).all()
    assert z == circulant and has_girth(matrix, code["girth"])
    own_column = np.arange(len(sent)) // lifting % len(code["protograph"][0])
    assert (sent == ~np.isin(own_column, code.get("punctured", []))).all()

    messages = np.random.default_rng(1).integers(0, 2, (8, len(sent) - rank(matrix)))
    words = fecsim("encode", named(**code), stdin="".join("".join(map(str, row)) + "\n" for row in messages)).stdout
    bits = np.array([[int(bit) for bit in word] for word in words.split()])
    assert rank(np.vstack([matrix[:, ~sent].T, bits @ matrix[:, sent].T % 2])) == rank(matrix[:, ~sent].T)
    assert fecsim("decode", "ldpc:parity_check=h.qc,decoder=detect", stdin=words).stdout.count("clean") == 8


def test_a_prime_lifting_of_parallel_edges_is_written_with_sums_of_circulants(fecsim):
    fecsim("code", named(protograph=[[3, 3]], lifting=3001), "--export", "parity_check", "-o", "h.qc")
    assert re.fullmatch(r"2 1 3001\n\d+&\d+&\d+ \d+&\d+&\d+\n", (fecsim.folder / "h.qc").read_text())
    own, again = (fecsim("code", code, "--export", "parity_check", "--format", "alist").stdout
                  for code in (named(protograph=[[3, 3]], lifting=3001), "ldpc:parity_check=h.qc"))
    assert own == again


def test_a_girth_out_of_reach_is_refused_with_a_lifting_that_reaches_it(fecsim):
    # Three circulants in one block always close a cycle of length 6.
    code = {"protograph": [[3, 3]], "girth": 8, "seed": 5}
    complaint = fecsim("code", named(**code, lifting=101), status=2).stderr
    assert "reached girth 6" in complaint
    lifting = int(re.search(r'"lifting": (\d+)', complaint)[1])
    assert lifting < 120 and has_girth(exported(fecsim, **code, lifting=lifting)[0], 8)


@pytest.mark.parametrize("change, words", [
    ({"girth": 7}, "even"), ({"memory": 1}, '"length"'), ({"length": 5}, '"memory"'),
    ({"memory": 1, "length": 5}, "equal parts"), ({"punctured": [5]}, "outside"), ({"lifting": 2}, "parallel"),
    ({"lifting": 300000}, "at most 209715"), ({"protograph": [[1, 0, 2]]}, "column 1"),
])
def test_what_cannot_be_lifted_is_refused(fecsim, change, words):
    assert words in fecsim("code", named(**{**AR4JA, "lifting": 64, **change}), status=2).stderr


def test_a_quasi_cyclic_code_has_the_cycles_of_its_matrix(fecsim):
    code = {"protograph": [[1] * 6] * 3, "lifting": 5, "girth": 4}
    facts = json.loads(fecsim("code", named(**code), "--json").stdout)
    matrix = exported(fecsim, **code)[0]
    overlaps = np.triu(matrix @ matrix.T, 1)
    assert facts["cycles"]["4"] == (overlaps * (overlaps - 1) // 2).sum() > 0


def test_a_curve_of_a_chain_has_its_saturated_threshold(fecsim):
    # Kudekar, Richardson and Urbanke give 0.48815.
    (fecsim.folder / "e.json").write_text(json.dumps({
        "codes": [json.loads(named(**CHAIN, length=50, lifting=16))], "channels": [{"type": "bec", "p": 0.1}],
        "method": "direct", "stop": {"max_words": 1}}))
    fecsim("run", "e.json", "-o", "e.h5", "--threads", "1")
    curve = json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"][0]
    assert curve["threshold"] == pytest.approx(0.48815, abs=2e-4) and curve["threshold_ensemble"] == "protograph"
