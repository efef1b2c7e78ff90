"""The method "splitting", against known rates."""
import csv
import io
import json
import os
import re
import subprocess

import numpy as np
import pytest
from scipy import stats

from cli_support import BINARY, bsc

BCH = {"type": "bch", "n": 31, "t": 2}
LDPC = {"type": "ldpc_random", "n": 32, "decoder": {"type": "sum_product", "iterations": 8}}
AT_FIVE_SIGMA = {"method": "splitting", "confidence": 1 - 6e-7, "stop": {"relative_width": 9}}


def curves_of(fecsim, name="e.h5"):
    return json.loads(fecsim("show", name, "--json").stdout)["curves"]


def assert_covers(curve, rate, exact, point=slice(None)):
    low, high = (np.array(curve[f"{rate}_{end}"])[point] for end in ("lo", "hi"))
    assert np.all((low <= exact) & (exact <= high) & (high < 6 * low)), (low, exact, high)


def test_bounded_decoders_meet_their_formulas(fecsim):
    p = np.array([1e-7, 0.2, 1e-3])
    fecsim.run(codes=[BCH, {"type": "reed_solomon", "n": 7, "k": 3}, {"type": "interleave", "code": BCH, "depth": 2}],
               channels=[bsc(p.tolist()), {"type": "bec", "p": 1e-4}], **AT_FIVE_SIGMA)
    flips, erasures, *others = curves_of(fecsim)
    assert_covers(flips, "wer", stats.binom.sf(2, 31, p))
    assert_covers(flips, "ber", flips["ber_exact"])
    assert_covers(erasures, "wer", stats.binom.sf(4, 31, 1e-4))
    for curve in others:
        assert_covers(curve, "wer", curve["wer_exact"])
    assert not any(any(curve["wer_raised"] + curve["ber_raised"]) for curve in (flips, erasures, *others))
    assert "weight 3" in flips["ways_of_failing"][0]


def test_soft_ml_meets_the_union_bound_where_that_is_tight(fecsim):
    fecsim.run(codes=[{"type": "hadamard", "n": 16, "decoder": "ml"}], channels=[{"type": "awgn", "esn0_db": 6}],
               **AT_FIVE_SIGMA)
    curve, = curves_of(fecsim)
    assert_covers(curve, "wer", 30 * stats.norm.sf(np.sqrt(16 * 10**0.6)))
    assert curve["ways_of_failing"] == ["codeword of weight 8: 100%"]


def test_belief_propagation_meets_direct_simulation_and_its_failures_replay(fecsim):
    fecsim.run("--keep-failures", "3", codes=[LDPC, {**LDPC, "method": "direct", "stop": {"max_words": 300000}}],
               channels=[{"type": "awgn", "ebn0_db": [3, 5]}], **AT_FIVE_SIGMA)
    split, direct = curves_of(fecsim)
    for rate in "wer", "ber":
        assert np.all((np.array(split[f"{rate}_lo"]) < direct[f"{rate}_hi"])
                      & (np.array(direct[f"{rate}_lo"]) < split[f"{rate}_hi"]))
        assert split[rate] == pytest.approx(direct[rate], rel=0.35)
    assert "trapping set (" in split["ways_of_failing"][1]
    kept = next(iter(fecsim.open()["curves"].values()))["failures_kept"]
    lines = fecsim("decode", json.dumps(LDPC), stdin="\n".join(kept["received"].asstr()), status=1).stdout.splitlines()
    assert len(lines) == 6
    assert all(line.split()[:2] != ["corrected", sent] for line, sent in zip(lines, kept["sent"].asstr()))


def test_trapping_sets_are_named_behind_an_interleaver(fecsim):
    shuffled = {"type": "interleave", "code": LDPC, "kind": "random", "depth": 1}
    fecsim.run(codes=[shuffled], channels=[{"type": "awgn", "ebn0_db": 4}], method="splitting", stop={"max_words": 3e5})
    curve, = curves_of(fecsim)
    sets = re.findall(r"trapping set \((\d+),(\d+)\)", curve["ways_of_failing"][0])
    # Each wrong bit is on three checks, and a check that holds has an even number of them.
    assert sets and all((3 * int(a) - int(b)) % 2 == 0 and int(b) <= 3 * int(a) for a, b in sets)


def test_a_sweep_leaves_a_decoder_that_needs_true_llrs_as_it_is_alone(fecsim):
    fecsim.run(codes=[LDPC], channels=[{"type": "awgn", "ebn0_db": [0, 5]}, {"type": "awgn", "ebn0_db": 5}],
               **AT_FIVE_SIGMA)
    swept, alone = curves_of(fecsim)
    assert_covers(swept, "wer", alone["wer"][0], 1)
    assert swept["decodes"][1] - swept["decodes"][0] == pytest.approx(alone["decodes"][0], rel=0.15)


def test_threads_resuming_and_ranks_change_nothing_and_shards_add_up(fecsim):
    settings = {"codes": [BCH], "channels": [bsc([1e-3, 1e-5])], "method": "splitting"}
    fecsim.run("--threads", "1", stop={"max_words": 1.2e6}, **settings)
    whole = fecsim.contents()
    fecsim.run("--overwrite", stop={"max_words": 3e5}, **settings)
    fecsim.run("--threads", "3", stop={"max_words": 1.2e6}, **settings)
    assert fecsim.contents() == whole
    if launcher := os.environ.get("FECSIM_MPIEXEC"):
        subprocess.run([
            launcher, "--allow-run-as-root", "--oversubscribe", "-n", "2", BINARY, "run", "e.json", "--quiet",
            "--overwrite"
        ], cwd=fecsim.folder, check=True, timeout=120,
                       env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0:detect_stack_use_after_return=0"})
        assert fecsim.contents() == whole
    for shard in "01":
        fecsim("run", "e.json", "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    fecsim("merge", "0.h5", "1.h5", "-o", "sum.h5")
    total, first, second = (curves_of(fecsim, name)[0] for name in ("sum.h5", "0.h5", "1.h5"))
    assert total["replicates"] == np.add(first["replicates"], second["replicates"]).tolist()
    assert total["wer_at_least"] == first["wer_at_least"]
    assert {str(nodes) for part in (first, second) for nodes in part["failing_sets"]["nodes"]} == set(
        map(str, total["failing_sets"]["nodes"]))
    assert first["wer"] != second["wer"] and total["wer"] == pytest.approx(total["wer_exact"], rel=0.2)


def test_a_point_in_doubt_shows_no_number(fecsim):
    table = fecsim.run(codes=[{**BCH, "label": "hasty", "method": "splitting", "stop": {"max_words": 1}}, BCH]).stdout
    assert "unreliable: it has only 1 of the 8 replicates" in table
    row = next(csv.DictReader(io.StringIO(fecsim("show", "e.h5", "--csv").stdout)))
    assert [float(row[name]) for name in ("wer_unreliable", "wer_lo", "wer_hi")] == [1, 0, 1]
    fecsim("plot", "e.h5", "-o", "e.svg")
    assert "left out: hasty" in (fecsim.folder / "e.svg").read_text()


@pytest.mark.parametrize("channel", [{"type": "awgn", "ebn0_db": 5, "modulation": "16qam"}, {"type": "z", "p": 0.1},
                                     {"type": "dfe", "p": 0.01, "propagation": 0.5}, bsc([0, 0.1])])
def test_other_channels_are_refused_by_name(fecsim, channel):
    assert '"splitting" cannot serve' in fecsim.run(channels=[channel], method="splitting", status=2).stderr
