"""DVB-S2's modes, against the text and the published performance of EN 302 307-1."""
import json

import numpy as np
import pytest


def mode(modulation, rate, **more):
    return {"type": "ldpc_dvbs2", "n": 16200, "rate": rate, "modulation": modulation, **more}


APSK = mode("16apsk", "8/9", bch=True)


def stored(fecsim, codes, channels, words=8):
    fecsim.run("--overwrite", codes=codes, channels=channels, stop={"max_words": words})
    with fecsim.open() as file:
        return [{"wer": curve["wer"][:].tolist(), **{key: json.loads(curve.attrs[key]) for key in ("code", "channel")}}
                for curve in file["curves"].values()]


@pytest.mark.parametrize("modulation, rate, k, columns", [
    ("qpsk", "1/4", 3240, [0]), ("8psk", "3/5", 9720, [2, 1, 0]), ("8psk", "2/3", 10800, [0, 1, 2]),
    ("32apsk", "3/4", 11880, [0, 1, 2, 3, 4])])
def test_bits_are_written_by_columns_and_read_by_rows(fecsim, modulation, rate, k, columns):
    message = "".join(map(str, np.random.default_rng(1).integers(0, 2, k)))
    plain, sent = (list(fecsim("encode", f"ldpc_dvbs2:n=16200,rate={rate}{more}", message).stdout.strip())
                   for more in ("", f",modulation={modulation}"))
    assert sent == np.reshape(plain, (len(columns), -1))[columns].T.ravel().tolist()


def test_the_rings_follow_the_rate_and_what_is_stored_can_be_run_again(fecsim):
    curves = stored(fecsim, [mode("32apsk", "8/9"), mode("16apsk", "2/3")], [{"type": "awgn", "esn0_db": 18}])
    for curve, rings in zip(curves, ([1] * 4 + [2.54] * 12 + [4.33] * 16, [1] * 4 + [3.15] * 12)):
        radii = np.sort(np.hypot(*np.array(curve["channel"]["constellation"]).T))
        assert radii / radii[0] == pytest.approx(rings) and np.mean(radii**2) == pytest.approx(1)
    assert stored(fecsim, [curve["code"]], [curve["channel"]]) == [curve]


@pytest.mark.parametrize("code, ideal_db", [(mode("8psk", "3/5"), 5.50), (mode("32apsk", "8/9"), 15.69)])
def test_a_mode_turns_near_the_standards_figure(fecsim, code, ideal_db):
    """Table 13 is for normal frames, and short ones need a little more."""
    channel = {"type": "awgn", "modulation": code["modulation"], "esn0_db": [ideal_db - 0.8, ideal_db + 0.3]}
    assert stored(fecsim, [{**code, "bch": True}], [channel])[0]["wer"] == [1, 0]


def test_wrappers_keep_the_modulation(fecsim):
    codes = [{"type": "interleave", "code": APSK, "depth": 2}, {"type": "rate_match", "code": APSK, "n": 16400},
             {"type": "shorten", "code": APSK, "count": 8}, {"type": "harq", "code": APSK, "transmissions": 2},
             {"type": "concatenate", "outer": "crc:model=CRC-16/KERMIT,k=14216", "inner": APSK}, {**APSK, "passes": 2}]
    for curve in stored(fecsim, codes, [{"type": "awgn", "esn0_db": 15}]):
        assert curve["channel"]["modulation"] == "16apsk" and curve["wer"] == [0]


def test_passes_carry_on_the_ldpc_decoder_inside_bch(fecsim):
    code = {**APSK, "decoder": {"type": "sum_product", "iterations": 1}, "passes": [1, 20]}
    assert [curve["wer"] for curve in stored(fecsim, [code], [{"type": "awgn", "esn0_db": 13.3}])] == [[1], [0]]


def test_a_stage_of_a_cascade_takes_the_modulation(fecsim):
    channel = {"type": "cascade", "channels": [{"type": "awgn", "bits": 1, "esn0_db": [14, 24]}]}
    curve, = stored(fecsim, [{**APSK, "decoder": {"type": "gallager_b", "iterations": 2}}], [channel])
    assert curve["wer"] == [1, 0] and "bpsk" not in json.dumps(curve["channel"])


@pytest.mark.parametrize("code, channel, cause", [
    (mode("8psk", "4/5"), {}, 'nearest are "3/4" and "5/6"'), (mode("32apsk", "1/2"), {}, 'nearest is "3/4"'),
    (mode("16apsk", "9/10"), {}, '"8/9"'), (APSK, {"modulation": "16qam"}, "defined with 16apsk"),
    (APSK, {"modulation": "bpsk"}, "defined with 16apsk"), (APSK, {"constellation": [-1, 1]}, "defined with 16apsk"),
    (APSK, {"type": "isi", "taps": [1, 1]}, "defined with 16apsk"), ("golay", {"modulation": "16apsk"}, "ldpc_dvbs2"),
    ({"type": "concatenate", "outer": APSK, "inner": "parity:k=8"}, {}, "cannot keep")])
def test_what_the_standard_lacks_is_refused(fecsim, code, channel, cause):
    assert cause in fecsim.run(codes=[code], channels=[{"type": "awgn", "esn0_db": 9, **channel}], status=2).stderr
