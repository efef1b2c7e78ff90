import csv
import json
from fractions import Fraction
from math import comb, floor

import h5py
import numpy as np
import pytest
from scipy.optimize import linprog


def answers(fecsim, *arguments):
    return [json.loads(line) for line in fecsim("bounds", "--json", *arguments).stdout.splitlines()]


def curves(fecsim, q):
    return {name: np.array(values) for name, values in answers(fecsim, "--asymptotic", f"--q={q}")[0].items()}


def entropy(q, x):
    return (x * np.log((q - 1) / x) - (1 - x) * np.log(1 - x)) / np.log(q)


def test_json_has_every_bound_and_null_where_one_does_not_apply(fecsim):
    assert answers(fecsim, "--n=11", "--d=5", "--q=3") == [{
        "q": 3, "n": 11, "d": 5, "gilbert": 26, "singleton": 2187, "plotkin": 1215, "hamming": 729, "elias": 2358,
        "johnson": None, "lp": 729, "grey": None, "griesmer_k": 6, "varshamov_k": 4}]


@pytest.mark.parametrize("q, n, d", [(2, 80, 7), (2, 13, 5), (3, 40, 7), (4, 12, 9), (2, 30, 16), (256, 300, 9)])
def test_the_largest_linear_code_is_held_to_every_upper_bound(fecsim, q, n, d):
    question = f"--q={q}", f"--n={n}", f"--d={d}"
    bounds, = answers(fecsim, *question)
    most = min(int(bounds[name] or q**n) for name in ("singleton", "plotkin", "hamming", "elias", "johnson", "lp"))
    k = max(k for k in range(bounds["griesmer_k"] + 1) if q**k <= most)
    text = fecsim("bounds", *question).stdout
    assert f"no linear code has k > {k}\n" in text and text.count("k > ") == 1


def test_integers_above_2_to_the_53_are_strings(fecsim):
    sizes = [row["singleton"] for row in answers(fecsim, "--n", "53,54,100", "--d", "1")]
    assert sizes == [2**53, str(2**54), str(2**100)]


def test_past_its_limit_the_programme_is_null_with_a_note(fecsim):
    done = fecsim("bounds", "--n=200", "--d=9", "--json")
    assert json.loads(done.stdout)["lp"] is None and "n = 128" in done.stderr


def test_ranges_skip_distances_above_the_length(fecsim):
    pairs = [(row["n"], row["d"]) for row in answers(fecsim, "--n", "4..6", "--d", "3,5")]
    assert pairs == [(4, 3), (5, 3), (5, 5), (6, 3), (6, 5)]
    assert fecsim("bounds", "--n=12..13", "--d=5").stdout.splitlines()[3].split()[:4] == ["13", "5", "16", "64"]


def test_the_best_upper_bound_is_never_greys(fecsim):
    text = fecsim("bounds", "--n=17", "--d=8").stdout
    assert "at least 8 and at most 50 words" in text and "36, only for codes closed under complement" in text


@pytest.mark.parametrize("q", [2, 3, 4, 6, 7])
def test_the_programme_agrees_with_scipy_on_the_plain_form(fecsim, q):
    def krawtchouk(n, k, x):
        return sum((-1)**j * (q - 1)**(k - j) * comb(x, j) * comb(n - x, k - j) for j in range(k + 1))

    for row in answers(fecsim, "--n=1..9", "--d=1..9", f"--q={q}"):
        n, d = row["n"], row["d"]
        rows = [[-krawtchouk(n, k, x) / krawtchouk(n, k, 0) for x in range(d, n + 1)] for k in range(1, n + 1)]
        optimum = 1 - linprog(-np.ones(n - d + 1), rows, np.ones(n)).fun
        assert floor(optimum * (1 - 1e-9)) <= row["lp"] <= optimum * (1 + 1e-9), row


