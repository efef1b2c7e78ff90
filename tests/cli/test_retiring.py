"""Starting curves again, and keeping what users add to a file."""
import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from cli_support import HAMMING, bsc

TWO = {"codes": [{"type": "golay"}, HAMMING], "channels": [bsc([0.05, 0.1])]}


def shown(fecsim, *options):
    return json.loads(fecsim("show", "e.h5", "--json", *options).stdout)


@pytest.mark.parametrize("key", ["1", "hamming [7,4,3]"])
def test_redo_starts_the_chosen_curves_again_and_loses_nothing(fecsim, key):
    fecsim.run(**TWO)
    before = shown(fecsim)["curves"]
    for times in (1, 2):
        assert "/retired/" in fecsim.run("--redo", key, "--quiet", **TWO, stop={"max_words": 1000 * times}).stderr
    after = shown(fecsim, "--retired")
    assert [curve["words"] for curve in after["curves"]] == [[20000] * 2, [2000] * 2]
    assert "--redo" in after["retired"][0].pop("reason") and after["retired"][0] == before[1]
    assert after["retired"][1]["words"] == [1000] * 2
    with fecsim.open() as file:
        assert set(file["retired/000/state"]) == set(file["curves/001/state"])


def test_show_and_plot_leave_retired_curves_out_unless_asked(fecsim):
    fecsim.run(**TWO)
    fecsim.run("--redo", "0", **TWO)
    assert "retired" not in shown(fecsim)
    for options in ([], ["--csv"], ["--at", "0.05"]):
        assert "retired" not in fecsim("show", "e.h5", *options).stdout
        assert "golay [23,12,7] (retired 0)" in fecsim("show", "e.h5", "--retired", *options).stdout
    assert "retired" not in fecsim("show", "e.h5", "--retired", "--curves", "1").stdout
    for options in ([], ["--retired"]):
        fecsim("plot", "e.h5", "-o", "e.tex", *options)
        assert ("retired" in (fecsim.folder / "e.tex").read_text()) == bool(options)


def test_redo_sets_aside_a_curve_whose_values_were_edited(fecsim):
    fecsim.run(**TWO)
    edited = {**TWO, "codes": [{"type": "golay", "decoder": {"type": "bounded", "t": 2}}, HAMMING]}
    assert "would drop" in fecsim.run(status=2, **edited).stderr
    assert "--redo" in fecsim.run("--redo", "7", status=2, **edited).stderr
    fecsim.run("--redo", "0", **edited)
    after = shown(fecsim, "--retired")
    assert (after["curves"][0]["t"], after["retired"][0]["t"]) == (2, 3)


def test_a_default_that_is_no_part_of_the_identity_is_compared_too(fecsim):
    codes = [{"type": "ldpc_random", "n": 96}]
    fecsim.run(codes=codes, stop={"max_words": 512})
    with fecsim.open("r+") as file:
        attributes = file["curves/000"].attrs
        attributes["code"] = attributes["code"].replace('"iterations":50', '"iterations":30')
    assert '"iterations" was 30 and is now 50' in fecsim.run(codes=codes, stop={"max_words": 512}).stderr


@pytest.mark.parametrize("method", ["direct", "stratified", "splitting"])
def test_a_witness_holds_however_the_run_is_cut(fecsim, method):
    """A slow decoder has its first batch shared among the threads, and a cap ends one midway."""
    experiment = {"codes": [{"type": "ldpc_random", "n": 96}], "channels": [bsc([0.06, 0.001])], "method": method}
    for shard in ([], ["--shard", "1/3", "-o", "part.h5"]):
        for words, threads in ((90, "4"), (700, "1"), (5000, "3"), (5000, "2")):
            assert "retired" not in fecsim.run("--threads", threads, *shard, **experiment,
                                               stop={"max_words": words}).stderr


