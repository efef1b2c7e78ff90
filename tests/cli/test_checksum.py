"""fecsim checksum against Python's own CRCs."""
import binascii
import random
import zlib

import pytest


@pytest.mark.parametrize("size", [0, 1, 8, 65536, 200_003])
def test_checksums_of_files_match_zlib_and_binascii(fecsim, size):
    data = random.Random(size).randbytes(size)
    (fecsim.folder / "data").write_bytes(data)
    assert fecsim("checksum", "crc-32", "data").stdout == f"{zlib.crc32(data):08x}\n"
    assert fecsim("checksum", "CRC-16/CCITT-FALSE", "data").stdout == f"{binascii.crc_hqx(data, 0xFFFF):04x}\n"


@pytest.mark.parametrize("code", ["crc:polynomial=0x1021,width=16,init=0x1234",
                                  '{"type": "crc", "polynomial": "x^16+x^12+x^5+1", "init": 4660, "k": 3}'])
def test_a_code_serves_as_the_model_of_standard_input(fecsim, code):
    assert fecsim("checksum", code, stdin="some text").stdout == f"{binascii.crc_hqx(b'some text', 0x1234):04x}\n"


@pytest.mark.parametrize("arguments, cause", [(["CRC-16/MODBOS"], "CRC-16/MODBUS"), (["hamming:r=3"], "no checksum"),
                                              (["CRC-32", "missing"], "missing"), (["CRC-32", "."], "directory")])
def test_bad_input_is_named(fecsim, arguments, cause):
    assert cause in fecsim("checksum", *arguments, status=2).stderr
