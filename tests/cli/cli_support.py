"""Drives the built program, which FECSIM names, in a folder of its own."""
import json
import os
import subprocess
import time
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("FECSIM", ROOT / "build" / "fecsim")).resolve()
HAMMING = {"type": "hamming", "r": 3}
COUNTS = ("x", "trials", "words", "word_errors", "failures", "message_errors", "bit_errors", "ber_lo", "ber_hi")


def bsc(p):
    return {"type": "bsc", "p": p}


class Program:
    def __init__(self, folder):
        self.folder = folder
        self.started = []

    def __call__(self, *arguments, status=0, stdin="", **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([BINARY, *arguments], cwd=self.folder, input=stdin, stderr=subprocess.PIPE,
                              encoding="utf-8", timeout=180, **options)
        assert done.returncode == status, done.stderr
        return done

    def start(self, *arguments, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **options}
        self.started.append(subprocess.Popen([BINARY, *arguments], cwd=self.folder, **options))
        return self.started[-1]

    def write(self, **settings):
        """Writes e.json, whose results go to e.h5."""
        experiment = {"seed": 7, "codes": [HAMMING], "channels": [bsc(0.05)], "stop": {"max_words": 20000}, **settings}
        (self.folder / "e.json").write_text(json.dumps(experiment))

    def run(self, *arguments, status=0, **settings):
        self.write(**settings)
        return self("run", "e.json", *arguments, status=status)

    def open(self, mode="r", name="e.h5"):
        return h5py.File(self.folder / name, mode)

    def counts(self, name="e.h5"):
        with self.open(name=name) as file:
            return [{key: curve[key][:].tolist() for key in COUNTS} for curve in file["curves"].values()]

    def contents(self, name="e.h5"):
        """Every dataset of every curve, but for the times and the record of a sum's parts."""
        found = {}

        def note(path, item):
            if isinstance(item, h5py.Dataset) and not path.endswith("seconds") and "state/parts" not in path:
                found[path] = repr(item[:].tolist())
        with self.open(name=name) as file:
            file["curves"].visititems(note)
        return found

    def words(self):
        return sum(sum(curve["words"]) for curve in self.counts())

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def wait_for(self, condition):
        deadline = time.monotonic() + 30
        while not ((self.folder / "e.h5").exists() and condition()):
            assert time.monotonic() < deadline
            time.sleep(0.01)
