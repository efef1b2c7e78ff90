import os
import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import h5py
import pytest
from scipy.stats import beta

from cli_support import BINARY, HAMMING, Program, bsc

NOBODY = 65534


def test_h5py_reads_every_dataset_with_its_description(fecsim):
    fecsim.run(name="prøve", confidence=0.9, codes=[{**HAMMING, "label": "Hämming"}], channels=[bsc([0.01, 0.1])])
    with fecsim.open() as file:
        assert (file.attrs["format"], file.attrs["format_version"], file.attrs["seed"]) == ("fecsim-results", 1, 7)
        assert (file.attrs["name"], file.attrs["confidence"]) == ("prøve", 0.9)
        curve = file["curves/000"]
        expected = {"code_label": "Hämming", "decoder": "bounded", "method": "direct", "q": 2, "n": 7, "k": 4, "d": 3,
                    "t": 1, "rate": pytest.approx(4 / 7), "x_name": "p", "channel_type": "bsc", "words_per_trial": 1}
        assert {name: curve.attrs[name] for name in expected} == expected

        names = []
        curve.visit(names.append)
        datasets = [curve[name] for name in names if isinstance(curve[name], h5py.Dataset)]
        assert len(datasets) >= 35
        assert all(dataset[:].shape == (2,) and dataset.attrs["description"] for dataset in datasets)
        assert curve["bits"].dtype == "uint64" and curve["bits"][:].tolist() == [80000, 80000]
        assert curve["stop_reason"].asstr()[:].tolist() == ["max_words", "max_words"]
        errors = int(curve["word_errors"][1])
        assert curve["wer_hi"][1] == pytest.approx(beta.ppf(0.95, errors + 1, 20000 - errors))


def test_the_stored_experiment_reruns_with_its_seed_and_without_its_matrix_file(fecsim):
    (fecsim.folder / "g.txt").write_text("1000110\n0100011\n0010111\n0001101\n")
    fecsim.run("--seed", str(2**64 - 1), codes=[{"type": "linear", "generator": "g.txt"}])
    (fecsim.folder / "g.txt").unlink()
    with fecsim.open() as file:
        assert int(file.attrs["seed"]) == 2**64 - 1
        (fecsim.folder / "again.json").write_text(file.attrs["experiment"])
    fecsim("run", "again.json")
    assert fecsim.counts("again.h5") == fecsim.counts()


