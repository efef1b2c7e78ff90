"""Nonlinear, greedy and random codes, against published figures and brute force."""
import itertools
import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

CODES = Path(__file__).parents[2] / "configs" / "codes"


def facts(fecsim, code):
    return json.loads(fecsim("code", json.dumps(code) if isinstance(code, dict) else str(code), "--json").stdout)


def table(counts):
    return {int(key): Fraction(count) for key, count in counts.items()}


@pytest.mark.parametrize("code, distribution", [
    ("nordstrom_robinson", {0: 1, 6: 112, 8: 30, 10: 112, 16: 1}),
    ("preparata:m=4", {0: 1, 5: 42, 6: 70, 7: 15, 8: 15, 9: 70, 10: 42, 15: 1}),
    ("nadler", {0: 1, 5: 12, 6: 12, 8: 3, 9: 4}),
    *((f"hadamard:n={n}", {0: 1, n // 2: 2 * n - 2, n: 1}) for n in (12, 28, 36, 40, 52, 100)),
])
def test_distance_distributions_are_the_published_ones(fecsim, code, distribution):
    report = facts(fecsim, code)
    assert table(report["distance_distribution"]) == table(report["weights"]) == distribution
    assert report["linear"] is False


def test_the_words_of_weight_five_in_a_preparata_code_form_a_design(fecsim):
    report = facts(fecsim, "preparata:m=6")
    assert report["weights"]["5"] == 63 * 62 * 60 // 60
    assert sum(map(int, report["weights"].values())) == 2 ** 52
    assert (report["covering_radius"], report["uniformly_packed"]) == (3, True)


@pytest.mark.parametrize("n", [9, 17, 25])
def test_conference_codes_have_their_distance(fecsim, n):
    assert sorted(table(facts(fecsim, f"conference:n={n}")["distance_distribution"]))[1] == (n - 1) // 2


@pytest.mark.parametrize("name", ["8_20_3", "16_2560_3", "12_144_4", "10_38_4", "13_64_5", "27_6_16", "11_24_5"])
def test_a_code_file_has_the_length_size_and_distance_of_its_name(fecsim, name):
    report = facts(fecsim, CODES / f"{name}.json")
    assert f"{report['n']}_{report['size']}_{report['d']}" == name


def test_the_uniformly_packed_code_files_are_so(fecsim):
    quadric = facts(fecsim, CODES / "35_29_3.json")
    assert (quadric["n"], quadric["k"], quadric["d"], quadric["uniformly_packed"]) == (35, 29, 3, True)
    assert facts(fecsim, CODES / "11_24_5.json")["uniformly_packed"]


@pytest.mark.parametrize("q, n, d", [(2, 10, 4), (2, 9, 3), (3, 6, 3), (4, 5, 3), (6, 4, 3)])
def test_a_lexicode_and_its_report_agree_with_brute_force(fecsim, q, n, d):
    space = np.array(list(itertools.product(range(q), repeat=n)))
    words = space[:1]
    for word in space:
        if (words != word).sum(axis=1).min() >= d:
            words = np.vstack([words, word])
    listed = facts(fecsim, {"type": "explicit", "q": q, "words": words.tolist()})
    pairs = Counter((words[:, None] != words).sum(axis=2).ravel().tolist())
    assert table(listed["distance_distribution"]) == {i: Fraction(count, len(words)) for i, count in pairs.items()}
    assert listed["covering_radius"] == (space[:, None] != words).sum(axis=2).min(axis=1).max()
    greedy = facts(fecsim, f"lexicode:q={q},n={n},d={d}")
    for key in ("size", "d", "weights", "covering_radius", "linear", "external_distance"):
        assert greedy[key] == listed[key]


def test_the_golay_code_is_a_lexicode(fecsim):
    assert facts(fecsim, "lexicode:n=24,d=8")["weights"] == {"0": 1, "8": 759, "12": 2576, "16": 759, "24": 1}
