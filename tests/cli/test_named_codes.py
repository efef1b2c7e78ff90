"""Each code that the manual names, read from the manual, against its known figures."""
import itertools
import json
import re

import numpy as np
import pytest

import manual_codes as manual
from cli_support import ROOT

FIGURES = dict(line.split() for line in (ROOT / "tests/cli/data/named_codes.txt").read_text().splitlines()
               if line and not line.startswith("#"))
# These name a reader's own file, leave a parameter open for `solve` or a shell to fill in, or are only a checksum.
NOT_WHOLE = re.compile(r"mine\.|ldpc\.alist|,$|^bch:k=\d+$|^interleave:code=golay$|^crc:(?!.*k=)")


def name_of(code):
    """Its short form, with no quotes."""
    if isinstance(code, list):
        return f"[{','.join(map(name_of, code))}]"
    if not isinstance(code, dict):
        return (code if isinstance(code, str) else json.dumps(code)).replace('"', "")
    values = ",".join(f"{key}={name_of(value)}" for key, value in code.items() if key != "type")
    return code["type"] + (values and ":" + values)


def word_of(name):
    """An interleaver's figures are those of its words."""
    return re.sub(r"^interleave:code=(.*),depth=.*", r"\1", name)


def named_codes():
    codes = [*manual.short_forms(), *manual.FAMILIES.values(),
             *(code for page in manual.PROSE for code in manual.json_codes(page)),
             *(code for name in manual.CONFIGS for code in manual.config_codes(name))]
    return {name_of(code): code for code in codes if not NOT_WHOLE.search(name_of(code))}


def report_of(fecsim, code, settles=lambda report: True):
    """The budget grows until the question is settled, so the speed of the machine does not matter."""
    for seconds in (0.01, 0.1, 1, 10, 100):
        text = code if isinstance(code, str) else json.dumps(code)
        report = json.loads(fecsim("code", text, "--json", "--seconds", str(seconds)).stdout)
        if settles(report):
            break
    return report


def require_figures(fecsim, code, figures):
    bracket, n, size, d, or_more = re.fullmatch(r"([\[(])(\d+),(\d+),?(\d*)(\+?)[\])]", figures).groups()
    report = report_of(fecsim, code, lambda it: not d or it["d"] or or_more and it["d_at_least"] >= int(d))
    assert (report["n"], int(report["k" if bracket == "[" else "size"])) == (int(n), int(size))
    if d:
        assert report["d_at_least"] >= int(d) if or_more else report["d"] == int(d)


def encoded(fecsim, code, message):
    return fecsim("encode", code if isinstance(code, str) else json.dumps(code), message).stdout.strip()


def bits_of(digits):
    return f"{int(digits, 16):0{4 * len(digits)}b}"


def test_the_list_of_figures_has_no_code_that_the_manual_has_dropped():
    assert set(FIGURES) <= set(map(word_of, named_codes()))


@pytest.mark.parametrize("name, code", named_codes().items(), ids=list(named_codes()))
def test_a_named_code_has_its_known_figures(fecsim, name, code):
    (fecsim.folder / "matrices").symlink_to(ROOT / "configs/matrices")
    if name == "norwegian_id":
        # Two checks modulo 11, neither of which may be 10.
        report = report_of(fecsim, code)
        assert report["n"] == 11 and report["size"] == pytest.approx(10**11 / 121, rel=1e-4)
        return
    word = word_of(name)
    assert word in FIGURES, "the manual names a new code; add its figures to tests/cli/data/named_codes.txt"
    require_figures(fecsim, code, FIGURES[word])


def test_the_first_convolutional_example_is_the_code_of_wifi(fecsim):
    code = manual.json_codes("trellis-codes.md")[0]
    report = report_of(fecsim, code, lambda it: it.get("bit_spectrum"))
    assert report["free_distance"] == 5 and [report["bit_spectrum"][w] for w in "5678"] == [42, 201, 1492, 10469]
    # IEEE 802.11a, tables G.16 and G.18: the first symbol of data, before and after the code of rate 3/4.
    message = bits_of("6c19898f6821f4a5614fd7ae240cf33ae4bc").ljust(code["k"], "0")
    assert encoded(fecsim, code, message).startswith(bits_of("2b08a1f09db59a1d4afbe8c28fc0c873c043e019e0d3ebb2"))


