"""Input past a limit is refused by name, and not by running out of memory."""
import json
import resource

import pytest

from cli_support import BINARY, HAMMING, bsc

# AddressSanitizer reserves terabytes of address space.
SANITIZED = b"__asan_init" in BINARY.read_bytes()
RANGE = {"from": 0, "to": 1, "count": 200_000}
MATRIX = {"type": "linear", "generator": "t.txt"}


def cap_memory():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def product(side):
    return {"type": "product", "rows": side, "columns": side}


# The experiment, the text of t.txt, and what the refusal mentions.
CASES = {
    "length": ({"codes": [{"type": "repetition", "n": 10**12}]}, "", "65536"),
    "product": ({"codes": [product(product(product("golay")))]}, "", "codes[0]"),
    "interleaver": ({"codes": [{"type": "interleave", "code": "golay", "depth": 65536}]}, "", "codes[0]"),
    "points": ({"channels": [{"type": "error_erasure", "p_error": RANGE, "p_erasure": RANGE, "x": "p_error"}]}, "",
               "limit of 200000"),
    "curves": ({"codes": [{"type": "random", "n": {"from": 99, "to": 999}, "k": {"from": 1, "to": 9}}]}, "",
               "limit of 2000"),
    "nesting": ({"codes": [{"type": "extend", "code": "t.txt"}]}, '{"type": "extend", "code": "t.txt"}', "16 deep"),
    "objects": ({"channels": [{"type": "cascade", "channels": [bsc(0)] * 64}] * 400}, "", "limit of 20000"),
    "keys": ({"stop": {str(i): 1 for i in range(101)}}, "", "100 keys"),
    "polynomials": ({"codes": [{"type": "cyclic", "n": 7, "generator": "x^65536"}] * 600}, "", "and polynomials"),
    "traces": ({"codes": [{"type": "uncoded", "k": {"from": 1, "to": 2000}}],
                "channels": [{"type": "trace", "file": "t.txt"}]}, "01" * 100_000, "over all curves"),
    "row": ({"codes": [MATRIX]}, "1" * 65537, "65536 entries"),
    "alist": ({"codes": [MATRIX]}, "60000 60000\n1 1\n1\n", "too large"),
    "prose": ({"codes": [MATRIX]}, "some words\n" * 21, "20 lines"),
    "endless": ({"codes": [{**MATRIX, "generator": "/dev/zero"}]}, "", "binary"),
}


@pytest.mark.parametrize("case", CASES)
def test_an_experiment_past_a_limit_is_refused(fecsim, case):
    settings, text, cause = CASES[case]
    fecsim.write(**settings)
    (fecsim.folder / "t.txt").write_text(text)
    assert cause in fecsim("run", "e.json", status=2, preexec_fn=cap_memory).stderr


def test_the_limit_on_text_is_for_all_files_together(fecsim):
    (fecsim.folder / "small.json").write_text(json.dumps(HAMMING))
    with open(fecsim.folder / "large.json", "wb") as file:
        file.truncate((64 << 20) - 10)
    code = json.dumps({"type": "juxtapose", "codes": ["small.json", "large.json"]})
    assert "large.json: this passes the limit of 64 MiB" in fecsim("encode", code, status=2).stderr
