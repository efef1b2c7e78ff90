import csv
import fcntl
import io
import json
import os
import pty
import re
import struct
import termios

import numpy
import pytest

from cli_support import HAMMING, bsc


def test_run_prints_the_table_of_show_and_quiet_prints_nothing(fecsim):
    done = fecsim.run(channels=[bsc([1e-9, 0.001, 0.05, 1])], stop={"max_words": 1000000})
    assert done.stdout == fecsim("show", "e.h5").stdout
    assert max(map(len, done.stdout.splitlines())) <= 132
    assert "\r" not in done.stderr
    quiet = fecsim("run", "e.json", "--quiet")
    assert quiet.stdout == quiet.stderr == ""


@pytest.mark.parametrize("wer, low, high, shown", [
    (0.007004, 0.00695, 0.00706, "7.004e-03 [6.950e-03, 7.060e-03] 99.30% [99.29, 99.31]"),
    (0.00014, 0.000131, 0.000149, "99.986% [99.985, 99.987]"),
    (1e-6, 2.5e-8, 5.57e-6, "99.999900% [99.999443, 99.999998]"),
    (1.1e-9, 2.6e-11, 5.6e-9, "> 99.9999994%"),
    (1e-15, 2e-16, 5e-15, "> 99.9999999%"),
    (0, 0, 3.689e-6, "< 3.689e-06 > 99.99963%"),
    (0.99998, 0.999928, 0.999998, "0.002% [0.000, 0.008]"),
])
def test_the_success_percentage_never_hides_errors(fecsim, wer, low, high, shown):
    fecsim.run()
    with fecsim.open("r+") as file:
        for name, value in {"wer": wer, "wer_lo": low, "wer_hi": high}.items():
            file["curves/000"][name][0] = value
        del file["curves/000/wer_exact"]
    table = " ".join(fecsim("show", "e.h5").stdout.split())
    assert shown in table and "100." not in table


def test_csv_and_json_hold_the_exact_values_of_the_file(fecsim):
    fecsim.run(codes=[HAMMING, {"type": "golay"}], channels=[bsc([1e-12, 0.1])])
    rows = list(csv.DictReader(io.StringIO(fecsim("show", "e.h5", "--csv").stdout)))
    shown = json.loads(fecsim("show", "e.h5", "--json").stdout)
    assert [row["n"] for row in rows[:2]] == ["7", "7"] and shown["curves"][0]["code"]["type"] == "hamming"
    with fecsim.open() as file:
        for index, curve in enumerate(file["curves"].values()):
            for name in set(curve) - {"state", "stop_reason", "limits"}:
                assert [float(row[name]) for row in rows if row["curve"] == str(index)] == curve[name][:].tolist()
                assert shown["curves"][index][name] == curve[name][:].tolist()
            limits = {name: each[:].tolist() for name, each in curve["limits"].items()}
            assert shown["curves"][index]["limits"] == limits


def test_show_copes_with_absent_added_unknown_and_huge_values(fecsim):
    fecsim.run("--seed", str(2**53 + 1))
    with fecsim.open("r+") as file:
        curve = file["curves/000"]
        for name in ("words", "word_errors", "ber", "wer_lo", "wer_exact", "stop_reason", "limits"):
            del curve[name]
        curve["limits/rcu"] = [0.25]
        curve["ser"][0] = numpy.nan
        curve["trials"][0] = 2**53
        curve["bits"][0] = 2**53 + 1
    assert fecsim("show", "e.h5").stdout.splitlines()[1].split() == ["p", "wer", "success"]
    (row,) = csv.DictReader(io.StringIO(fecsim("show", "e.h5", "--csv").stdout))
    assert (row["limits/rcu"], row["ser"], row["bits"]) == ("0.25", "", str(2**53 + 1))
    shown = json.loads(fecsim("show", "e.h5", "--json").stdout)
    (curve,) = shown["curves"]
    assert (curve["limits"], curve["ser"], curve["trials"]) == ({"rcu": [0.25]}, [None], [2**53])
    assert curve["bits"] == [shown["seed"]] == [str(2**53 + 1)]


def relabel(fecsim, label):
    fecsim.run()
    with fecsim.open("r+") as file:
        file["curves/000"].attrs["label"] = label


@pytest.mark.parametrize("label, cell", [
    *((start + "1+1", "'" + start + "1+1") for start in "=+-@\t\r"), ('a, "b"\nç', 'a, "b"\nç')])
def test_a_label_stays_text_in_a_spreadsheet(fecsim, label, cell):
    relabel(fecsim, label)
    with open(fecsim.folder / "e.csv", "w+", newline="", encoding="utf-8") as output:
        fecsim("show", "e.h5", "--csv", stdout=output)
        output.seek(0)
        assert [row["label"] for row in csv.DictReader(output)] == [cell]


def test_control_characters_from_a_file_are_never_printed_raw(fecsim):
    label = "a\x1b[2J\x07\x7f\x9b\u202eb"
    relabel(fecsim, label)
    outputs = [fecsim("show", "e.h5", *form).stdout for form in ([], ["--csv"], ["--json"])]
    outputs.append(fecsim.run(channels=[{"type": "bec", "p": 0.3}], status=2).stderr)
    assert all(output.replace("\n", "").isprintable() for output in outputs)
    assert "a\\x1b[2J" in outputs[0] and json.loads(outputs[2])["curves"][0]["label"] == label


@pytest.mark.parametrize("columns", [30, 100])
def test_progress_on_a_terminal_fits_its_width(fecsim, columns):
    reader, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    fecsim.write(codes=[{**HAMMING, "label": "long " * 30}], stop={"max_seconds": 30})
    fecsim.start("run", "e.json", "--threads", "1", stderr=terminal, env={**os.environ, "TERM": "xterm"})
    os.close(terminal)
    drawn = b""
    while drawn.count(b"\x1b[K") < 3:
        drawn += os.read(reader, 4096)
    os.close(reader)
    lines = re.findall("\r(.*?)\x1b\\[K", drawn.decode())
    assert {len(line) for line in lines} == {columns - 3}
    assert columns < 100 or re.match(r"point 1/1  p = 0.05  \d+ errors  \S+ words/s  \d+ s left  long", lines[-1])


def test_output_that_cannot_be_written_gives_status_1(fecsim):
    fecsim.run()
    with open("/dev/full", "w") as full:
        assert "standard output" in fecsim("show", "e.h5", stdout=full, status=1).stderr
