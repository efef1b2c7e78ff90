"""Every kind of table gives the result of its tidy form, or is refused with the ways to read it."""
import io
import json
import subprocess

import numpy as np
import pandas as pd
import pytest

from cli_support import BINARY

BASE = np.array([[0, 3, -1, 2, 0, -1], [2, -1, 11, 6, 0, 0], [-1, 2, 4, 10, -1, 0]])
# Gray labels on a rectangle, so that no two orders or axes are alike.
POINTS = np.array([3 + 1j, 3 - 1j, -3 + 1j, -3 - 1j])
FROZEN = [0, 1, 2, 3, 4, 5, 8, 9]
MASK = np.isin(np.arange(16), FROZEN)


def saved(array, **options):
    stream = io.StringIO()
    np.savetxt(stream, array, **options)
    return stream.getvalue()


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def joined(rows, between=" ", line="{}"):
    return "".join(line.format(between.join(map(str, row))) + "\n" for row in rows)


def put(fecsim, contents):
    (fecsim.folder / "t.txt").write_bytes(contents if isinstance(contents, bytes) else contents.encode())


def as_read(fecsim, entry):
    """The entry as the results file records it."""
    is_channel = entry["type"] in ("awgn", "markov", "trace")
    fecsim.run("--overwrite", **{"codes": [{"type": "uncoded", "k": 4}], "channels": [{"type": "bsc", "p": 0.1}],
                                 "channels" if is_channel else "codes": [entry]}, stop={"max_words": 1})
    with fecsim.open() as file:
        return json.loads(file["curves/000"].attrs["channel" if is_channel else "code"])


def refusal(fecsim, entry):
    fecsim.write(**{"channels" if entry["type"] == "awgn" else "codes": [entry]})
    return fecsim("check", "e.json", status=2).stderr


LDPC = {"type": "ldpc", "base": "t.txt", "lifting": 12}
WITH_NAN = np.where(BASE < 0, np.nan, BASE)


@pytest.mark.parametrize("contents", [
    joined(BASE), joined(BASE).replace("-1", "-"), joined(BASE).replace("-1", "\u2013"), saved(WITH_NAN), npy(BASE),
    npy(WITH_NAN.astype(">f4")), str(BASE), repr(WITH_NAN), saved(BASE, fmt="%5d"), saved(BASE, fmt="%-5d"),
    joined(BASE, "    "), pd.DataFrame(BASE).to_csv(), pd.DataFrame(BASE).to_csv(sep="\t").encode("utf-16"),
    pd.DataFrame(BASE).to_string(), pd.DataFrame(BASE).add_prefix("c").to_csv(sep=";").encode("utf-8-sig"),
    pd.DataFrame(BASE, index=["first", "second", "third"]).add_prefix("c").to_csv(),
    pd.DataFrame(WITH_NAN).to_csv(na_rep="NaN", index=False, header=False),
    "| a | b | c | d | e | f |\n|---|---|---|---|---|:-:|\n" + joined(BASE, " | ", "| {} |").replace("-1", "-"),
    "+-----+\n" + joined(BASE, " ", "|{}|\n+-----+"), pd.DataFrame(BASE).to_csv(index_label="index"),
    "| | 0 | 1 | 2 | 3 | 4 | 5 |\n|--|--|\n" + joined(np.c_[range(3), BASE], "|", "|{}|"),
    "|a|b|c|d|e|f|\n|-|-|-|-|-|-|\n" + joined(BASE, "|", "|{}|"),
], ids=lambda contents: ascii(contents[:20]))
def test_a_base_matrix_is_read_as_it_was_meant(fecsim, contents):
    put(fecsim, contents)
    assert as_read(fecsim, LDPC)["base"] == BASE.tolist()


@pytest.mark.parametrize("contents, cause", [
    (pd.DataFrame(BASE).to_csv(index=False), "numbers the columns, or the first row"),
    (pd.DataFrame(BASE).to_csv(header=False), "an index of the rows, or part of them"),
    (pd.DataFrame(BASE[:2]).to_csv(header=False), "an index of the rows"),
    (pd.DataFrame(WITH_NAN).to_csv(index=False, header=False), "write -1 for a zero block"),
    ("0\t3\t\n\t1\t2\n", "empty entry"), ("0,3,\n2,1,0\n", "fill in"), ("| 0 |   | 1 |\n| 2 | 1 |   |\n", "-1"),
    ("  0       1   2\n  2  11       0\n", "line up in 4 columns"), ("0 1.5\n2 1\n", "whole number"),
    (pd.DataFrame(WITH_NAN).to_csv(), "line 2: entry 3 is empty"), (joined(BASE, " & ", r"{} \\"), "LaTeX"),
    ("0 -2\n2 1\n", "-1 for a zero block"), (joined(2 * BASE + (BASE < 0)), '"shifts_for"'),
], ids=range(13))
def test_a_base_matrix_that_could_be_misread_is_refused(fecsim, contents, cause):
    put(fecsim, contents)
    said = refusal(fecsim, LDPC)
    assert cause in said and "write 0" not in said


