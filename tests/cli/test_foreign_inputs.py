"""Codes and words as other programs write them."""
import json
import struct

import numpy as np
import pytest
from scipy import io, sparse

OVER_4 = [[2, 2, 3, 2, 3], [1, 0, 1, 1, 0], [0, 1, 1, 3, 1]]
BINARY = [[1, 0, 1, 1, 1], [0, 1, 1, 0, 1]]


def generator_of(fecsim, code):
    done = fecsim("code", code, "--json", "--seconds", "0.2")
    return json.loads(done.stdout)["generator"], done.stderr


@pytest.mark.parametrize("q, text, matrix", [
    (4, "[  w   w w^2   w w^2]\n[  1   0   1   1   0]\n[  0   1   1 w^2   1]\n", OVER_4),
    (4, "w,\u00a0w,w^2,w,w^2\r\n1,0,1,1,0\r\n0,1.0,1,w^-1,1\r\n", OVER_4),
    (4, "[5, 3, 2] Linear Code over GF(2^2)\nGenerator matrix:\n[$.1 $.1 $.1^2 $.1 $.1^2]\n[1 0 1 1 0]\n"
        "[0 1 1 $.1^2 1]\n", OVER_4),
    (4, "[z2 z2 z2 + 1 z2 z2 + 1]\n[1 0 1 1 0]\n[0 1 1 z2 + 1 1]\n", OVER_4),
    (4, "G = matrix(GF(4), [[a, a, a+1, a, a+1], [1, 0, 1, 1, 0], [0, 1, 1, a^2, 1]])\n", OVER_4),
    (4, "M := [ [ Z(4), Z(2^2), Z(2^2)^2, Z(4),\n  Z(4)^2 ],\n [ Z(2)^0, 0*Z(2), Z(2)^0, Z(2)^0, 0*Z(2) ],\n"
        " [ 0*Z(2), Z(2)^0, Z(2)^0, Z(4)^2, Z(2)^0 ] ];\n", OVER_4),
    (4, "z = Z(4)\n z^1 z^1 z^2 z^1 z^2\n 1 . 1 1 .\n . 1 1 z^2 1\n", OVER_4),
    (9, "[1 2*a + 1 a^2 2]\n", [[1, 7, 4, 2]]),
    (2, " 1 . 1 1 1\n . 1 1 . 1\n", BINARY),
    (2, "a,b,c,d,e\n1,0,1,1,1\n0,1,1,0,1\n", BINARY),
    (4, "5 3 4\n3 5\n1 2 2 1\n1 2 3 1\n1 3 2 1 3 1\n1 2 2 1 3 3\n1 3 3 1\n", OVER_4),
    (2, "5 2\n2 4\n1 0\n2 0\n1 2\n1 0\n1 2\n1 3 4 5\n2 3 5\n", BINARY),
])
def test_a_pasted_matrix_is_read(fecsim, q, text, matrix):
    (fecsim.folder / "g.txt").write_text(text)
    assert generator_of(fecsim, f"linear:q={q},generator=g.txt") == (matrix, "")


def test_arrays_are_read_in_every_layout(fecsim):
    array = np.array(OVER_4)
    for form in array, array.astype(">u2"), np.asfortranarray(array.astype("f4")), array.astype(float):
        np.save(fecsim.folder / "g.npy", form)
        assert generator_of(fecsim, "linear:q=4,generator=g.npy")[0] == OVER_4
    io.mmwrite(fecsim.folder / "g.mtx", sparse.coo_matrix(array.T))
    assert generator_of(fecsim, "linear:q=4,generator=g.mtx,transposed") == (OVER_4, "")
    np.save(fecsim.folder / "h.npy", np.array(BINARY, bool))
    assert fecsim("code", "ldpc:parity_check=h.npy", "--export", "parity_check").stdout == "1 0 1 1 1\n0 1 1 0 1\n"
    for bad, cause in [(-array, 'is "-2"'), (array[None], "dimensions"), (array.astype(str), "dtype"),
                       (array * 1j, "2.0j")]:
        np.save(fecsim.folder / "g.npy", bad)
        assert cause in fecsim("code", "linear:q=4,generator=g.npy", status=2).stderr
    io.savemat(fecsim.folder / "g.mat", {"G": array})
    assert "writematrix" in fecsim("code", "linear:generator=g.mat", status=2).stderr


@pytest.mark.parametrize("options, text, cause", [
    ("q=2", "w w^2 w\n1 0 1\n", "extension field"), ("q=4", "a b a\n1 0 1\n", "line 1"),
    ("q=64", "[1 a a^7]\n", "x^6+x^4+x^3+x+1"), ("q=4", "[1 w]\n[v 1]\n", "line 2"), ("q=8", "[[Z(4), Z(4)]]", "Z(4)"),
    ("q=2", "[2, 1, 2] Linear Code over GF(3)\n[1 1]\n", "GF(3)"), ("q=2", "2 1 4\n1 2\n1 1\n1 2\n", "GF(4)"),
    ("q=2", "[1 0 Z]\n[0 1 Z]\n", "extension field"), ("q=16", "[[Z(6), Z(6)]]", "Z(6)"),
])
def test_a_doubtful_matrix_is_refused_and_no_row_is_dropped(fecsim, options, text, cause):
    (fecsim.folder / "g.txt").write_text(text)
    assert cause in fecsim("code", f"linear:{options},generator=g.txt", status=2).stderr