def test_a_full_disk_leaves_the_last_checkpoint_and_no_litter(fecsim):
    fecsim.run()
    fecsim.write(stop={"max_words": 50000})
    before = fecsim.files()
    full = fecsim("run", "e.json", status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
    assert "the last checkpoint is intact" in full.stderr
    assert fecsim.files() == before

    fecsim("run", "e.json")
    fecsim("run", "e.json", "-o", "whole.h5")
    assert fecsim.counts() == fecsim.counts("whole.h5")


def test_a_second_run_on_one_output_is_refused_under_any_name(fecsim):
    fecsim.write(stop={"max_words": 10**15})
    first = fecsim.start("run", "e.json", "--threads", "1")
    fecsim.wait_for(lambda: True)
    (fecsim.folder / "link.h5").symlink_to("e.h5")
    for arguments in ([], ["--overwrite"], ["-o", "link.h5"]):
        assert "another run" in fecsim("run", "e.json", *arguments, status=1).stderr
    fecsim("show", "e.h5")
    assert first.poll() is None


# A run on another machine shows only in the lock file's text and time, where locks hold on one machine alone.
OTHER_MACHINE = "0123abcd elsewhere.invalid\n"


def test_a_run_on_another_machine_keeps_its_output(fecsim):
    fecsim.write()
    lock = fecsim.folder / ".e.h5.lock"
    lock.write_text(OTHER_MACHINE)
    second = fecsim.start("run", "e.json", stderr=subprocess.PIPE, text=True)
    while second.poll() is None:
        os.utime(lock)
        time.sleep(0.05)
    assert second.returncode == 1 and "another run, on elsewhere.invalid, is writing" in second.stderr.read()
    assert set(fecsim.files()) == {"e.json", lock.name} and lock.read_text() == OTHER_MACHINE


def test_a_run_that_was_taken_over_stops_and_a_silent_owner_is_taken_over(fecsim):
    fecsim.write(stop={"max_words": 10**15})
    lock = fecsim.folder / ".e.h5.lock"
    first = fecsim.start("run", "e.json", "--threads", "1", "--checkpoint-seconds", "1000", stderr=subprocess.PIPE,
                         text=True)
    fecsim.wait_for(lambda: True)
    touched = lock.stat().st_mtime_ns
    fecsim.wait_for(lambda: lock.stat().st_mtime_ns != touched)
    lock.write_text(OTHER_MACHINE)
    (fecsim.folder / ".e.h5.0123abcd.new").write_text("the other machine's draft")
    before = fecsim.files()
    first.terminate()
    assert first.wait() == 1 and "taken this file over" in first.stderr.read()
    assert fecsim.files() == before

    assert "continuing" in fecsim.run().stderr
    assert set(fecsim.files()) == {"e.json", "e.h5"}


@pytest.mark.parametrize("output, cause", [
    ("missing/e.h5", "folder does not exist"), (".", "folder"), ("new/", "folder"), ("pipe", "pipe"),
    ("e.json", "destroy the input"), ("e.json/e.h5", "cannot write"), ("loop", "cannot write"), ("", "empty"),
])
def test_an_unusable_output_is_refused_before_any_work(fecsim, output, cause):
    fecsim.write(stop={"max_words": 10**15})
    os.mkfifo(fecsim.folder / "pipe")
    (fecsim.folder / "loop").symlink_to("loop")
    before = fecsim.files()
    assert cause in fecsim("run", "e.json", "-o", output, "--overwrite", status=2).stderr
    assert fecsim.files() == before


@pytest.mark.parametrize("folder_mode, file_mode", [(0o555, 0o666), (0o777, 0o444)])
def test_an_output_without_write_permission_is_refused(folder_mode, file_mode):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        Program(folder).run()
        shutil.copy(BINARY, folder / "fecsim")
        (folder / "e.h5").chmod(file_mode)
        folder.chmod(folder_mode)
        done = subprocess.run(["./fecsim", "run", "e.json"], cwd=folder, capture_output=True, text=True,
                              user=NOBODY if os.geteuid() == 0 else None)
        assert done.returncode == 2 and "e.h5: cannot write the output: Permission denied" in done.stderr


def test_a_linked_output_is_followed_and_keeps_its_permissions(fecsim):
    (fecsim.folder / "store").mkdir()
    (fecsim.folder / "e.h5").symlink_to("store/real.h5")
    fecsim.run()
    real = fecsim.folder / "store" / "real.h5"
    real.chmod(0o640)
    fecsim.run(stop={"max_words": 30000})
    assert (fecsim.folder / "e.h5").is_symlink() and fecsim.words() == 30000
    assert real.stat().st_mode & 0o777 == 0o640
    assert list(real.parent.iterdir()) == [real]


@pytest.mark.parametrize("arguments, settings, mention", [
    ([], {"codes": [{"type": "haming", "r": 3}]}, "hamming"),
    (["--threads", "0"], {}, "--threads"), (["--threads", "4097"], {}, "4096"), (["--seed", "-1"], {}, "--seed"),
    (["--seed", str(2**64)], {}, "--seed"), (["--checkpoint-seconds", "nan"], {}, "--checkpoint-seconds"),
    (["--simd", "mmx"], {}, "portable"), (["--fast"], {}, "--fast"),
])
def test_bad_input_touches_no_file(fecsim, arguments, settings, mention):
    fecsim.write(**settings)
    (fecsim.folder / "e.h5").write_text("precious")
    before = fecsim.files()
    done = fecsim("run", "e.json", "--overwrite", *arguments, status=2)
    assert mention in done.stderr and done.stdout == ""
    assert fecsim.files() == before
