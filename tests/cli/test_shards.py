"""--shard and merge."""
import json

import pytest
from scipy.stats import binom

from cli_support import HAMMING, bsc


def run_shards(fecsim, count, *arguments, **settings):
    fecsim.write(**settings)
    for index in range(count):
        fecsim("run", "e.json", "--shard", f"{index}/{count}", *arguments)
    return [f"e.{index}-of-{count}.h5" for index in range(count)]


def column(fecsim, name, dataset, curve=0):
    return json.loads(fecsim("show", name, "--json").stdout)["curves"][curve][dataset]


def test_shards_cover_the_batches_of_one_run_once_each(fecsim):
    files = run_shards(fecsim, 3, "--keep-failures", "4", channels=[bsc([0.02, 0.05])], stop={"max_words": 3 * 512 * 7})
    fecsim("run", "e.json", "--keep-failures", "4")
    fecsim("merge", *reversed(files), "-o", "sum.h5")
    assert fecsim.counts("sum.h5") == fecsim.counts()
    assert column(fecsim, "sum.h5", "stop_reason") == ["max_words"] * 2
    whole, merged = (column(fecsim, name, "failures_kept") for name in ("e.h5", "sum.h5"))
    assert len(merged["trial"]) == 24 and merged["received"][12:16] == whole["received"][4:]

    assert "lacks 1/3" in fecsim("merge", files[0], files[2], "-o", "part.h5").stderr
    assert column(fecsim, "part.h5", "stop_reason") == ["", ""]
    fecsim("merge", "part.h5", files[1], "-o", "again.h5")
    assert fecsim.contents("again.h5") == fecsim.contents("sum.h5")


def test_shards_split_each_count_and_a_sum_is_continued_on_unused_batches(fecsim):
    files = run_shards(fecsim, 3, stop={"max_words": 1000})
    assert [column(fecsim, name, "words") for name in files] == [[334], [333], [333]]
    fecsim("merge", *files, "-o", "sum.h5")
    fecsim.run("-o", "sum.h5", stop={"max_words": 1512})
    errors = []
    for batches in (3, 4):
        fecsim.run(stop={"max_words": 512 * batches})
        errors += column(fecsim, "e.h5", "word_errors")
    in_shards = sum(column(fecsim, name, "word_errors")[0] for name in files)
    assert column(fecsim, "sum.h5", "word_errors") == [in_shards + errors[1] - errors[0]]

    files = run_shards(fecsim, 2, stop={"word_errors": 1001})
    assert all(500 <= column(fecsim, name, "word_errors")[0] < 600 for name in files)


def test_strata_are_added_and_enumerated_ones_count_once(fecsim):
    codes = [{"type": "bch", "n": 63, "t": 2, "method": "stratified"}, {**HAMMING, "method": "exact"}]
    files = run_shards(fecsim, 2, codes=codes, channels=[bsc([1e-9, 0.03])], stop={"relative_width": 0.01})
    fecsim("merge", *files, "-o", "sum.h5")

    def strata(name):
        with fecsim.open(name=name) as file:
            group = file["curves/000/state/strata"]
            return {errors: rest for errors, *rest in zip(*(group[key][:] for key in ("errors", "trials", "failures")))}
    first, second, total = map(strata, [*files, "sum.h5"])
    assert first[3] == second[3] == total[3] and total[3][0] == 63 * 62 * 61 // 6
    assert first[4] != second[4] and total[4] == [a + b for a, b in zip(first[4], second[4])]
    for p, low, high in zip([1e-9, 0.03], column(fecsim, "sum.h5", "wer_lo"), column(fecsim, "sum.h5", "wer_hi")):
        assert low * (1 - 1e-9) <= binom.sf(2, 63, p) <= high * (1 + 1e-9) < 1.011 * low
    assert column(fecsim, "sum.h5", "wer", 1)[1] == pytest.approx(binom.sf(1, 7, 0.03))


def test_a_trace_is_replayed_by_the_first_shard_alone(fecsim):
    files = run_shards(fecsim, 2, channels=[{"type": "trace", "file": "0000000 0010000 0000110 0000000"}],
                       stop={"word_errors": 100})
    fecsim("run", "e.json")
    fecsim("merge", *files, "-o", "sum.h5")
    assert column(fecsim, files[1], "stop_reason") == ["skipped"]
    assert fecsim.contents("sum.h5") == fecsim.contents()


def test_what_would_count_a_trial_twice_or_mix_experiments_is_refused(fecsim):
    first, second = run_shards(fecsim, 2)
    fecsim("run", "e.json")
    fecsim("run", "e.json", "--shard", "1/3")
    fecsim("merge", first, second, "-o", "sum.h5")
    fecsim.run("--shard", "1/2", "-o", "other.h5", channels=[bsc(0.06)])
    fecsim.write()
    before = fecsim.files()
    for other, cause in [(first, "0/2 is repeated"), ("sum.h5", "0/2 is repeated"), ("e.h5", "trials in common"),
                         ("e.1-of-3.h5", "trials in common"),
                         ("other.h5", "another experiment"), ("e.json", "not a results file")]:
        errors = fecsim("merge", first, other, "-o", "new.h5", status=2).stderr
        assert f"{other}: " in errors and cause in errors
    assert "left alone" in fecsim("merge", first, second, "-o", "e.h5", status=2).stderr
    assert "destroy the input" in fecsim("merge", first, second, "-o", first, "--overwrite", status=2).stderr
    assert "--shard 0/2 continues" in fecsim("run", "e.json", "-o", first, status=2).stderr
    assert "--shard 0/2 continues" in fecsim("run", "e.json", "-o", first, "--shard", "1/2", status=2).stderr
    assert "without --shard" in fecsim("run", "e.json", "-o", "sum.h5", "--shard", "1/2", status=2).stderr
    for shard in ("2/2", "1", "-1/2", "0/0", "1/2x"):
        assert "--shard" in fecsim("run", "e.json", f"--shard={shard}", status=2).stderr
    assert fecsim.files() == before
