"""GNU Octave's `load` gives every curve of a results file, and h5py still gives its text as str."""
import re
import shutil
import subprocess

import h5py
import pytest

from cli_support import HAMMING, ROOT, bsc

LABELS = ["α = ½, \\n 1", "plain", "exact"]


@pytest.fixture
def results(fecsim):
    """With each method's text, kept failures and a retired curve."""
    codes = [{**HAMMING, "label": label, "method": method}
             for label, method in zip(LABELS, ("direct", "stratified", "exact"))]
    codes.append({"type": "golay", "label": "last", "method": "splitting"})
    for redo in (), ("--redo", "0"):
        fecsim.run("--keep-failures", "2", *redo, codes=codes, channels=[bsc([0.02, 0.05])], stop={"max_words": 2000})
    with fecsim.open() as file:
        yield file


def test_datasets_of_text_are_fixed_length_ascii_with_a_spare_byte(results):
    paths = []
    results.visit(paths.append)
    texts = [item for item in map(results.get, paths) if isinstance(item, h5py.Dataset) and item.dtype.kind not in "fu"]
    assert {"stop_reason", "witness", "received", "widest_stratum"} <= {text.name.split("/")[-1] for text in texts}
    for text in texts:
        kind = h5py.check_string_dtype(text.dtype)
        assert kind.encoding == "ascii" and all(len(row) < kind.length for row in text.asstr()[:])
        assert isinstance(text.attrs["description"], str)
    assert results["curves/000"].attrs["label"] == LABELS[0]


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_the_manuals_octave_lines_give_each_label_and_rate(fecsim, results):
    lines, = re.findall(r"```octave\n(.*?)```", (ROOT / "docs/results.md").read_text(), re.DOTALL)
    lines = lines.replace("mariner", "e").replace("  [curve.x(:), curve.wer(:)]", 'printf("wer %.17g\\n", curve.wer)')
    done = subprocess.run(["octave-cli", "--norc", "--eval", lines], cwd=fecsim.folder, capture_output=True,
                          encoding="utf-8", check=True)
    curves = results["curves"].values()
    assert "warning" not in done.stderr
    assert re.findall("label = (.*)", done.stdout) == [curve.attrs["label"] for curve in curves]
    assert [*map(float, re.findall("wer (.*)", done.stdout))] == [rate for curve in curves for rate in curve["wer"]]
