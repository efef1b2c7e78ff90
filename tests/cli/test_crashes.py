"""Whatever ends a run, it loses only the work since its last checkpoint."""
import contextlib
import errno
import io
import os
import random
import resource
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from cli_support import bsc

KILLS = 18
RUN = ("run", "e.json", "--threads", "1", "--checkpoint-seconds", "0")
CODES = [{"type": "golay"}, {"type": "product", "rows": "hamming:r=3", "columns": "hamming:r=3"}]
METHODS = ["direct", "stratified"]


def contents(image):
    """Every dataset of a results file, except the times."""
    with h5py.File(io.BytesIO(image)) as file:
        names = []
        file["curves"].visit(names.append)
        items = {name: file["curves"][name] for name in names if not name.endswith("seconds")}
        return {name: item[:] for name, item in items.items() if isinstance(item, h5py.Dataset)}


def trials(image):
    """By curve and then by point, or by curve alone where the points share strata."""
    with h5py.File(io.BytesIO(image)) as file:
        return np.array([curve["trials"][:] if "trials" in curve else [curve["state/strata/trials"][:].sum()]
                         for curve in file["curves"].values()])


def identity(path):
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_mtime_ns


def wait_until_replaced(path, process, old):
    while identity(path) in (None, old) and process.poll() is None:
        os.sched_yield()  # A save takes too little time for sleep to find it.


def write_brief_experiment(fecsim, method):
    """Sizes it to about half a second, or ten checkpoints, however fast the machine and the build are."""
    settings = {"method": method, "codes": CODES, "channels": [bsc([0.02, 0.05])]}
    words, seconds = 2000, 0
    while seconds < 0.05:
        words *= 8
        fecsim.run("-o", "pilot.h5", "--threads", "1", stop={"max_words": words}, **settings)
        with fecsim.open(name="pilot.h5") as file:
            seconds = sum(curve["seconds"][:].sum() for curve in file["curves"].values())
    (fecsim.folder / "pilot.h5").unlink()
    fecsim.write(stop={"max_words": int(words * 0.5 / seconds)}, **settings)


@pytest.mark.parametrize("method", METHODS)
def test_a_run_killed_at_random_moments_keeps_each_checkpoint_and_ends_on_the_same_counts(fecsim, method):
    write_brief_experiment(fecsim, method)
    fecsim("run", "e.json", "-o", "whole.h5")
    whole = (fecsim.folder / "whole.h5").read_bytes()
    output = fecsim.folder / "e.h5"
    moments = random.Random(1969)
    kills, saved, stages = 0, 0, set()

    while kills < KILLS or len(stages) < 5:
        assert len(fecsim.started) < 10 * KILLS
        # In turn: while it starts and reads the file, while it works, and in the middle of a save.
        phase = ("start", "work", "save")[kills % 3] if output.exists() else "work"
        old = identity(output)
        running = fecsim.start(*RUN)
        if phase != "start":
            wait_until_replaced(output, running, old)
            wait_until_replaced(output, running, identity(output))  # The first save comes before any work.
        time.sleep(moments.uniform(0, 0.06))
        if phase == "save":
            while not any(fecsim.folder.glob(".e.h5.*.new")) and running.poll() is None:
                os.sched_yield()
        with output.open("rb") as last_checkpoint:
            running.kill()
            assert running.wait() in (0, -9)
            seen = trials(last_checkpoint.read())

        image = output.read_bytes()
        assert np.all(saved <= seen) and np.all(seen <= trials(image))
        saved = trials(image)
        if running.returncode == 0:  # It finished first, so the other kills go to a fresh run.
            np.testing.assert_equal(contents(image), contents(whole))
            output.unlink()
            saved = 0
        else:
            kills += 1
            stages.add(saved.sum())

    fecsim(*RUN)
    np.testing.assert_equal(contents(output.read_bytes()), contents(whole))
    assert set(fecsim.files()) == {"e.json", "e.h5", "whole.h5"}


class SmallFileSystem:
    """A tmpfs that lasts as long as the process in whose private namespace it is mounted."""
    cause = os.strerror(errno.ENOSPC)

    def __init__(self, fecsim, folder):
        mount = ["unshare", "--mount", *(["--map-root-user"] if os.geteuid() else []), "sh", "-c",
                 'mount -t tmpfs -o size=2m tmpfs "$0" && echo mounted && read -r line', folder]
        holder = subprocess.Popen(["env", *mount], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        fecsim.started.append(holder)
        if not holder.stdout.readline():
            pytest.skip("mounting is not allowed here")
        self.folder = Path(f"/proc/{holder.pid}/root{folder}")

    def deny_room(self, process):
        # Over and over, because each save frees the room of the one before.
        with open(self.folder / "filler", "ab", buffering=0) as filler:
            while process.poll() is None:
                with contextlib.suppress(OSError):
                    filler.write(bytes(1 << 20))
                time.sleep(0.001)
        return process.returncode

    def make_room(self):
        (self.folder / "filler").unlink()


class LimitOnFileSize:
    cause = os.strerror(errno.EFBIG)

    def __init__(self, fecsim, folder):
        self.folder = folder

    def deny_room(self, process):
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (4096, 4096))
        return process.wait()

    def make_room(self):
        """The limit ended with its process."""


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("storage", [SmallFileSystem, LimitOnFileSize])
def test_a_disk_that_fills_during_a_run_leaves_the_last_checkpoint_and_no_litter(fecsim, storage, method):
    (fecsim.folder / "disk").mkdir()
    disk = storage(fecsim, fecsim.folder / "disk")
    output = disk.folder / "e.h5"
    settings = {"method": method, "codes": CODES[1:], "channels": [bsc(0.05)]}
    fecsim.write(stop={"max_words": 10**15}, **settings)

    running = fecsim.start(*RUN, "-o", output, stderr=subprocess.PIPE, text=True)
    seen = 0
    while seen == 0:
        wait_until_replaced(output, running, identity(output))
        assert running.poll() is None, running.stderr.read()
        seen = trials(output.read_bytes()).sum()
    assert disk.deny_room(running) == 1
    assert f"{disk.cause}; the last checkpoint is intact" in running.stderr.read()
    saved = int(trials(output.read_bytes()).sum())
    assert saved >= seen
    disk.make_room()
    assert list(disk.folder.iterdir()) == [output]

    stop = {"max_words": 2 * saved + 123456}  # past the end of any step that the strata have begun
    assert "continuing" in fecsim.run("-o", output, stop=stop, **settings).stderr
    fecsim.run("-o", "whole.h5", stop=stop, **settings)
    np.testing.assert_equal(contents(output.read_bytes()), contents((fecsim.folder / "whole.h5").read_bytes()))
