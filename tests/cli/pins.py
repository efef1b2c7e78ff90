"""Counts that a seed must keep giving. Run as a program, it records those that data/pins.jsonl lacks."""
import json
import subprocess
import tempfile
from pathlib import Path

import h5py

from cli_support import BINARY

FILE = Path(__file__).parent / "data" / "pins.jsonl"
COUNTS = ("trials", "word_errors", "failures", "message_errors", "symbol_errors", "bit_errors")
PROGRAMS = {"fecsim": BINARY, "own_parts": BINARY.parent / "tests" / "own_parts"}


def read():
    return [json.loads(line) for line in FILE.read_text().splitlines()]


def by_experiment(pins):
    """The pins that one run can give together."""
    groups = {}
    for pin in pins:
        groups.setdefault((pin.get("program", "fecsim"), json.dumps(pin["channel"])), []).append(pin)
    return list(groups.values())


def outcome(curve):
    found = {"identity": int(curve["state/identity"][0])}
    if curve.attrs["method"] == "exact":
        return {**found, "wer": f"{curve['wer'][0]:.9e}"}
    if curve.attrs["method"] in ("splitting", "two_stage"):
        return {**found, "wer": f"{curve['wer'][0]:.6e}", "decodes": int(curve["decodes"][0])}
    table = curve["state/strata"] if curve.attrs["method"] == "stratified" else curve
    return {**found, **{name: int(table[name][:].sum()) for name in COUNTS if name in table}}


def measure(group, folder, *options, **settings):
    experiment = {"seed": 28718, "stop": {"max_words": 1500}, "codes": [pin["code"] for pin in group],
                  "channels": [group[0]["channel"]], **settings}
    (folder / "pins.json").write_text(json.dumps(experiment))
    program = PROGRAMS[group[0].get("program", "fecsim")]
    subprocess.run([program, "run", "pins.json", "--overwrite", "--quiet", *options], cwd=folder, check=True)
    with h5py.File(folder / "pins.h5") as file:
        return [outcome(curve) for curve in file["curves"].values()]


def record():
    pins = read()
    with tempfile.TemporaryDirectory() as folder:
        for group in by_experiment([pin for pin in pins if "counts" not in pin]):
            for pin, counts in zip(group, measure(group, Path(folder)), strict=True):
                pin["counts"] = counts
    FILE.write_text("".join(json.dumps(pin) + "\n" for pin in pins))


if __name__ == "__main__":
    record()
