"""The example of a researcher's own program, which the build of the tests puts beside them."""
import json
import subprocess

import pytest
from scipy import stats

from cli_support import BINARY, ROOT

PROGRAM = BINARY.parent / "tests" / "own_parts"
EXAMPLE = ROOT / "examples" / "own_parts"
RECTANGLE = {"type": "rectangle", "side": 3, "decoder": "guess"}


def own_parts(fecsim, *arguments):
    return subprocess.run([PROGRAM, *arguments], cwd=fecsim.folder, check=True, capture_output=True, text=True).stdout


def test_own_parts_give_the_rate_of_the_formula_by_both_methods(fecsim):
    start, stay, n = 0.01, 0.4, 16
    wrong = start / (start + 1 - stay)
    clean = (1 - wrong) * (1 - start)**(n - 1)
    at_an_end = wrong * (1 - stay) * (1 - start)**(n - 2) + (1 - wrong) * (1 - start)**(n - 2) * start
    inside = (n - 2) * (1 - wrong) * start * (1 - stay) * (1 - start)**(n - 3)
    fecsim.write(codes=[RECTANGLE, {**RECTANGLE, "method": "stratified"}], confidence=0.9999994,
                 channels=[{"type": "sticky", "start": start, "stay": stay}], stop={"relative_width": 0.15})
    own_parts(fecsim, "run", "e.json")
    for curve in json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]:
        assert curve["wer_lo"][0] <= 1 - clean - at_an_end - inside <= curve["wer_hi"][0] < 1.2 * curve["wer_lo"][0]
    assert "rectangle" in own_parts(fecsim, "list") and "sticky" in own_parts(fecsim, "schema")


def test_an_own_decoder_of_llrs_gives_messages_and_counts(fecsim):
    fecsim.write(codes=[{"type": "ldpc", "parity_check": ["111111"], "decoder": "flipping"},
                        {"type": "ldpc_random", "n": 96, "decoder": ["flipping", "gallager_b"]}],
                 channels=[{"type": "awgn", "ebn0_db": 5}], stop={"max_words": 5000})
    own_parts(fecsim, "run", "e.json")
    one_check, flipping, gallager = fecsim.open()["curves"].values()
    p = stats.norm.sf((2 * 5 / 6 * 10**0.5)**0.5)
    odd = (1 - (1 - 2 * p)**6) / 2
    assert one_check["mean_flips"][0] == pytest.approx(odd, abs=5 * (odd / 5000)**0.5)
    assert flipping["wer_hi"][0] < gallager["wer_lo"][0]


@pytest.mark.parametrize("name", ["rectangle", "guess", "flipping", "sticky"])
def test_each_part_takes_under_60_lines(name):
    assert len((EXAMPLE / f"{name}.cpp").read_text().splitlines()) < 60
