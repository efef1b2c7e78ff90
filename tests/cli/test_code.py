"""fecsim code, and decode --explain."""
import itertools
import json

import numpy as np
import pytest


def facts(fecsim, code, *options):
    return json.loads(fecsim("code", code if isinstance(code, str) else json.dumps(code), "--json", *options).stdout)


def random_code(n, k):
    parity = np.random.default_rng(1).integers(0, 2, (k, n - k))
    rows = np.hstack([np.eye(k, dtype=int), parity])
    return {"type": "linear", "generator": ["".join(map(str, row)) for row in rows]}


def test_the_golay_codes_have_their_published_properties(fecsim):
    perfect, extended = facts(fecsim, "golay"), facts(fecsim, "golay:extended=true")
    assert extended["weights"] == {"0": 1, "8": 759, "12": 2576, "16": 759, "24": 1}
    assert extended["coset_weights"] == {"0": 1, "1": 24, "2": 276, "3": 2024, "4": 1771}
    names = ("d", "t", "covering_radius", "perfect", "self_dual", "uniformly_packed", "mds")
    assert [perfect[name] for name in names] == [7, 3, 3, True, False, True, False]
    assert [extended[name] for name in names] == [8, 3, 4, False, True, True, False]
    assert extended["bounds"]["optimal"] and extended["bounds"]["largest_d"] == 8
    assert "759" in fecsim("code", "golay:extended=true").stdout


def test_the_quadric_code_is_uniformly_packed_and_one_point_less_is_not(fecsim):
    points = [x for x in itertools.product((0, 1), repeat=6) if any(x) and not x[0] & x[1] ^ x[2] & x[3] ^ x[4] & x[5]]
    whole, less = (facts(fecsim, {"type": "linear", "parity_check": list(zip(*p))}) for p in (points, points[1:]))
    assert [whole[name] for name in ("n", "k", "d", "uniformly_packed", "perfect")] == [35, 29, 3, True, False]
    assert less["uniformly_packed"] is False


def test_the_generator_is_the_one_that_encodes(fecsim):
    rows = [[2, 1, 0, 4], [3, 3, 1, 0]]
    report = facts(fecsim, {"type": "linear", "q": 5, "generator": rows})
    assert report["generator"] == rows
    assert not (np.array(rows) @ np.array(report["parity_check"]).T % 5).any()


def test_a_long_code_gives_its_lowest_weights(fecsim):
    report, n = facts(fecsim, "hamming:r=14"), 16383
    assert report["weights"] is None and report["lowest_weights"]["3"] == n * (n - 1) // 6
    assert int(report["size"][-6:]) == pow(2, n - 14, 10**6) and report["perfect"]


def test_an_open_question_is_null_with_a_range_and_a_declaration_proves_nothing(fecsim):
    report = facts(fecsim, {**random_code(300, 150), "d": 30}, "--seconds", "1")
    assert report["d"] is None and report["t"] is None and report["weights"] is None
    assert report["d_at_least"] < report["designed_distance"] == 30


@pytest.mark.parametrize("code, q, name", [("golay", 2, "m"), ("golay", 2, "m.alist"), ("hamming:r=2,q=16", 16, "m"),
                                           ("hamming:r=2,q=16", 16, "m.alist")])
@pytest.mark.parametrize("matrix", ["generator", "parity_check"])
def test_an_exported_matrix_reads_back_as_the_same_code(fecsim, code, q, name, matrix):
    fecsim("code", code, "--export", matrix, "-o", name)
    again = facts(fecsim, {"type": "linear", "q": q, matrix: name})
    assert again["parity_check"] == facts(fecsim, code)["parity_check"]


def test_export_keeps_an_existing_file_and_refuses_a_ternary_alist(fecsim):
    (fecsim.folder / "m.txt").write_text("mine")
    export = ("code", "repetition:n=3", "--export", "generator", "-o", "m.txt")
    assert "--overwrite" in fecsim(*export, status=2).stderr
    assert fecsim.files() == {"m.txt": b"mine"}
    fecsim(*export, "--overwrite")
    assert fecsim.files() == {"m.txt": b"1 1 1\n"}
    assert "dense" in fecsim("code", "hamming:r=2,q=3", "--export", "generator", "--format", "qc", status=2).stderr


def test_explain_gives_the_syndrome_and_the_errors_also_on_failure(fecsim):
    checks = np.array(facts(fecsim, "repetition:n=5,q=5")["parity_check"])
    lines = fecsim("decode", "repetition:n=5,q=5", "3,1,3,?,3", "0,1,2,3,4", "--explain", "--json", status=1).stdout
    good, bad = map(json.loads, lines.splitlines())
    assert (good["error_positions"], good["error_values"], good["erasures"]) == ([1], [3], [3])
    assert bad["syndrome"] == (checks @ np.arange(5) % 5).tolist() and bad["error_positions"] is None
    assert "error positions  2" in fecsim("decode", "repetition:n=3", "001", "--explain").stdout


def test_a_long_bound_is_cut_to_its_first_digits(fecsim):
    assert "1.23023...e903" in fecsim("code", "uncoded:k=3000").stdout.partition("Gilbert's bound")[2].split("\n")[0]
