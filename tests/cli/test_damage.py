"""The checksum of a results file names damage, and does not stand in the way of a user's edits."""
import random
import sys
import zlib

import h5py
import pytest

from cli_support import ROOT

sys.path.insert(0, str(ROOT / "scripts"))
from fecsim import ResultsError, load  # noqa: E402

LINE_BYTES = len("fecsim crc32 01234567\n")


def damaged_copies(whole):
    def flipped(at, bits=1):
        return whole[:at] + bytes([whole[at] ^ bits]) + whole[at + 1:]

    chance = random.Random(1969)
    # The signature, the version, the size in either superblock, and each part of the last line.
    yield from map(flipped, (0, 8, 28, 40, *(len(whole) - back for back in (LINE_BYTES + 1, LINE_BYTES, 2, 1))))
    yield whole[:len(whole) // 2].ljust(len(whole), b"\0")
    for _ in range(20):
        yield flipped(chance.randrange(len(whole)), chance.randrange(1, 256))


def test_a_file_ends_in_the_crc_of_all_before_it(fecsim):
    fecsim.run()
    whole = fecsim.files()["e.h5"]
    assert whole[-LINE_BYTES:] == b"fecsim crc32 %08x\n" % zlib.crc32(whole[:-LINE_BYTES])


def test_damage_anywhere_is_named_by_the_program_and_by_python(fecsim):
    fecsim.run()
    path = fecsim.folder / "e.h5"
    for copy in damaged_copies(path.read_bytes()):
        path.write_bytes(copy)
        assert "e.h5: this file is damaged: its bytes do not match its checksum" in fecsim(
            "show", "e.h5", status=2).stderr
        with pytest.raises(ResultsError, match="e.h5: the file is damaged: .* checksum"):
            load(path)
    before = fecsim.files()
    for command in ["run", "e.json"], ["merge", "e.h5", "-o", "sum.h5"]:
        assert "checksum" in fecsim(*command, status=2).stderr
    assert fecsim.files() == before


@pytest.mark.parametrize("edit", [
    lambda file: None,
    lambda file: file.attrs.create("note", "for figure 3"),
    lambda file: file["curves/000"].attrs.modify("label", "ours"),
    lambda file: file["curves/000/seconds"].__setitem__(0, 5),
    lambda file: file["curves/000"].create_dataset("weight", data=[2.0]),
], ids=["nothing", "new attribute", "label", "in place", "new dataset"])
@pytest.mark.parametrize("driver", [None, "core"])
def test_a_file_edited_with_h5py_is_read_and_continued_and_then_has_a_checksum_again(fecsim, edit, driver):
    fecsim.run()
    with h5py.File(fecsim.folder / "e.h5", "r+", driver=driver) as file:
        edit(file)
    fecsim("show", "e.h5")
    assert load(fecsim.folder / "e.h5")[0]["words"][0] == 20000
    assert "continuing" in fecsim.run(stop={"max_words": 30000}).stderr
    assert fecsim.files()["e.h5"][-LINE_BYTES:].startswith(b"fecsim crc32 ")
