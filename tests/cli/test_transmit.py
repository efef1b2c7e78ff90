import json
import math
import os
import struct
import wave
import zlib

import numpy as np
import pytest
from matplotlib.image import imread

from cli_support import ROOT

PLANET = ROOT / "configs" / "samples" / "planet.pgm"
CHIME = ROOT / "configs" / "samples" / "chime.wav"
WAV = CHIME.read_bytes()
NOISE = np.random.default_rng(1).bytes(20011)


def send(fecsim, code, channel, source, output, *options):
    return json.loads(fecsim("transmit", code, channel, source, "-o", output, "--json", *options).stdout)


def png(width, height, depth, colour, rows, extra=()):
    chunks = [(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, colour, 0, 0, 0)), *extra,
              (b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows))), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        for name, data in chunks)


def samples(path):
    with wave.open(str(path)) as sound:
        return np.frombuffer(sound.readframes(sound.getnframes()), "<i2").astype(float)


def near(count, n, p):
    return abs(count - n * p) <= 5 * math.sqrt(n * p * (1 - p))


@pytest.mark.parametrize("code", ["hamming:r=3", "hamming:r=7", "hamming:r=3,q=3", "hamming:r=2,q=5", "hadamard:n=16",
                                  "reed_solomon:q=13,n=12,k=8", "reed_solomon:preset=kp4", "circ:frames=9"])
def test_any_file_survives_an_error_a_trial_over_any_alphabet(fecsim, code):
    (fecsim.folder / "in").write_bytes(NOISE)
    counts = send(fecsim, code, "fixed_weight:errors=1", "in", "out")
    assert fecsim.files() == {"in": NOISE, "out": NOISE}
    assert (counts["bytes"], counts["byte_errors"], counts["word_errors"]) == (len(NOISE), 0, 0)


def test_an_empty_file_arrives_empty(fecsim):
    (fecsim.folder / "in").write_bytes(b"")
    assert send(fecsim, "golay", "bsc:p=0.5", "in", "out")["words"] == 0
    assert fecsim.files()["out"] == b""


def test_the_counts_are_those_of_the_output_and_the_seed_fixes_them(fecsim):
    (fecsim.folder / "in").write_bytes(NOISE)
    counts = [send(fecsim, "uncoded:k=8", "bsc:p=0.01", "in", out, "--seed", seed) for out, seed in ("a1", "b1", "c2")]
    files = fecsim.files()
    assert files["a"] == files["b"] != files["c"]
    assert counts[0]["byte_errors"] == counts[0]["word_errors"] == sum(x != y for x, y in zip(NOISE, files["a"]))
    assert near(counts[0]["byte_errors"], len(NOISE), 1 - 0.99 ** 8)


