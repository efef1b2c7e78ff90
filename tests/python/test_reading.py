import fcntl
import pickle
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

import fecsim
from sample_files import curve, write_results


@pytest.fixture
def path(tmp_path):
    second = curve("Möbius", wer=(0.1, 0, np.nan), datasets={"limits/converse": [1e-9, 1e-8, 1e-7]})
    return write_results(tmp_path / "a.h5", curve(), second)


def test_attributes_are_plain_values_and_json_is_parsed(path):
    results = fecsim.load(str(path))
    assert (results.name, results.confidence, results.experiment) == ("sample", 0.95, {"seed": 1969})
    assert type(results.seed) is int
    assert (results[0].code, results[0].channel) == ({"type": "hamming", "n": 7}, {"type": "bsc"})


def test_datasets_come_back_exactly_and_without_the_state(path):
    second = fecsim.load(path).curves[1]
    np.testing.assert_array_equal(second.wer, [0.1, 0, np.nan])
    assert second["words"].tolist() == [2**63 + 1] * 3
    assert second.stop_reason.tolist() == ["word_errors", "word_errors", "skipped"]
    assert second["limits/converse"].tolist() == [1e-9, 1e-8, 1e-7]
    assert set(second) == {"x", "wer", "wer_lo", "wer_hi", "words", "stop_reason", "limits/converse"}


def test_curves_are_found_by_number_and_by_label(path):
    results = fecsim.load(path)
    assert results["Möbius"] is results[1] is results[-1] is list(results)[1]
    assert len(results) == 2 and "Möbius" in results and "golay" not in results
    assert "1: 'Möbius', 3 points" in repr(results)
    assert pickle.loads(pickle.dumps(results))[1].label == "Möbius"


def test_a_failed_lookup_lists_what_there_is(path):
    results = fecsim.load(path)
    with pytest.raises(KeyError, match="Möbius"):
        results["golay"]
    with pytest.raises(KeyError, match="wer_lo"):
        results[0]["ber"]
    with pytest.raises(AttributeError, match="wer_lo"):
        results[0].ber


def test_a_label_that_two_curves_share_finds_neither(tmp_path):
    with pytest.raises(KeyError, match="by number"):
        fecsim.load(write_results(tmp_path / "a.h5", curve("twin"), curve("twin")))["twin"]


def test_curve_1000_comes_after_curve_999(path):
    with h5py.File(path, "r+") as file:
        file.move("curves/000", "curves/999")
        file.move("curves/001", "curves/1000")
    assert [each.label for each in fecsim.load(path)] == ["hamming [7,4]", "Möbius"]


def test_a_locked_file_is_read(path):
    with path.open("rb") as holder:
        fcntl.flock(holder, fcntl.LOCK_EX)
        assert len(fecsim.load(path)) == 2


def test_loading_does_not_import_matplotlib(path):
    program = "import sys, fecsim; fecsim.load(sys.argv[1]); assert 'matplotlib' not in sys.modules"
    subprocess.run([sys.executable, "-c", program, path], cwd=Path(fecsim.__file__).parents[1], check=True)


@pytest.mark.parametrize("spoil, cause", [
    (lambda path: path.unlink(), "No such file"),
    (lambda path: (path.unlink(), path.mkdir()), "not a regular file"),
    (lambda path: path.write_bytes(b""), "empty"),
    (lambda path: path.write_text("{}"), "not an HDF5 file"),
    (lambda path: path.write_bytes(path.read_bytes()[:-100]), "truncated"),
    (lambda path: h5py.File(path, "w").close(), "not a fecsim results file"),
    (lambda path: write_results(path, format_version=2), "format 2 is newer"),
    (lambda path: write_results(path, curve(code="{")), "code of /curves/000 is not JSON"),
    (lambda path: write_results(path, curve(datasets={"wer": [0.1]})), "/curves/000/wer"),
])
def test_an_unusable_file_is_refused_with_its_name_and_the_cause(path, spoil, cause):
    spoil(path)
    with pytest.raises(fecsim.ResultsError) as caught:
        fecsim.load(path)
    name, _, message = str(caught.value).partition(": ")
    assert name == str(path) and cause in message


def test_kept_failures_are_apart_from_the_points_and_must_be_equally_long(tmp_path, path):
    assert fecsim.load(path)[0].failures_kept == {}
    kept = {"failures_kept/point": [0, 0, 2], "failures_kept/sent": np.array(["01", "10", "11"], h5py.string_dtype())}
    first = fecsim.load(write_results(tmp_path / "b.h5", curve(datasets=kept)))[0]
    assert {name: column.tolist() for name, column in first.failures_kept.items()} == {
        "point": [0, 0, 2], "sent": ["01", "10", "11"]}
    assert set(first) == set(fecsim.load(path)[0])
    with pytest.raises(fecsim.ResultsError, match="differ in length"):
        fecsim.load(write_results(tmp_path / "c.h5", curve(datasets={**kept, "failures_kept/trial": [1]})))
