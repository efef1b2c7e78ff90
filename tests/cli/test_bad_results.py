"""What is not a whole results file of a known format is refused by every command, and left as it is."""
import os
import shutil
import subprocess
import sys

import h5py
import pytest

from cli_support import ROOT

sys.path.insert(0, str(ROOT / "scripts"))
from fecsim import ResultsError, load  # noqa: E402

GOOD = ROOT / "tests" / "cli" / "data" / "format_1.h5"


def in_file(change):
    def spoil(path):
        with h5py.File(path, "r+") as file:
            change(file)
    return spoil


def declare(count, rows, **options):
    return in_file(lambda file: [file.create_dataset(f"curves/000/more/{i}", (rows,), "f8", **options)
                                 for i in range(count)])


def zero_the_tail(path):
    """As a copy leaves it that reserved the space and then broke off."""
    data = path.read_bytes()
    cut = data.rindex(b"GCOL") + 16
    path.write_bytes(data[:cut].ljust(len(data), b"\0"))


def link(target):
    return in_file(lambda file: file["curves/000"].__setitem__("more", target(file)))


# How to spoil a file, and what the refusal mentions.
FAULTS = {
    "empty": (lambda path: path.write_bytes(b""), "empty"),
    "text": (lambda path: path.write_text("x,wer\n"), "HDF5"),
    "truncated": (lambda path: path.write_bytes(path.read_bytes()[:-1]), "truncated"),
    "ends in zeros": (zero_the_tail, "truncated"),
    "foreign": (in_file(lambda file: file.attrs.pop("format")), "results file"),
    "newer": (in_file(lambda file: file.attrs.modify("format_version", 99)), "newer"),
    "huge dataset": (declare(1, 2**50, chunks=(1024,)), "more data than it holds"),
    "many large datasets": (declare(40, 2**22), "more data than it holds"),
    "huge chunk": (declare(1, 4, chunks=(2**28,), maxshape=(None,)), "more data than it holds"),
    "external data": (declare(1, 1, external=[("e.json", 0, 8)]), "another file"),
    "external link": (link(lambda file: h5py.ExternalLink("good.h5", "/")), "is a link"),
    "soft cycle": (link(lambda file: h5py.SoftLink("/curves")), "is a link"),
    "hard cycle": (link(lambda file: file["curves"]), "is a link"),
    "deep": (in_file(lambda file: file.create_group("curves/000" + "/a" * 20)), "nested"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_results_file_is_refused_and_left_untouched(fecsim, fault):
    spoil, cause = FAULTS[fault]
    fecsim.write()
    for name in "e.h5", "good.h5":
        shutil.copy(GOOD, fecsim.folder / name)
    spoil(fecsim.folder / "e.h5")
    before = fecsim.files()
    commands = [["run", "e.json"], ["show", "e.h5"], ["bounds", "--asymptotic", "-o", "e.h5"],
                ["merge", "e.h5", "good.h5", "-o", "sum.h5"]]
    # Python is slow to start, so the other faults meet only its reader.
    if fault == "hard cycle":
        commands.append(["plot", "e.h5", "-o", "e.png"])
    for command in commands:
        message = fecsim(*command, status=2).stderr
        assert "e.h5: " in message and cause in message
    with pytest.raises(ResultsError, match=cause):
        load(fecsim.folder / "e.h5")
    assert fecsim.files() == before


def test_python_refuses_a_file_that_ends_in_zeros_without_a_simulator(tmp_path):
    zero_the_tail(shutil.copy(GOOD, tmp_path / "e.h5"))
    done = subprocess.run([sys.executable, "-c", "import fecsim; fecsim.load('e.h5')"], cwd=tmp_path, timeout=60,
                          env={**os.environ, "PYTHONPATH": str(ROOT / "scripts"), "FECSIM": "./absent"},
                          capture_output=True, text=True)
    assert "a heap of text breaks off" in done.stderr