@pytest.mark.parametrize("q", [3, 10])
def test_plotkin_and_elias_are_the_least_over_every_choice(fecsim, q):
    theta = Fraction(q - 1, q)
    for row in answers(fecsim, "--n=1..12,70", "--d=1..70", f"--q={q}"):
        n, d = row["n"], row["d"]
        balls = np.cumsum([Fraction(comb(n, r) * (q - 1)**r) for r in range(floor(theta * n) + 1)])
        margins = [theta * n * (d - 2 * r) + r * r for r in range(len(balls))]
        assert int(row["elias"]) == min(theta * n * d * q**n // (a * b) for a, b in zip(margins, balls) if a > 0)
        assert int(row["plotkin"]) == min(q**(n - m) * (d // (d - theta * m)) for m in range(n + 1) if d > theta * m)


@pytest.mark.parametrize("arguments, cause", [
    ("--n 5 --d 6", "exceeds the length 5"),
    ("--n 5 --d 0", '--d: "0"'),
    ("--n 5 --d 3 --q 1", '--q: "1"'),
    ("--n 100000 --d 3", "1 to 65536"),
    ("--n 9..5 --d 3", "write 5..9"),
    ("--n 5, --d 3", "--n"),
    ("--n 1..60000 --d 1..60000", "too large"),
    ("--n 5", "both --n and --d"),
    ("--n 5 --d 3 -o b.h5", "--asymptotic"),
    ("--asymptotic --n 5", "excludes"),
])
def test_bad_input_is_refused_with_its_cause(fecsim, arguments, cause):
    done = fecsim("bounds", *arguments.split(), status=2)
    assert cause in done.stderr and not done.stdout


def test_binary_curves_have_their_published_values(fecsim):
    rates = curves(fecsim, 2)
    published = {"gilbert": [.531, .278, .119, .029], "elias": [.702, .492, .312, .150],
                 "mrrw1": [.722, .469, .250, .081], "mrrw2": [.693, .461, .250, .081]}
    for name, values in published.items():
        assert rates[name][[100, 200, 300, 400]] == pytest.approx(values, abs=1e-3)


def test_optimised_curves_match_a_dense_search(fecsim):
    def g(x):
        return entropy(2, (1 - np.sqrt(1 - np.minimum(x, 1))) / 2)

    binary, large = curves(fecsim, 2), curves(fecsim, 49)
    for i in (1, 10, 50, 100, 109, 200, 260, 272, 273, 400, 499):
        delta = binary["delta"][i]
        u = np.linspace(1e-6, 1 - 2 * delta, 20000)
        assert binary["mrrw2"][i] == pytest.approx(min(1 + g(u * u) - g(u * u + 2 * delta * (u + 1))), abs=1e-6)
        for found, q, widest in ((binary["zyablov"], 2, .5), (binary["justesen"], 2, .11002786),
                                 (large["zyablov"], 49, 48 / 49)):
            inner = np.linspace(1e-4, widest, 20000)
            assert found[i] == pytest.approx(max(0, max((1 - entropy(q, inner)) * (1 - delta / inner))), abs=1e-6)


@pytest.mark.parametrize("q", [2, 3, 256])
def test_curves_fall_from_one_and_keep_their_order(fecsim, q):
    rates = curves(fecsim, q)
    assert ("mrrw2" in rates) == ("justesen" in rates) == (q == 2)
    for name in rates.keys() - {"q", "delta"}:
        assert rates[name][0] == 1 and rates[name][-1] >= 0 and all(np.diff(rates[name]) <= 0)
    for chain in ("justesen zyablov gilbert mrrw2 mrrw1", "gilbert mrrw2 elias hamming", "gilbert plotkin singleton"):
        assert (np.diff([rates[name] for name in chain.split() if name in rates], axis=0) >= -1e-12).all()


def test_a_file_of_bounds_can_be_shown_replaced_and_run_into(fecsim):
    fecsim("bounds", "--asymptotic", "-o", "e.h5")
    fecsim("bounds", "--asymptotic", "--q=3", "-o", "e.h5")
    with fecsim.open() as file:
        assert list(file) == ["bounds"] and file.attrs["format"] == "fecsim-results"
        assert list(file["bounds/asymptotic/q3/elias"]) == list(curves(fecsim, 3)["elias"])
    assert "mrrw1" in fecsim("show", "e.h5").stdout
    assert list(csv.DictReader(fecsim("show", "e.h5", "--csv").stdout.splitlines()))[500]["singleton"] == "0.5"
    assert json.loads(fecsim("show", "e.h5", "--json").stdout)["bounds"]["asymptotic"]["q3"]["delta"][-1] == 1
    fecsim.run()
    assert fecsim.words() > 0


def test_results_carry_the_curves_and_can_be_continued(fecsim):
    fecsim.run()
    fecsim.run(stop={"max_words": 40000})
    with fecsim.open() as file:
        assert list(file["bounds/asymptotic/q2/mrrw2"]) == list(curves(fecsim, 2)["mrrw2"])


def test_results_and_foreign_files_are_replaced_only_with_overwrite(fecsim):
    fecsim.run()
    h5py.File(fecsim.folder / "other.h5", "w").close()
    before = fecsim.files()
    for name in before:
        assert "--overwrite" in fecsim("bounds", "--asymptotic", "-o", name, status=2).stderr
    assert fecsim.files() == before
    fecsim("bounds", "--asymptotic", "-o", "e.h5", "--overwrite")
    with fecsim.open() as file:
        assert list(file) == ["bounds"]
