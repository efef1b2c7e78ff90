import json
import os
import re
import sys

import pytest

from cli_support import HAMMING, ROOT, bsc

COMMANDS = ("run", "check", "show", "plot", "list", "encode", "decode")
REPETITION = "repetition:n=4"


def test_help_and_version_go_to_standard_output(fecsim):
    assert re.fullmatch(r"fecsim \d+\.\d+\.\d+\n", fecsim("--version").stdout)
    overview = fecsim("--help").stdout
    for command in COMMANDS:
        assert f"  {command} " in overview
        assert f"fecsim {command}" in fecsim(command, "--help").stdout


@pytest.mark.parametrize("arguments, mention", [
    ([], "command"), (["rnu"], "run"), (["run"], "EXPERIMENT"), (["run", "none.json"], "none.json"),
    (["show", "none.h5"], "none.h5"), (["show", "."], "folder"), (["show", "e.h5", "--csv", "--json"], "--csv"),
    (["list", "haming"], 'did you mean "hamming"'), (["encode", "haming:r=3", "1"], "hamming"),
    (["encode", REPETITION, "?"], "erasures"), (["decode", REPETITION, "0000", "000"], "word 2"),
])
def test_a_usage_error_gives_status_2_and_its_cause(fecsim, arguments, mention):
    assert mention in fecsim(*arguments, status=2).stderr


def test_check_lists_curves_and_points_and_writes_nothing(fecsim):
    fecsim.write(codes=[{**HAMMING, "r": [3, 4]}], channels=[bsc([1e-12, 0.1, 0.2])])
    listing = fecsim("check", "e.json").stdout
    assert "2 curves, 6 points" in listing and "[15,11,3]" in listing and "p = 1e-12, 0.1, 0.2" in listing
    assert set(fecsim.files()) == {"e.json"}


def test_list_gives_ranges_and_defaults_in_any_letter_case(fecsim):
    assert re.search(r"p +number, 0 to 1 +required", fecsim("list", "BSC").stdout)
    assert all(name in fecsim("list").stdout for name in ("hamming", "bounded", "gilbert_elliott"))


def test_the_catalogue_page_is_current(fecsim):
    page = (ROOT / "docs" / "catalogue.md").read_text()
    assert fecsim("list", "--markdown").stdout == page, "run: build/fecsim list --markdown > docs/catalogue.md"


def test_encode_takes_words_from_arguments_or_lines(fecsim):
    assert fecsim("encode", "parity:k=3", "110", "100").stdout == "1100\n1001\n"
    lines = fecsim("encode", "parity:k=3", "--json", stdin="110\r\n\n1,0,0").stdout.splitlines()
    assert [json.loads(line) for line in lines] == [{"codeword": [1, 1, 0, 0]}, {"codeword": [1, 0, 0, 1]}]
    assert "line 3" in fecsim("encode", "parity:k=3", stdin="110\n\n120\n", status=2).stderr


def test_decode_reports_every_word_and_gives_status_1_after_a_failure(fecsim):
    assert fecsim("decode", REPETITION, "1111", "1011", "???1").stdout.splitlines() == [
        "clean 1111 1", "corrected 1111 1", "corrected 1111 1"]
    failed, corrected = map(json.loads, fecsim("decode", REPETITION, "1100", "0010", "--json", status=1).stdout.split())
    assert failed["status"] == "failed"
    assert corrected == {"status": "corrected", "codeword": [0, 0, 0, 0], "message": [0]}


def test_plot_passes_names_unchanged_and_imports_nothing_from_the_current_folder(fecsim):
    fecsim.run(channels=[bsc([0.01, 0.1])])
    for module in ("h5py", "numpy", "fecsim", "runpy"):
        (fecsim.folder / f"{module}.py").write_text("open('imported', 'w')")
    figure = "a b; $(c).svg"
    fecsim("plot", "e.h5", "-o", figure, env={**os.environ, "FECSIM_PYTHON": sys.executable})
    assert b"<svg" in fecsim.files()[figure] and "imported" not in fecsim.files()


def test_plot_names_the_packages_that_no_interpreter_can_import(fecsim):
    (fecsim.folder / "broken").mkdir()
    (fecsim.folder / "broken" / "h5py.py").write_text("raise ImportError")
    done = fecsim("plot", "--help", status=1, env={**os.environ, "PYTHONPATH": str(fecsim.folder / "broken")})
    assert "python3-h5py" in done.stderr and "FECSIM_PYTHON" in done.stderr
