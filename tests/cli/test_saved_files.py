"""Files as NumPy, spreadsheets and Windows write them give the results of clean ones."""
import csv
import io
import json
import subprocess

import numpy as np
import pytest

from cli_support import BINARY, HAMMING, bsc

# Long enough for NumPy to wrap its rows.
TABLE = np.hstack([np.eye(3, dtype=int), np.random.default_rng(1).integers(0, 2, (3, 45))])
ROWS = ["".join(map(str, row)) for row in TABLE]


def saved(table, **options):
    stream = io.StringIO()
    np.savetxt(stream, table, **options)
    return stream.getvalue()


def sheet(table, **options):
    stream = io.StringIO()
    heading = [f"c{i}" for i in range(table.shape[1])]
    rows = [["Table 1, of 2024", "", ""], [], heading, *([*row, ""] for row in table.tolist()), ["", "", ""]]
    csv.writer(stream, **options).writerows(rows)
    return stream.getvalue()


SPELLINGS = {
    "savetxt": lambda table: saved(table, header="rows").encode(),
    "print": lambda table: str(table.astype(float)).encode(),
    "repr": lambda table: repr(table.astype(np.uint8)).replace("\n", "\r").encode(),
    "matlab": lambda table: ("G = [" + saved(table, fmt="%d", newline="; ...\n") + "];").encode(),
    "semicolons": lambda table: sheet(table, delimiter=";", quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "unicode text": lambda table: sheet(table, delimiter="\t").encode("utf-16"),
    "big-endian": lambda table: ("\ufeff" + sheet(table)).encode("utf-16-be"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_matrices_words_and_traces_are_read_as_they_were_meant(fecsim, spelling):
    (fecsim.folder / "t.txt").write_bytes(SPELLINGS[spelling](TABLE))
    assert fecsim("encode", "linear:generator=t.txt", "100", "010", "001").stdout.split() == ROWS

    with open(fecsim.folder / "t.txt", "rb") as words:
        done = subprocess.run([BINARY, "encode", "uncoded:k=48"], stdin=words, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()) == (0, ROWS)

    fecsim.run(channels=[{"type": "trace", "file": "t.txt"}], stop={"max_words": 1})
    with fecsim.open() as file:
        assert json.loads(file.attrs["experiment"])["channels"][0]["file"] == "".join(ROWS)


def test_an_experiment_is_read_as_it_was_meant(fecsim):
    fecsim.run(channels=[bsc([0.001, 0.5])])
    text = ('Hamming, 3 March\r\n{"seed": "7", "codes": [{"type": "hamming", "r": 3.0e+00,},],\r\n'
            '\t"channels": [{"type": "bsc", "p": [1.e-03, .5]}], "stop": {"max_words": "2e4"}}\r\n')
    (fecsim.folder / "saved.json").write_bytes(text.encode("utf-16"))
    fecsim("run", "saved.json")
    assert fecsim.counts("saved.h5") == fecsim.counts()


def test_no_line_of_a_word_list_is_skipped_or_doubted_in_silence(fecsim):
    assert "line 1: skipped as a title" in fecsim("encode", "uncoded:k=2", stdin="words\n01\n").stderr
    assert "line 2" in fecsim("encode", "uncoded:k=2", stdin="01\nwords\n", status=2).stderr
    assert "no rows" in fecsim("encode", "uncoded:k=2", stdin="words\n", status=2).stderr
    assert "index" in fecsim("encode", "uncoded:k=2", stdin="0,1,1\n", status=2).stderr
    assert "numbers the columns" in fecsim("encode", "uncoded:k=3,q=5", stdin="0,1,2\n").stderr
    assert "wrapped" in fecsim("encode", "uncoded:k=48", stdin=str(TABLE[0]), status=2).stderr
    assert "could be bits" in fecsim("decode", "uncoded:k=48", stdin=saved(TABLE), status=2).stderr


def test_a_label_like_a_formula_stays_text_in_every_csv(fecsim):
    labels = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", '=A1,"b";=A2']
    fecsim.run(codes=[{**HAMMING, "label": label} for label in labels], channels=[{**bsc([0.01, 0.1]), "label": "=B1"}])
    for options in [], ["--at", "0.01"]:
        rows = list(csv.DictReader(io.StringIO(fecsim("show", "e.h5", "--csv", *options).stdout)))
        assert {row["label"] for row in rows} == {"'" + label for label in labels}
        assert not [cell for row in rows for cell in row.values() if cell.lstrip().startswith(("=", "@"))]
