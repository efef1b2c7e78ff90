"""Files of the first release: their stale limits, unmarked estimates and rule for failed words."""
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
    fecsim.run(**old)
    # The last digit of an interval depends on the version of Boost.
    assert fecsim.counts() == [{name: pytest.approx(values, rel=1e-12) for name, values in curve.items()}
                               for curve in before]
    assert "stale" not in fecsim("show", "e.h5").stderr
    with fecsim.open() as file:
        reed_solomon = file["curves/001"]
        assert reed_solomon["limits/singleton"][0] == pytest.approx(reed_solomon["wer_exact"][0], rel=1e-12)


def test_a_file_continues_under_the_rule_that_it_was_counted_with(fecsim, old):
    old["codes"].pop(1), old["codes"].append({"type": "reed_solomon", "n": 15, "k": 11})
    for words in (4096, 8192):
        assert "on_failure" in fecsim.run(**{**old, "stop": {"max_words": words}}).stderr
    continued = fecsim.counts()[0]
    fecsim.run("--overwrite", **{**old, "stop": {"max_words": 8192}, "on_failure": "received"})
    assert fecsim.counts()[0] == continued

    assert "would drop" in fecsim.run(status=2, **{**old, "on_failure": "best"}).stderr
    fecsim.run("--overwrite", **{**old, "stop": {"max_words": 8192}})
    best = fecsim.counts()[0]
    assert best["word_errors"] == continued["word_errors"] and best["bit_errors"] != continued["bit_errors"]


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
