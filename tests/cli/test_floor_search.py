"""The search of the method "splitting", on codes with a planted way of failing; and the sets that it names."""
import json

import numpy as np
import pytest
from scipy import linalg, stats

ONE_REPLICATE = {"method": "splitting", "stop": {"max_words": 1}}


def curves_of(fecsim):
    return json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]


def sets_of(curve):
    table = curve["failing_sets"]
    return [dict(zip(table, row)) for row in zip(*table.values())]


def rows_of(matrix):
    return ["".join(map(str, row)) for row in matrix]


def array_checks(q, degree):
    return np.block([[np.roll(np.eye(q, dtype=int), i * j, 0) for j in range(q)] for i in range(degree)])


def bch_checks():
    """Of the [255,231,7] code."""
    powers = [1]
    while len(powers) < 255:
        powers.append(powers[-1] << 1 ^ (0x11d if powers[-1] & 0x80 else 0))
    return np.array([[powers[root * i % 255] >> bit & 1 for i in range(255)] for root in (1, 3, 5) for bit in range(8)])


def with_codeword(checks, weight):
    """Its bits come last."""
    return linalg.block_diag(checks, np.eye(weight - 1, weight, dtype=int) + np.eye(weight - 1, weight, 1, dtype=int))


def test_a_codeword_that_no_replicate_meets_raises_and_marks_the_point(fecsim):
    code = {"type": "linear", "parity_check": rows_of(with_codeword(bch_checks(), 6)), "decoder": "erasure"}
    settings = {"codes": [code], "channels": [{"type": "bec", "p": [1e-4, 1e-9]}], "method": "splitting",
                "stop": {"max_words": 6e6}}
    run = fecsim.run(**settings)
    curve, = curves_of(fecsim)
    assert curve["wer_raised"] == [0, 1] and curve["wer_unreliable"] == [0, 0]
    with fecsim.open() as file:
        replicates = file["curves/000/state/replicates"]
        assert replicates["wer"][:][replicates["point"][:] == 1].max() < 1e-56
    assert curve["wer"][1] == pytest.approx(1e-54, rel=0.1, abs=0)
    assert 0.7e-54 < curve["wer_at_least"][1] == curve["wer_lo"][1] < 1e-54
    assert curve["ber_raised"][1] and curve["ways_of_failing"][1] != curve["ways_of_failing"][0]
    assert "prove at least" in run.stderr and "* the point at 1e-09 is raised" in run.stdout

    # A file that was written before there was a search gets one.
    whole = fecsim.contents()
    with fecsim.open("r+") as file:
        del file["curves/000/state/probes"]
    fecsim.run(**settings)
    assert fecsim.contents() == whole


@pytest.mark.parametrize("decoder, channel, exact, kind", [
    ("sum_product", {"type": "awgn", "esn0_db": 6}, stats.norm.sf(np.sqrt(6 * 10**0.6)), "codeword"),
    ("peeling", {"type": "bec", "p": 1e-3}, 1e-9, "stopping set"),
])
def test_the_search_names_a_planted_codeword_and_proves_its_rate(fecsim, decoder, channel, exact, kind):
    code = {"type": "ldpc", "parity_check": rows_of(with_codeword(array_checks(7, 4), 3)), "decoder": decoder}
    fecsim.run(codes=[code], channels=[channel], **ONE_REPLICATE)
    curve, = curves_of(fecsim)
    assert 0.6 * exact < curve["wer_at_least"][0] < exact
    found = next(one for one in sets_of(curve) if one["found_by"] == "impulses")
    assert (found["kind"], found["nodes"]) == (kind, [49, 50, 51])


def test_overlapping_codewords_are_not_counted_twice(fecsim):
    """Any two flips defeat a Hamming code, and seven codewords of weight 4 and seven of weight 3 hold them all."""
    fecsim.run(channels=[{"type": "bsc", "p": 1e-4}], **ONE_REPLICATE)
    assert 0.8 < curves_of(fecsim)[0]["wer_at_least"][0] / stats.binom.sf(1, 7, 1e-4) < 1


def test_trapping_sets_are_named_in_the_mother_through_position_maps(fecsim):
    checks = array_checks(7, 3)
    punctured = [40, 45, 47]
    mother = {"type": "ldpc", "parity_check": rows_of(checks), "decoder": {"type": "min_sum", "iterations": 6}}
    shortened = {"type": "shorten", "count": 2, "code": {"type": "puncture", "code": mother, "positions": punctured}}
    fecsim.run(codes=[{"type": "interleave", "kind": "random", "depth": 2, "code": shortened}],
               channels=[{"type": "awgn", "ebn0_db": 7}], **ONE_REPLICATE)
    sets = sets_of(curves_of(fecsim)[0])
    for one in sets:
        assert np.flatnonzero(checks[:, one["nodes"]].sum(1) % 2).tolist() == one["checks"]
        assert one["b"] == len(one["checks"]) and not {0, 1} & set(one["nodes"])
    trapping = [one for one in sets if one["kind"] == "trapping set"]
    assert all(one["a"] == len(one["nodes"]) for one in trapping)
    assert any(set(punctured) & set(one["nodes"]) for one in trapping)
    assert f"nodes {sets[0]['nodes']}" in fecsim("show", "e.h5").stdout
