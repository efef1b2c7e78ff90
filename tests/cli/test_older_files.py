"""Files of earlier releases: their stale limits, unmarked estimates, old defaults and faults."""
import json
import shutil
from pathlib import Path

import pytest

DATA = Path(__file__).parent / "data"


@pytest.fixture
def old(fecsim):
    """Puts the release's file at e.h5, and gives its experiment."""
    shutil.copy(DATA / "limits_1.h5", fecsim.folder / "e.h5")
    with fecsim.open() as file:
        return json.loads(file.attrs["experiment"])


def test_show_and_plot_name_the_stale_limits_until_a_run_renews_them(fecsim, old):
    warning, = (line for line in fecsim("show", "e.h5").stderr.splitlines() if "stale" in line)
    assert "reed_solomon [15,11,5]: limits/gilbert" in warning and "converse" not in warning
    assert "stale" in fecsim("plot", "e.h5", "--curves", "1", "--limits", "hamming").stderr
    assert "stale" not in fecsim("plot", "e.h5", "--curves", "0", "--limits", "hamming").stderr

    before = fecsim.counts()
    fecsim.run(**old, on_failure="received")
    # The last digit of an interval depends on the version of Boost.
    assert fecsim.counts() == [{name: pytest.approx(values, rel=1e-12) for name, values in curve.items()}
                               for curve in before]
    assert "stale" not in fecsim("show", "e.h5").stderr
    with fecsim.open() as file:
        reed_solomon = file["curves/001"]
        assert reed_solomon["limits/singleton"][0] == pytest.approx(reed_solomon["wer_exact"][0], rel=1e-12)


def retired(fecsim):
    return json.loads(fecsim("show", "e.h5", "--json", "--retired").stdout).get("retired", [])


def test_only_the_curve_whose_rule_for_failed_words_changed_starts_again(fecsim, old):
    before = fecsim.counts()
    assert "on_failure" in fecsim.run("--quiet", **old).stderr
    kept, = retired(fecsim)
    assert kept["bit_errors"] == before[0]["bit_errors"] != fecsim.counts()[0]["bit_errors"]
    fecsim.run("-o", "fresh.h5", **old)
    assert fecsim.counts()[0] == fecsim.counts("fresh.h5")[0]


def test_an_old_default_that_is_written_out_continues_its_counts(fecsim, old):
    longer = {**old, "stop": {"max_words": 8192}, "on_failure": "received"}
    fecsim.run(**longer)
    fecsim.run("-o", "fresh.h5", **longer)
    assert fecsim.counts() == fecsim.counts("fresh.h5") and not retired(fecsim)


TOUCHED = {1: "scale of 0.75", 2: "dense form", 3: "inner word was erased", 4: "base graph", 5: "carried a descent"}


@pytest.fixture
def faulty(fecsim):
    shutil.copy(DATA / "cbebf70.h5", fecsim.folder / "e.h5")
    return json.loads(fecsim("show", "e.h5", "--json").stdout)


@pytest.mark.parametrize("command", ["show", "plot"])
def test_the_curves_that_a_fault_touched_are_named(fecsim, faulty, command):
    lines = [line for line in fecsim(command, "e.h5").stderr.splitlines() if "rates may be wrong" in line]
    assert len(lines) == len(TOUCHED)
    for line, (number, fault) in zip(lines, TOUCHED.items()):
        assert faulty["curves"][number]["label"] in line and fault in line


def test_a_run_retires_those_curves_whole_and_continues_the_others(fecsim, faulty):
    fecsim.run(**faulty["experiment"])
    kept = retired(fecsim)
    assert len(kept) == len(TOUCHED)
    for old, number in zip(kept, TOUCHED):
        assert old.pop("reason") and old == faulty["curves"][number]

    fecsim.run("-o", "fresh.h5", **faulty["experiment"])
    renewed, fresh = (json.loads(fecsim("show", name, "--json").stdout)["curves"] for name in ("e.h5", "fresh.h5"))
    assert [curve["wer"] for curve in renewed] == [curve["wer"] for curve in fresh]
    assert renewed[0]["seconds"] == faulty["curves"][0]["seconds"]
    assert "wrong" not in fecsim("show", "e.h5").stderr
    assert "retired" not in fecsim.run(**faulty["experiment"]).stderr


def test_an_older_file_merges_under_the_values_that_it_was_counted_with(fecsim, faulty):
    fecsim("merge", "e.h5", "-o", "sum.h5")
    for old, new in zip(faulty["curves"], json.loads(fecsim("show", "sum.h5", "--json").stdout)["curves"]):
        assert new.get("word_errors") == old.get("word_errors") and new.get("faults") == old.get("faults")
        # A parameter that the release lacked stands at the value that it had in effect.
        decoder = old["code"].get("decoder")
        added = {"early_stop": True} if decoder and decoder["type"] == "min_sum" else {}
        assert new["code"].get("decoder") == (decoder and {**decoder, **added})

    fecsim.run("-o", "new.h5", **{**faulty["experiment"], "seed": 4})
    assert "another experiment" in fecsim("merge", "e.h5", "new.h5", "-o", "blend.h5", status=2).stderr


@pytest.mark.parametrize("renewed", [False, True])
def test_an_estimate_that_may_be_far_too_low_is_marked_for_every_reader(fecsim, renewed):
    shutil.copy(DATA / "unmarked.h5", fecsim.folder / "e.h5")
    if renewed:
        with fecsim.open() as file:
            experiment = json.loads(file.attrs["experiment"])
        fecsim.run(**experiment)
        with fecsim.open() as file:
            assert file["curves/000/wer_unreliable"][:].tolist() == [0, 1]
    assert json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"][0]["wer_unreliable"] == [0, 1]
    assert "wer_unreliable" in fecsim("show", "e.h5", "--csv").stdout
    assert "< 4.656e-44" in fecsim("show", "e.h5").stdout


def test_spellings_that_are_now_refused_still_open_and_continue(fecsim):
    """The file has shifts past the lifting, a frozen set without 0, and generators that may be left-justified."""
    shutil.copy(DATA / "spellings.h5", fecsim.folder / "e.h5")
    with fecsim.open() as file:
        experiment = json.loads(file.attrs["experiment"])
    released = fecsim.counts()
    assert "polar [8,4,1]" in fecsim("show", "e.h5").stdout and "bcjr" in fecsim("compare", "e.h5").stdout
    fecsim("plot", "e.h5", "-o", "e.svg")
    assert '"shifts": "modulo"' in fecsim.run(status=2, **experiment).stderr

    for code, step in zip(experiment["codes"],
                          [{"shifts": "modulo"}, {"counted_from": 0}, {"generators": ["0o554", "0o744"]}]):
        code.update(step)
    fecsim.run("-o", "again.h5", **experiment)
    assert fecsim.counts("again.h5") == released
    fecsim.run("-o", "other.h5", "--seed", "2", **experiment)
    fecsim("merge", "e.h5", "other.h5", "-o", "sum.h5")
    assert [curve["words"] for curve in fecsim.counts("sum.h5")] == [[400]] * 4
    assert "continuing" in fecsim.run(**{**experiment, "stop": {"max_words": 300}}).stderr
    with fecsim.open() as file:
        assert "retired" not in file and fecsim.words() == 4 * 300