@pytest.mark.parametrize("code, same, remark", [
    ("linear:generator=[110,011,101,000]", "linear:generator=[110,011]", "row 3, row 4"),
    ("bch:n=26,k=16", "shorten:code=\"bch:n=31,t=2\",positions=[0,1,2,3,4]", ""),
    ("bch:n=29,k=19", "bch:k=19,t=2", ""), ("bch:n=29,t=2", "repetition:n=29", "to shorten"),
    ("reed_solomon:n=20,k=12,field_poly=285", "reed_solomon:n=20,k=12,q=256", ""),
    ("reed_solomon:preset=dvb,k=8", "reed_solomon:n=24,k=8,q=256,first_root=0", ""),
    ("hamming:r=2,field_poly=0b111", "hamming:r=2,q=4", "GF(4)"),
    ("cyclic:n=15,generator=0o721", "bch:n=15,t=2", ""), ("cyclic:n=15,generator=465", "bch:n=15,t=2", "0o465"),
    ("cyclic:n=7,generator=1+D+D^3", "bch:n=7,t=1", ""),
])
def test_another_spelling_is_the_same_code(fecsim, code, same, remark):
    generator, said = generator_of(fecsim, code)
    assert generator == generator_of(fecsim, same)[0] and remark in said and bool(said) == bool(remark)


def test_a_shortened_bch_code_runs_again_from_its_file(fecsim):
    fecsim.run(codes=[{"type": "bch", "n": 33, "k": 21}, {"type": "bch", "n": 32, "t": 2}])
    counts = fecsim.counts()
    codes = [json.loads(curve.attrs["code"]) for curve in fecsim.open()["curves"].values()]
    fecsim.run("--overwrite", codes=codes)
    assert fecsim.counts() == counts and [code["k"] for code in codes] == [21, 20]


@pytest.mark.parametrize("family", ["linear", "ldpc"])
def test_a_tall_check_matrix_may_be_transposed(fecsim, family):
    assert "transposed" in fecsim("encode", f"{family}:parity_check=[110,011,101,110]", "1").stderr


@pytest.mark.parametrize("given, width, usual", [("0x8408", 16, "0x1021"), ("0xA001", 16, "0x8005"), ("0x1021", 16, ""),
                                                 ("0xEDB88320", 32, "0x04c11db7"), ("0x82608EDB", 32, "0x04c11db7")])
def test_a_crc_in_another_notation_is_pointed_out(fecsim, given, width, usual):
    said = fecsim("checksum", f"crc:polynomial={given},width={width}").stderr.lower()
    assert usual.lower() in said and bool(said) == bool(usual)


def test_words_come_in_hex_and_in_brackets(fecsim):
    assert fecsim("encode", "uncoded:q=256,k=2", "0x1F,0xa0", "0x1FA0", "[31, 160]",
                  "(31 160)").stdout == "31,160\n" * 4
    assert fecsim("encode", "uncoded:k=10", stdin="0x2AB\n0x001\n").stdout.split() == ["1010101011", "0000000001"]
    assert "too large" in fecsim("encode", "uncoded:k=10", "0x4AB", status=2).stderr
    assert fecsim("decode", "repetition:n=3,decoder=ml", "-.2,0.1,-1.2").stdout == "corrected 111 1\n"


@pytest.mark.parametrize("arguments, said, unsaid", [
    (("code", "rs:n=15,k=11"), "reed_solomon", "grs"), (("code", "conv"), "convolutional", "conference"),
    (("checksum", "crc16_modbus"), 'mean "CRC-16/MODBUS"', "ARC"), (("checksum", "CRC-16/M18"), "of 16 bits", "mean"),
])
def test_a_hint_does_not_mislead(fecsim, arguments, said, unsaid):
    message = fecsim(*arguments, status=2).stderr
    assert said in message and unsaid not in message


def test_a_sound_from_a_pipe_is_sent_and_a_huge_file_is_not(fecsim):
    samples = struct.pack("<100h", *range(100))
    (fecsim.folder / "in.wav").write_bytes(
        struct.pack("<4sI4s4sIHHIIHH4sI", b"RIFF", 0x7FFFF024, b"WAVE", b"fmt ", 16, 1, 1, 8000, 16000, 2, 16, b"data",
                    0x7FFFF000) + samples)
    fecsim("transmit", "golay", "bsc:p=0", "in.wav", "-o", "out.wav")
    assert (fecsim.folder / "out.wav").read_bytes().endswith(samples)
    with open(fecsim.folder / "huge", "wb") as file:
        file.truncate(257 << 20)
    assert "256 MiB" in fecsim("transmit", "golay", "bsc:p=0", "huge", "-o", "out", status=2).stderr