@pytest.mark.parametrize("n, bits", [(16, 5), (32, 6)])
def test_a_pixel_is_one_message_of_a_mariner_code(fecsim, n, bits):
    counts = send(fecsim, f"hadamard:n={n},decoder=bounded", "bsc:p=0.1", PLANET, "out.png")
    assert counts["words"] == counts["pixels"] == 65536
    success = sum(math.comb(n, e) * 0.1 ** e * 0.9 ** (n - e) for e in range(n // 4))
    assert near(counts["word_errors"], 65536, 1 - success)
    assert near(counts["uncoded_pixel_errors"], 65536, 1 - 0.9 ** bits)
    coded = imread(fecsim.folder / "out.png")
    assert len(np.unique(coded)) <= 2 ** bits
    assert np.array_equal(imread(fecsim.folder / counts["side_by_side"])[-264:-8, -264:-8], coded)


def test_the_uncoded_panel_meets_the_same_bursts(fecsim):
    counts = send(fecsim, "circ:frames=128", "burst:length=3600,p=1", PLANET, "out.pgm")
    assert fecsim.files()["out.pgm"] == PLANET.read_bytes()
    assert 16 * 450 <= counts["uncoded_pixel_errors"] <= 16 * 451


@pytest.mark.parametrize("depth, colour, channels", [(1, 0, 1), (8, 0, 1), (16, 0, 1), (8, 2, 3), (16, 2, 3), (4, 3, 1),
                                                     (8, 4, 2), (8, 6, 4), (16, 6, 4)])
def test_every_kind_of_png_arrives_as_it_was(fecsim, depth, colour, channels):
    rows = [NOISE[100 * y:][:depth * channels] for y in range(5)]
    (fecsim.folder / "in.png").write_bytes(png(8, 5, depth, colour, rows, [(b"PLTE", NOISE[:48])] * (colour == 3)))
    assert send(fecsim, "golay", "fixed_weight:errors=3", "in.png", "out.png")["pixels"] == 40
    sent, arrived = imread(fecsim.folder / "in.png"), imread(fecsim.folder / "out.png")
    assert np.array_equal(sent[..., :3] if colour == 3 else sent, arrived)


def test_a_text_pgm_keeps_its_levels(fecsim):
    (fecsim.folder / "in.pgm").write_text("P2 # comment\n3 1\n1000\n0 513\n1000")
    send(fecsim, "golay", "bsc:p=0", "in.pgm", "out.pgm")
    assert fecsim.files()["out.pgm"] == b"P5\n3 1\n1000\n" + struct.pack(">3H", 0, 513, 1000)


def test_a_scratch_too_long_to_repair_is_concealed(fecsim):
    counts = send(fecsim, "circ:frames=256", "burst:length=6000", CHIME, "out.wav")
    assert 1000 < counts["sample_errors"] <= counts["concealed_samples"]
    assert fecsim.files()["out.wav"][:44] == WAV[:44]
    sent = samples(CHIME)
    assert np.std(samples(fecsim.folder / "out.wav") - sent) < 0.02 * np.std(sent)


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_concealment_restores_a_ramp_in_each_channel_and_keeps_other_chunks(fecsim, size):
    zero = 128 if size == 1 else 0
    data = b"".join((zero + sign * (t - 100)).to_bytes(size, "little", signed=size > 1)
                    for t in range(200) for sign in (1, -1))
    body = (b"WAVEfmt " + struct.pack("<IHHIIHH", 16, 1, 2, 8000, 16000 * size, 2 * size, 8 * size) + b"JUNK\2\0\0\0hi"
            + b"data" + struct.pack("<I", len(data)) + data + b"JUNK\2\0\0\0ho")
    file = b"RIFF" + struct.pack("<I", len(body)) + body
    (fecsim.folder / "in.wav").write_bytes(file)
    assert send(fecsim, "uncoded:k=8", "bec:p=0.004", "in.wav", "out.wav")["concealed_samples"] > 0
    arrived = fecsim.files()["out.wav"]
    ends = 6 * size  # a gap at an end has only one neighbour
    assert arrived[:54] + arrived[54 + ends:-10 - ends] + arrived[-10:] == file[:54] + data[ends:-ends] + file[-10:]


@pytest.mark.parametrize("name, content, cause", [
    ("a.png", png(8, 1, 8, 0, [bytes(8)])[:-20], "damaged"),
    ("a.png", png(8, 9, 8, 0, [bytes(8)]), "damaged"),
    ("a.png", png(60000, 60000, 8, 0, []), "60000 by 60000"),
    ("a.png", b"text", "not a PNG"),
    ("a.pgm", b"P6 1 1 255 abc", "not a PGM"),
    ("a.pgm", b"P5 4 4 255 abc", "ends before"),
    ("a.pgm", b"P5 4000000000 4000000000 255 ", "not supported"),
    ("a.pgm", b"P2 1 1 0 0", "white is 0"),
    ("a.pgm", b"P2 1 1 9 10", "above white"),
    ("a.wav", WAV[:30], "damaged"),
    ("a.wav", WAV[:1000], "promises 88200"),
    ("a.wav", WAV[:20] + struct.pack("<HHIIHH", 7, 1, 8000, 8000, 1, 8) + WAV[36:], "U-Law"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_damaged_or_unsupported_input_is_refused_by_name(fecsim, name, content, cause):
    (fecsim.folder / name).write_bytes(content)
    message = fecsim("transmit", "golay", "bsc:p=0", name, "-o", "out", status=2).stderr
    assert name in message and cause in message
    assert list(fecsim.files()) == [name]


@pytest.mark.parametrize("output", ["a.compare.png", "./a.compare.png", "soft.png", "hard.png", "a.png"])
def test_the_input_is_never_overwritten(fecsim, output):
    source = fecsim.folder / "a.compare.png"
    source.write_bytes(png(8, 1, 8, 0, [bytes(8)]))
    (fecsim.folder / "soft.png").symlink_to(source)
    os.link(source, fecsim.folder / "hard.png")
    before = fecsim.files()
    assert "destroy the input" in fecsim("transmit", "golay", "bsc:p=0.5", source, "-o", output, status=2).stderr
    assert fecsim.files() == before
