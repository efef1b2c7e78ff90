import shutil
import signal
import time
from pathlib import Path

import h5py
import pytest

from cli_support import HAMMING, bsc

GOLAY = {"type": "golay"}
ENDLESS = {"max_words": 10**15}
DATA = Path(__file__).parent / "data"


@pytest.mark.parametrize("ending, status", [(signal.SIGKILL, -9), (signal.SIGINT, 130), (signal.SIGTERM, 130)])
def test_an_interrupted_run_continues_to_the_counts_of_an_uninterrupted_one(fecsim, ending, status):
    fecsim.write(stop=ENDLESS)
    running = fecsim.start("run", "e.json", "--checkpoint-seconds", "0.01", "--threads", "2")
    fecsim.wait_for(lambda: fecsim.words() > 0)
    running.send_signal(ending)
    assert running.wait() == status

    stop = {"max_words": fecsim.words() + 1234567}
    assert "continuing e.h5" in fecsim.run("--threads", "1", stop=stop).stderr
    fecsim.run("-o", "whole.h5", stop=stop)
    assert fecsim.counts() == fecsim.counts("whole.h5")
    assert set(fecsim.files()) == {"e.json", "e.h5", "whole.h5"}


def test_a_signal_saves_the_work_done_since_the_last_checkpoint(fecsim):
    fecsim.write(stop=ENDLESS)
    for delay in (0.05, 0.5, 5):  # the signal can come before any work
        # Only a new file shows that the run has got as far as catching signals.
        (fecsim.folder / "e.h5").unlink(missing_ok=True)
        running = fecsim.start("run", "e.json", "--checkpoint-seconds", "1000")
        fecsim.wait_for(lambda: True)
        time.sleep(delay)
        running.terminate()
        assert running.wait() == 130
        if fecsim.words() > 0:
            break
    assert fecsim.words() > 0
    assert "unfinished" in fecsim("show", "e.h5").stdout


def test_more_points_curves_and_words_add_to_a_file_in_any_order(fecsim):
    fecsim.run(channels=[bsc([0.05, 0.1])])
    with fecsim.open("r+") as file:
        file["curves/000/seconds"][0] = 1000
        file.attrs["created"] = "1969-07-31T00:00:00Z"
    larger = {"codes": [GOLAY, {**HAMMING, "label": "renamed"}], "channels": [bsc([0.1, 0.2, 0.05])],
              "stop": {"max_words": 50001}}
    fecsim.run(**larger)
    fecsim.run("-o", "whole.h5", **larger)
    assert fecsim.counts() == fecsim.counts("whole.h5")
    with fecsim.open() as file:
        assert (file["curves/001/seconds"][:] >= 1000).tolist() == [False, False, True]
        assert file.attrs["created"] == "1969-07-31T00:00:00Z"


def test_a_lower_stop_rule_keeps_every_count(fecsim):
    fecsim.run()
    before = fecsim.counts()
    fecsim.run(stop={"max_words": 10})
    assert fecsim.counts() == before


def test_an_older_stream_version_keeps_its_counts_and_starts_the_streams_again(fecsim):
    fecsim.run()
    with fecsim.open("r+") as file:
        file.attrs["stream_version"] = 0
    fecsim.run(stop={"max_words": 25000})
    with fecsim.open() as file:
        assert file["curves/000/words"][0] == 25000
        assert file["curves/000/state/stream_position"][0] == 5000


@pytest.mark.parametrize("change, lost", [
    ({"seed": 8}, "seed 7"),
    ({"channels": [{"type": "bec", "p": 0.05}]}, "p = 0.05"),
    ({"codes": [GOLAY]}, "p = 0.05"),
    ({"codes": [{**HAMMING, "decoder": "detect"}]}, "would drop"),
])
def test_results_that_would_be_lost_are_left_alone_without_overwrite(fecsim, change, lost):
    fecsim.run()
    fecsim.write(**change)
    before = fecsim.files()
    message = fecsim("run", "e.json", status=2).stderr
    assert lost in message and "--overwrite" in message
    assert fecsim.files() == before

    fecsim.run("--overwrite", **change)
    fecsim.run("-o", "whole.h5", **change)
    assert fecsim.counts() == fecsim.counts("whole.h5")


def edited(edit):
    def spoil(path):
        with h5py.File(path, "r+") as file:
            edit(file)
    return spoil


@pytest.mark.parametrize("spoil, cause", [
    (lambda path: path.write_text("my thesis"), "not a results file"),
    (lambda path: path.write_bytes(path.read_bytes()[:5000]), "truncated"),
    (lambda path: h5py.File(path, "w").close(), "not a results file"),
    (edited(lambda file: file.attrs.modify("format_version", 2)), "newer release"),
    (edited(lambda file: file.attrs.modify("stream_version", 1000)), "newer release"),
    (edited(lambda file: [file.create_group("later"), file.attrs.modify(
        "own_paths", file.attrs["own_paths"] + "\n/later")]), "/later"),
    (edited(lambda file: file.pop("curves/000/state")), "damaged"),
    (edited(lambda file: [file.pop("curves/000/wer"), file.create_dataset("curves/000/wer", data=[1.0, 2.0])]),
     "damaged"),
    (edited(lambda file: file["curves/000"].update(loop=file["curves"])), "damaged"),
])
def test_a_file_that_cannot_be_continued_is_left_alone(fecsim, spoil, cause):
    fecsim.run()
    spoil(fecsim.folder / "e.h5")
    before = fecsim.files()
    message = fecsim("run", "e.json", status=2).stderr
    assert message.startswith("fecsim: e.h5: ") and cause in message and "HDF5-DIAG" not in message
    assert fecsim.files() == before


def test_the_file_of_format_1_opens_shows_and_resumes(fecsim):
    """Every release must pass this with the file as it is: never write it again."""
    shutil.copyfile(DATA / "format_1.h5", fecsim.folder / "e.h5")
    before = fecsim.counts()
    assert str(before[0]["word_errors"][0]) in fecsim("show", "e.h5").stdout.split()

    with fecsim.open() as file:
        (fecsim.folder / "e.json").write_text(file.attrs["experiment"])
    fecsim("run", "e.json")
    assert [curve["word_errors"] for curve in fecsim.counts()] == [curve["word_errors"] for curve in before]

    (fecsim.folder / "e.json").write_text((fecsim.folder / "e.json").read_text().replace("10000", "10001"))
    fecsim("run", "e.json")
    for old, new in zip(before, fecsim.counts(), strict=True):
        assert set(new["words"]) == {10001}
        assert {b - a for a, b in zip(old["word_errors"], new["word_errors"])} <= {0, 1}
