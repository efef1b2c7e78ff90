import json

import pytest

from cli_support import bsc

TRACE = {"type": "trace", "file": "t.txt"}
# Four trials of the Hamming code, of which one has too many errors.
PATTERN = "# recorded\n0000000\n0010000\n0110000\n0000001\n"


def test_replaying_a_trace_does_not_narrow_its_intervals(fecsim):
    (fecsim.folder / "t.txt").write_text(PATTERN)
    done = fecsim.run(channels=[TRACE], stop={"max_words": 4000})
    assert "trials not independent" in done.stdout
    with fecsim.open() as file:
        curve = file["curves/000"]
        assert (curve.attrs["independent_trials"], curve.attrs["distinct_trials"]) == (0, 4)
        assert curve["word_errors"][0] == 1000
        # Clopper and Pearson's interval for 1 in 4.
        assert (curve["wer_lo"][0], curve["wer_hi"][0]) == pytest.approx((1 - 0.975**0.25, 0.80588), rel=1e-4)
        assert json.loads(file.attrs["experiment"])["channels"][0]["file"] == "0000000001000001100000000001"


@pytest.mark.parametrize("channel", [TRACE, {"type": "cascade", "channels": [TRACE, bsc(0)]}])
def test_a_point_with_no_cap_ends_with_its_trace(fecsim, channel):
    (fecsim.folder / "t.txt").write_text("0000001" * 600)
    fecsim.run(channels=[channel], stop={"word_errors": 1})
    with fecsim.open() as file:
        assert file["curves/000/trials"][0] == 600
        assert file["curves/000/stop_reason"].asstr()[0] == "end_of_trace"


def test_a_stray_character_in_a_trace_is_refused_by_line(fecsim):
    (fecsim.folder / "t.txt").write_text("0101\n0121\n")
    assert 't.txt: line 2: "2"' in fecsim.run(channels=[TRACE], status=2).stderr