def test_the_convolutional_codes_of_the_examples_have_the_best_free_distance_of_their_memory(fecsim):
    _, alone, concatenated = manual.config_codes("voyager")
    tail_biting, = (code for code in manual.config_codes("short_codes") if code["type"] == "convolutional")
    for code, figures in ((alone, (7, 10)), (concatenated["inner"], (7, 10)), (tail_biting, (9, 12))):
        report = report_of(fecsim, code, lambda it: it.get("free_distance"))
        assert (report["constraint_length"], report["free_distance"]) == figures


def test_the_pac_code_keeps_the_distance_of_its_reed_muller_code(fecsim):
    pac, = (code for code in manual.config_codes("short_codes") if "convolution" in code)
    assert report_of(fecsim, pac, lambda it: it["d_at_most"] <= 16)["d_at_most"] == 16


# The first row of the generator in CCSDS 231.1-O-1, and words on which other implementations of the standards agree.
@pytest.mark.parametrize("family, message, word", [
    ("ldpc_ccsds", "8000000000000000", "80000000000000000E69166BEF4C0BC2"),
    ("ldpc_5g", "90bec77780c6212b", "dde031884ac25af2557ff46ae1435e6e"),
    ("ldpc_wifi", "b43fa76a26ca106efed0fb324826cd2dfaf21d0bfc10ce6ee0780b8501722bb2a1beac75bea5fdc68",
     "b43fa76a26ca106efed0fb324826cd2dfaf21d0bfc10ce6ee0780b8501722bb2a1beac75bea5fdc68"
     "79069cf3a2877a56de402891070b1b4f741faf46af2a2de26b4def5c164a82430d95fbc27417c03e1"),
])
def test_the_example_of_a_standard_gives_the_standards_word(fecsim, family, message, word):
    assert encoded(fecsim, manual.FAMILIES[family], bits_of(message)) == bits_of(word)


FAMILY_OF_NAME = {
    "bch": "bch:n={n},k={k}", "rs": "reed_solomon:n={n},k={k}", "reed_solomon": "reed_solomon:n={n},k={k}",
    "hadamard": "hadamard:n={n}", "mariner": "hadamard:n={n}", "uncoded": "uncoded:k={k}", "5g": "ldpc_5g:n={n},k={k}",
    "hamming": "hamming:r={checks},q={q}", "golay": "golay:extended={is_even}", "polar": "polar:n={n},k={k}",
    "extended bch": 'extend:code="bch:n={less},k={k}"', "wi-fi": "ldpc_wifi:n={n},rate={rate}",
    "ldpc_wifi": "ldpc_wifi:n={n},rate={rate}", "dvb-s2": "ldpc_dvbs2:n={n},rate={rate}",
}


def mentions():
    """Such as BCH(255,131) or hadamard [16,5,8]."""
    mention = re.compile(rf"\b({'|'.join(FAMILY_OF_NAME)}) ?[\[(](\d+),(\d+)(,\d+)?[\])](?: over GF\((\d+)\))?", re.I)
    texts = [*manual.PAGES.values(), *(path.read_text() for path in (ROOT / "configs").glob("*.json"))]
    return sorted({(name.lower(), *figures) for text in texts for name, *figures in mention.findall(text)})


@pytest.mark.parametrize("name, n, k, d, q", mentions())
def test_a_code_that_is_called_by_its_figures_has_them(fecsim, name, n, k, d, q):
    n, k = int(n), int(k)
    common = np.gcd(n, k)
    code = FAMILY_OF_NAME[name].format(n=n, k=k, q=q or 2, checks=n - k, less=n - 1, is_even=json.dumps(n % 2 == 0),
                                       rate=f"{k // common}/{n // common}")
    require_figures(fecsim, code, f"[{n},{k}{d}]")


