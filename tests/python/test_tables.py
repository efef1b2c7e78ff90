import io
import subprocess
import sys

import pandas
import pytest

import fecsim
from sample_files import curve, write_results


def test_the_frame_of_the_results_equals_the_csv_of_the_program(program):
    codes = [{"type": "hamming", "r": 3, "method": "exact"}, {"type": "hamming", "r": 2, "q": 3},
             {"type": "bch", "n": 15, "t": 2}, {"type": "golay", "method": "stratified"}]
    results = fecsim.run({"codes": codes, "channels": [{"type": "qsc", "p": [0.01, 0.1]}], "stop": {"max_words": 2000}},
                         "e.h5")
    text = subprocess.check_output([program, "show", "e.h5", "--csv"], text=True)
    expected = pandas.read_csv(io.StringIO(text), float_precision="round_trip").dropna(axis=1, how="all")
    frame = results.to_dataframe().replace("", float("nan")).dropna(axis=1, how="all")
    assert len(frame) == 8 and set(frame) == set(expected) and list(frame)[:16] == list(expected)[:16]
    for name in expected:
        assert frame[name].dropna().to_dict() == expected[name].dropna().to_dict(), name


def test_counts_stay_exact_beside_a_curve_that_has_none(tmp_path):
    attributes, datasets = curve("exact")
    del datasets["words"]
    results = fecsim.load(write_results(tmp_path / "a.h5", (attributes, datasets), curve()))
    words = results.to_dataframe()["words"]
    assert words.isna().tolist() == [True] * 3 + [False] * 3
    assert [int(count) for count in words[3:]] == [2**63 + 1] * 3


def test_the_frame_of_a_curve_is_a_copy_of_its_points(tmp_path):
    first = fecsim.load(write_results(tmp_path / "a.h5", curve(datasets={"limits/rcu": [0.1, 0.2, 0.3]})))[0]
    frame = first.to_dataframe()
    assert frame.loc[1, ["label", "n", "x", "wer", "limits/rcu"]].tolist() == ["hamming [7,4]", 7, 0.02, 0.008, 0.2]
    frame.loc[1, "wer"] = 1
    assert first.wer[1] == 0.008


def test_a_file_of_bounds_alone_gives_an_empty_frame(tmp_path):
    assert fecsim.load(write_results(tmp_path / "a.h5", alphabets=[2])).to_dataframe().empty


def test_without_pandas_the_error_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    monkeypatch.delitem(sys.modules, "fecsim.tables", raising=False)
    results = fecsim.load(write_results(tmp_path / "a.h5", curve()))
    with pytest.raises(ImportError, match="pip install pandas"):
        results.to_dataframe()