def test_long_shifts_are_reduced_or_scaled_only_when_told(fecsim):
    def checks(**given):
        return fecsim("code", json.dumps({"type": "ldpc", **given}), "--export", "parity_check").stdout

    table = np.where(BASE < 0, -1, 8 * BASE + 5)
    for fitted, options in [(table % 12, {"shifts": "modulo"}), (table * 12 // 96, {"shifts_for": 96})]:
        assert checks(base=table.tolist(), lifting=12, **options) == checks(
            base=np.where(table < 0, -1, fitted).tolist(), lifting=12)
    assert "93" in refusal(fecsim, {"type": "ldpc", "base": table.tolist(), "lifting": 12, "shifts_for": 48 + 40})
    (fecsim.folder / "h.qc").write_text("6 3 12\n" + joined(table))
    assert "modulo" in refusal(fecsim, {"type": "ldpc", "parity_check": "h.qc"})
    assert checks(parity_check="h.qc", shifts="modulo") == checks(base=table.tolist(), lifting=12, shifts="modulo")
    assert checks(base=[[0, None, "-", 2], "1 NaN 0 -"], lifting=3) == checks(
        base=["0 -1 -1 2", "1 -1 0 -1"], lifting=3)


AWGN = {"type": "awgn", "ebn0_db": 4, "constellation": "t.txt"}
PARTS = np.column_stack([POINTS.real, POINTS.imag])
SHUFFLED = pd.DataFrame({"bits": ["00", "01", "10", "11"], "I": POINTS.real, "Q": POINTS.imag}).iloc[[0, 2, 3, 1]]
POLAR = pd.DataFrame({"radius": abs(POINTS), "angle": np.angle(POINTS, deg=True)})


@pytest.mark.parametrize("contents", [
    saved(PARTS), npy(PARTS), npy(POINTS), npy(POINTS.astype(">c8")[:, None]), saved(POINTS), saved(POINTS[None]),
    str(POINTS), repr(POINTS), repr(POINTS.tolist()), "3+1i\n3-i\n-3+j1\n-3-1*j\n", "3+1i,3-1i,-3+1i,-3-1i\n",
    "   3.0000 + 1.0000i\n   3.0000 - 1.0000i\n  -3.0000 + 1.0000i\n  -3.0000 - 1.0000i\n",
    pd.DataFrame({"symbol": POINTS}).to_csv(), pd.DataFrame(PARTS).to_csv(index=False), pd.DataFrame(PARTS).to_csv(),
    saved(PARTS[:, ::-1], header="Q I"), "Imag;Real\r\n1,0;3,0\r\n-1,0;3,0\r\n1,0;-3,0\r\n-1,0;-3,0\r\n",
    saved(PARTS[:, ::-1], header="s_Q s_I"), "Imagin\u00e4rteil;Realteil\n" + joined(PARTS[:, ::-1], ";"),
    SHUFFLED[["Q", "I"]].to_string(),
    SHUFFLED.to_csv(), SHUFFLED.to_csv(index=False), SHUFFLED.to_csv(index=False, header=False),
    SHUFFLED[["Q", "I", "bits"]].to_string(index=False), SHUFFLED.astype({"bits": int}).to_csv(index=False),
    "index,I,Q\n4,-3,-1\n1,3,1\n3,-3,1\n2,3,-1\n", "b0,b1,re,im\n1,1,-3,-1\n0,0,3,1\n1,0,-3,1\n0,1,3,-1\n",
    "11 -3-1j\n00 3+1j\n10 -3+1j\n01 3-1j\n", POLAR.to_csv(index=False), "My points\na,b\n" + joined(PARTS, ","),
    pd.DataFrame({"Phase (rad)": np.angle(POINTS), "Amplitude": abs(POINTS)}).to_csv(index=False, sep="\t"),
], ids=lambda contents: ascii(contents[:20]))
def test_a_constellation_is_read_as_it_was_meant(fecsim, contents):
    put(fecsim, contents)
    assert np.array(as_read(fecsim, AWGN)["constellation"]) == pytest.approx(PARTS, abs=1e-9)


@pytest.mark.parametrize("contents", ["bits,level\n00,-3\n01,-1\n11,1\n10,3\n", "00 -3\n01 -1\n11 1\n10 3\n",
                                      "-3 -1 3 1\n", npy(np.array([-3, -1, 3, 1])), "level\n-3\n-1\n3\n1\n"])
def test_levels_are_put_in_the_order_of_their_labels(fecsim, contents):
    put(fecsim, contents)
    assert as_read(fecsim, AWGN)["constellation"] == [[-3], [-1], [3], [1]]


@pytest.mark.parametrize("contents, cause", [
    ("0,-3\n1,-1\n3,1\n2,3\n", "could be labels"), ("-3,0\n-1,1\n1,11\n3,10\n", "could be labels"),
    (POLAR.to_csv(index=False, header=False), "could be a radius"), ("r,phase\n1,0\n1,0.5\n1,1\n1,1.5\n", "radians"),
    ("-1,5\n-0,5\n0,5\n1,5\n", "could be"), ("-1,5\n-2,0\n2,0\n1,5\n", "decimal commas"),
    ("I,weight\n1,0.5\n-1,0.5\n", "weight"), ("bits,I\n00,1\n00,2\n01,3\n11,4\n", "each of 0 to 3 once"),
    (saved(PARTS.T), "a row for each point"), ("I,Q\n1,1\n1,\n", "line 3"), ("1+1k\n2\n", "should be a number"),
    ("Q\n1\n2\n", "no point"), ("0,0;0,1;1,0;1,1\n", "each row on its own"),
    (SHUFFLED.set_index("bits").rename_axis(None).to_csv(), "could hold the labels"),
], ids=range(14))
def test_a_constellation_that_could_be_misread_is_refused(fecsim, contents, cause):
    put(fecsim, contents)
    assert cause in refusal(fecsim, AWGN)


def test_points_may_be_complex_numbers_in_the_experiment(fecsim):
    assert as_read(fecsim, {**AWGN, "constellation": [1, "1j", "-1", "0 - 1i"]})["constellation"] == [
        [1, 0], [0, 1], [-1, 0], [0, -1]]
    headed = SHUFFLED[["Q", "bits", "I"]].to_csv(index=False).splitlines()
    assert as_read(fecsim, {**AWGN, "constellation": headed})["constellation"] == PARTS.tolist()


@pytest.mark.parametrize("contents", [
    joined([FROZEN]), joined([FROZEN[:5], FROZEN[5:]], ", "), saved(FROZEN), str(FROZEN), npy(np.array(FROZEN)),
    npy(MASK), str(MASK), saved(MASK, fmt="%d"), joined([MASK.astype(int)], ""), joined(MASK.astype(int).reshape(2, 8)),
    pd.Series(FROZEN).to_csv(), pd.DataFrame({"position": FROZEN}).to_csv(index=False),
    pd.DataFrame({"position": range(16), "frozen": MASK, "z": np.linspace(1, 0, 16)}).to_csv(index=False),
    pd.DataFrame({"position": range(16), "rank": range(16, 0, -1), "frozen": 1 * MASK}).to_string(index=False),
], ids=lambda contents: ascii(contents[:20]))
def test_a_frozen_set_is_read_as_it_was_meant(fecsim, contents):
    put(fecsim, contents)
    assert as_read(fecsim, {"type": "polar", "n": 16, "k": 8, "frozen": "t.txt"})["frozen"] == FROZEN


def test_a_frozen_set_must_say_so_if_it_leaves_position_zero(fecsim):
    polar = {"type": "polar", "n": 16, "k": 8}
    from_one = [position + 1 for position in FROZEN]
    assert '"counted_from": 1' in refusal(fecsim, {**polar, "frozen": from_one})
    assert "exchange 0 and 1" in refusal(fecsim, {**polar, "frozen": (~MASK).tolist()})
    assert as_read(fecsim, {**polar, "frozen": from_one, "counted_from": 1}) == as_read(
        fecsim, {**polar, "frozen": FROZEN})
    meant = as_read(fecsim, {**polar, "frozen": from_one, "counted_from": 0})
    assert meant["frozen"] == from_one and as_read(fecsim, meant) == meant


@pytest.mark.parametrize("save", [lambda table: table.to_csv(index=False), lambda table: table["frozen"].to_csv()])
def test_a_mask_is_not_read_from_rows_that_are_out_of_order(fecsim, save):
    put(fecsim, save(pd.DataFrame({"position": range(16), "frozen": MASK}).sort_values("frozen", ascending=False)))
    assert "sort the rows" in refusal(fecsim, {"type": "polar", "n": 16, "k": 8, "frozen": "t.txt"})


def test_positions_come_from_a_file_with_no_index_among_them(fecsim):
    match = {"type": "rate_match", "code": "golay", "punctured": "t.txt"}
    put(fecsim, "punctured\n5\n9\n11\n")
    assert as_read(fecsim, match)["punctured"] == [5, 9, 11]
    for contents, cause in [("0,5\n1,9\n2,11\n", "index"), ("0,1,2\n5,9,11\n", "numbers the columns"),
                            ("a,b\n5,1\n9,0\n", "which of these columns"), ("0\n0\n5\n", "name of the column"),
                            ("3\n5 9 11\n", "count the list"), ("1\n3\n5 9 11\n", "line 2: this could count"),
                            ("0\n5\n0\n", "name of the column")]:
        put(fecsim, contents)
        assert cause in refusal(fecsim, match)
    put(fecsim, "3 1 4 2\n")
    assert as_read(fecsim, {"type": "turbo", "k": 4, "interleaver": "t.txt"})["interleaver"] == [2, 0, 3, 1]


@pytest.mark.parametrize("save", [npy, lambda table: pd.DataFrame(table).to_csv(),
                                  lambda table: joined(table, " | ", "| {} |")])
def test_matrices_traces_and_transitions_follow_the_same_rules(fecsim, save):
    bits = np.array([[1, 0, 1, 1], [0, 1, 1, 0]])
    put(fecsim, save(bits))
    assert as_read(fecsim, {"type": "linear", "generator": "t.txt"})["generator"] == ["1011", "0110"]
    assert as_read(fecsim, {"type": "trace", "file": "t.txt"})["file"] == "10110110"
    put(fecsim, save(np.array([[0.9, 0.1], [0.25, 0.75]])))
    markov = as_read(fecsim, {"type": "markov", "transitions": "t.txt", "p": [0, 0.5]})
    assert markov["transitions"] == [[0.9, 0.1], [0.25, 0.75]]


def test_a_trace_is_the_column_of_errors_in_a_log(fecsim):
    for log in "seq,lost\n0,0\n1,1\n2,0\n", "ok,error\n1,0\n0,1\n1,0\n":
        put(fecsim, log)
        assert as_read(fecsim, {"type": "trace", "file": "t.txt"})["file"] == "010"
    put(fecsim, "sent,received\n1,1\n0,1\n")
    fecsim.write(channels=[{"type": "trace", "file": "t.txt"}])
    assert "which of these columns" in fecsim("check", "e.json", status=2).stderr


def test_words_may_come_from_pandas(fecsim):
    assert fecsim("encode", "parity:k=3", stdin=pd.DataFrame([[1, 0, 0], [0, 1, 1]]).to_csv()).stdout == "1001\n0110\n"


def test_words_may_come_from_an_array(fecsim):
    put(fecsim, npy(np.array([[0.9, -1, 1], [-2, -1, 0.5]])))
    with open(fecsim.folder / "t.txt", "rb") as words:
        done = subprocess.run([BINARY, "decode", "repetition:n=3,decoder=ml"], stdin=words, capture_output=True,
                              text=True)
    assert done.stdout == "corrected 000 0\ncorrected 111 1\n"


@pytest.mark.parametrize("code, extensions", [
    ("ldpc_wifi:n=648,rate=1/2", "qc alist mtx npy txt"), ("ldpc_ccsds:n=128,k=64", "qc mtx"),
    ("golay", "qc mtx npy csv"),
    ("ldpc_ccsds:n=1280,k=1024", "qc"), ("reed_solomon:n=7,k=3", "mtx npy txt"), ("reed_solomon:n=6,k=2,q=1024", "npy"),
    ("linear:q=5,generator=[[1,2,3,4],[2,0,1,1]]", "txt"),
    ("linear:q=5,generator=[[1,0,0,4],[2,1,0,1],[3,0,1,1]]", "txt"),
    ("uncoded:k=3", "txt"),
])
def test_whatever_is_exported_reads_back_as_the_same_code(fecsim, code, extensions):
    facts = json.loads(fecsim("code", code, "--json", "--seconds", "0.01").stdout)
    messages = joined(np.random.default_rng(1).integers(0, facts["q"], (20, facts["k"])))
    words = fecsim("encode", code, stdin=messages).stdout
    is_sparse = code.startswith("ldpc")
    for extension in extensions.split():
        for matrix in ["parity_check"] * (facts["k"] < facts["n"]) + ["generator"] * (not is_sparse):
            name = f"{matrix}.{extension}"
            assert fecsim("code", code, "--export", matrix, "-o", name).stderr == ""
            again = f"ldpc:{matrix}={name}" if is_sparse else f"linear:q={facts['q']},{matrix}={name}"
            read_back = json.loads(fecsim("code", again, "--json", "--seconds", "0.01").stdout)
            assert (read_back["n"], read_back["k"]) == (facts["n"], facts["k"])
            assert fecsim("decode", again + ",decoder=detect", stdin=words).stdout.count("clean") == 20
            assert extension != "npy" or np.load(fecsim.folder / name).shape[1] == facts["n"]