def test_files_that_a_changed_part_counted_are_not_merged(fecsim):
    for shard in range(2):
        fecsim.run("--shard", f"{shard}/2", "-o", f"{shard}.h5")
    with fecsim.open("r+", "1.h5") as file:
        first, end, _, _, *stratum = file["curves/000/state/witness"].asstr()[0].split()
        file["curves/000/state/witness"][0] = " ".join([first, end, "1", "12345", *stratum])
    assert "no longer gives" in fecsim("merge", "0.h5", "1.h5", "-o", "sum.h5", status=2).stderr


NOTES = {"who": "Ünal", "fixed": np.bytes_("lab 3"), "signed": -3, "grid": np.arange(6).reshape(2, 3), "flag": True,
         "names": ["a", "b"], "nothing": h5py.Empty("f"), "reason": "mine"}
DATA = {"measured": [0.1, 0.2, 0.3, 0.4, 0.5], "mean_snr": [1.0, 2.0], "image": np.ones((3, 4), np.int8), "scalar": 4.5,
        "table": np.array([(1, 2.0)], dtype="i4,f8"), "notes/inner/text": "long ago"}


def annotate(group):
    group.attrs.update(NOTES)
    for name, values in DATA.items():
        group[name] = values
    group["image"].attrs["units"] = "V"


def assert_annotated(group):
    for name, value in NOTES.items():
        assert np.array_equal(group.attrs.get(f"{name}_user", group.attrs[name]), value), name
    for name, values in DATA.items():
        assert np.array_equal(group[name][()], values.encode() if isinstance(values, str) else values), name
    assert group["image"].attrs["units"] == "V" and group["image"].dtype == np.int8


@pytest.mark.parametrize("release", [None, "format_1.h5"])
def test_what_a_user_adds_survives_runs_and_follows_its_curve(fecsim, release):
    experiment = TWO
    fecsim.run(**experiment)
    if release:
        shutil.copy(Path(__file__).parent / "data" / release, fecsim.folder / "e.h5")
        experiment = {**shown(fecsim)["experiment"], "on_failure": "received"}
    with fecsim.open("r+") as file:
        for path in ("/", "curves", "curves/000"):
            annotate(file[path])
        file["curves/000/wer"].attrs["checked"] = 1
        label = file["curves/000"].attrs["label"]
    for command in (["show", "e.h5"], ["show", "e.h5", "--csv"], ["show", "e.h5", "--json"], ["plot", "e.h5"]):
        fecsim(*command)

    experiment = {**experiment, "codes": [{"type": "parity", "k": 9}, *experiment["codes"]]}
    for _ in range(2):
        fecsim.run(**experiment)
        with fecsim.open() as file:
            moved, = (name for name, curve in file["curves"].items() if curve.attrs.get("label") == label)
            assert moved != "000" and "who" not in file["curves/000"].attrs
            for path in ("/", "curves", f"curves/{moved}"):
                assert_annotated(file[path])
            assert file[f"curves/{moved}/wer"].attrs["checked"] == 1

    fecsim.run("--redo", moved, **experiment)
    fecsim.run(**experiment)
    with fecsim.open() as file:
        assert_annotated(file["retired/000"])
        assert "--redo" in file["retired/000"].attrs["reason"] and "who" not in file[f"curves/{moved}"].attrs


# The experiment of spellings.h5 runs only after its upgrade steps.
RUNNABLE = sorted(path for path in (Path(__file__).parent / "data").glob("*.h5") if path.name != "spellings.h5")


@pytest.mark.parametrize("path", RUNNABLE, ids=lambda path: path.name)
def test_nothing_that_a_release_wrote_is_taken_for_a_user_s(fecsim, path):
    shutil.copy(path, fecsim.folder / "e.h5")
    fecsim.run(**shown(fecsim)["experiment"])
    with fecsim.open() as file:
        own = set(file.attrs["own_paths"].splitlines())
        for curve in [*file["curves"].values(), *file.get("retired", {}).values()]:
            paths = {f"/curve@{name}" for name in curve.attrs}
            curve.visit(lambda name: paths.add(f"/curve/{name}"))
            assert paths <= own and not any(path.endswith("_user") for path in paths)
        assert {f"@{name}" for name in file.attrs} - own == {"@own_paths"}