def test_the_golay_codes_are_as_the_catalogue_says(fecsim):
    figures = re.findall(r"\[\d+,\d+,\d+\]", manual.section("catalogue.md", "`golay`"))
    assert figures == ["[23,12,7]", "[11,6,5]", "[24,12,8]", "[12,6,6]"]
    for (extended, q), each in zip(itertools.product(["false", "true"], [2, 3]), figures):
        require_figures(fecsim, f"golay:q={q},extended={extended}", each)


def test_the_ccsds_codes_of_the_catalogue_exist(fecsim):
    text = manual.section("catalogue.md", "`ldpc_ccsds`")
    sizes = [tuple(map(int, pair)) for pair in re.findall(r"\((\d+),(\d+)\)", text)]
    lengths, rates = re.search(r"for k = (.*) at rates (.*)", text).groups()
    sizes += [(int(k) * int(over) // int(share), int(k))
              for k in re.findall(r"\d+", lengths) for share, over in re.findall(r"(\d)/(\d)", rates)]
    assert len(sizes) == 12
    for n, k in sizes:
        assert len(encoded(fecsim, f"ldpc_ccsds:n={n},k={k}", "1" * k)) == n


def test_each_reed_solomon_preset_has_the_length_and_roots_of_its_row(fecsim):
    rows = re.findall(r"^\| `(\w+)`.* \| \((\d+), (\d+)\) \| (0x\w+) \| (\d+) \| (\d+) \|$",
                      manual.PAGES["block-codes.md"], re.M)
    assert [row[0] for row in rows] == ["dvb", "ccsds", "kp4"]
    for preset, *numbers in rows:
        n, k, modulus, first_root, step = (int(number, 0) for number in numbers)
        order = 2**(modulus.bit_length() - 1) - 1
        powers = list(itertools.accumulate(range(order - 1), lambda a, _: min(2 * a, 2 * a ^ modulus), initial=1))
        message = ",".join(str(i * i % order + 1) for i in range(k))
        word = list(map(int, encoded(fecsim, f"reed_solomon:preset={preset}", message).split(",")))
        logs = np.array([(n - 1 - i, powers.index(symbol)) for i, symbol in enumerate(word) if symbol])
        assert len(word) == n
        for root in range(first_root, first_root + n - k):
            assert np.bitwise_xor.reduce(np.take(powers, logs @ [step * root, 1], mode="wrap")) == 0


@pytest.mark.parametrize("order", [4, 8])
def test_the_difference_set_codes_are_as_the_table_says(fecsim, order):
    n = order * order + order + 1
    line = {4: [0, 2, 7, 8, 11], 8: [0, 2, 10, 24, 25, 29, 36, 42, 45]}[order]
    assert len({(a - b) % n for a in line for b in line}) == n
    names, _, distances = manual.table_rows(manual.section("decoders.md", "Majority logic"))[-1]
    k, d = dict(zip(re.findall(r"\[(\d+),", names), zip(re.findall(r",(\d+)\]", names), distances.split(", "))))[str(n)]
    checks = [[int((column - row) % n in line) for column in range(n)] for row in range(n)]
    require_figures(fecsim, {"type": "linear", "parity_check": checks}, f"[{n},{k},{d}]")


@pytest.mark.parametrize("arguments, stdin, output", manual.transcripts())
def test_a_word_that_the_manual_prints_is_what_the_command_gives(fecsim, arguments, stdin, output):
    assert fecsim(*arguments, stdin=stdin, status=int("failed" in output)).stdout == output


def test_the_isbn_examples_do_what_their_comments_say(fecsim):
    text = manual.PAGES["block-codes.md"]
    message, word = re.search(r"fecsim encode isbn10 (\d+) +# (\w+)", text).groups()
    assert encoded(fecsim, "isbn10", message) == word
    assert sum(i * "0123456789X".index(symbol) for i, symbol in enumerate(word, 1)) % 11 == 0
    mistyped = re.search(r"fecsim decode isbn10 (\d+) +# failed", text)[1]
    assert fecsim("decode", "isbn10", mistyped, status=1).stdout.startswith("failed")
