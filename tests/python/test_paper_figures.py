"""Figures as a paper needs them: names, sizes, other axes, published curves and capacity."""
import itertools
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import fecsim
from fecsim.command import main
from fecsim.plots.published import read_published
from fecsim.simulator import worked_out
from sample_files import curve, write_results

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

P = [0.001, 0.003, 0.01, 0.03]


def legend_texts(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def exact(*codes, channel=None):
    return fecsim.run({"codes": list(codes), "channels": [channel or {"type": "bsc", "p": P}], "method": "exact"})


@pytest.fixture
def sample(tmp_path):
    return write_results(tmp_path / "a.h5", curve("a $x^2$ 5%"), curve(r"\input{b}", wer=(1e-4, 1e-3, 0)))


def test_names_are_the_fields_but_a_users_label_stays(program):
    axes, = fecsim.plot(exact({"type": "bch", "n": 63, "t": 2}, {"type": "reed_solomon", "q": 16, "n": 15, "k": 11},
                              {"type": "golay", "decoder": "ml"}, {"type": "hamming", "r": 3, "label": "bch, t=1"},
                              channel={"type": "awgn", "ebn0_db": [4, 6], "bits": 1})).axes
    assert legend_texts(axes) == ["BCH(63,51)", "RS(15,11)", "Golay(23,12), ML", "bch, t=1"]
    assert axes.get_title("left") == "AWGN, BPSK" and axes.get_xlabel() == r"$E_\mathrm{b}/N_0$ (dB)"


def test_a_parameter_is_the_axis_with_a_line_for_each_setting_of_the_others(program):
    results = exact({"type": "bch", "n": [63, 127], "t": [1, 2, 3]})
    axes, = fecsim.plot(results, x="t", at=0.01).axes
    assert legend_texts(axes) == ["BCH, n = 63", "BCH, n = 127"] and axes.get_title("left") == "BSC, p = 0.01"
    for line, n in zip(axes.lines[::2], (63, 127)):
        np.testing.assert_allclose(line.get_xydata(), [(t, stats.binom.sf(t, n, 0.01)) for t in (1, 2, 3)], rtol=1e-9)
    assert len(legend_texts(fecsim.plot(results, x="code.t").axes[0])) == 2 * len(P)
    with pytest.raises(fecsim.ResultsError, match="the points are 0.001, 0.003"):
        fecsim.plot(results, x="t", at=0.5)
    with pytest.raises(fecsim.ResultsError, match="code.t"):
        fecsim.plot(results, x="depth")


def test_an_axis_that_follows_from_the_swept_parameter_joins_its_points(program):
    axes, = fecsim.plot(exact({"type": "hamming", "r": [3, 4, 5]}), x="n", at=0.01).axes
    assert legend_texts(axes) == ["Hamming"] and axes.lines[0].get_xdata().tolist() == [7, 15, 31]


def test_codes_with_many_limits_get_a_panel_each(program):
    panels = fecsim.plot(exact({"type": "bch", "n": 63, "t": [2, 3, 4]}), limits="all").axes
    assert [legend_texts(axes)[0] for axes in panels] == ["BCH(63,51)", "BCH(63,45)", "BCH(63,39)"]
    assert max(len(text) for axes in panels for text in legend_texts(axes)) < 50


@pytest.mark.parametrize("legend", ["auto", "below", "right", "lower right", "none"])
def test_a_figure_has_the_width_asked_for_and_nothing_leaves_it(sample, legend):
    figure = fecsim.plot(sample, width=3.5, legend=legend, xlim=(0.005, 0.1), ylim=(1e-8, 1), title="A title " * 9)
    axes, = figure.axes
    assert figure.get_figwidth() == 3.5 and (axes.get_xlim(), axes.get_ylim()) == ((0.005, 0.1), (1e-8, 1))
    boxes = [artist.get_tightbbox(figure.canvas.get_renderer()) for artist in (axes, *figure.texts)]
    assert all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    assert (axes.get_legend() is None) == (legend == "none") and axes.xaxis.label.get_fontsize() >= 8


def test_mathematics_is_set_only_on_request(sample, tmp_path):
    assert [fecsim.plot(sample, math=math).axes[0].get_legend().get_texts()[0].get_parse_math()
            for math in (False, True)] == [False, True]
    with pytest.raises(ValueError, match="as mathematics"):
        fecsim.plot(sample, math=True, title=r"$\nope$")


def test_the_users_own_axes_are_drawn_on_and_not_moved(sample):
    figure = Figure()
    left, right = figure.subplots(1, 2)
    place = right.get_position().bounds
    assert fecsim.plot(sample, ax=right) is figure
    assert right.lines and not left.lines and right.get_position().bounds == place and not figure.texts


@pytest.mark.parametrize("options", [[], ["--math"]])
def test_pgfplots_with_any_characters_compiles(tmp_path, options):
    text = "α Ω Α ά 10⁻³ x₁ −1 ≤ é ą ß þ 😀 $β_1^γ é$"
    path = write_results(tmp_path / "a.h5", curve(text), curve("b"))
    assert main(["plot", str(path), "-o", str(tmp_path / "f.tex"), "--title", text, *options]) == 0
    code = (tmp_path / "f.tex").read_text()
    assert r"\fecsimsymbol{alpha}" in code and r"\textsuperscript{3}" in code and "[U+1F600]" in code
    if not shutil.which("pdflatex") or subprocess.run(["kpsewhich", "pgfplots.sty"]).returncode != 0:
        pytest.skip("pdflatex or pgfplots is not installed")
    (tmp_path / "paper.tex").write_text(r"\documentclass{article}\usepackage{pgfplots}\pgfplotsset{compat=1.16}"
                                        r"\begin{document}\input{f}\end{document}")
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout


def test_pgfplots_has_the_data_and_keeps_text_as_text(sample, tmp_path, capsys):
    assert main(["plot", str(sample), "-o", str(tmp_path / "f.tex")]) == 0
    code = (tmp_path / "f.tex").read_text()
    assert "(0.01,0.002) (0.02,0.008) (0.04,0.03)" in code and "ymode=log" in code
    assert r"{a \$x\textasciicircum{}2\$ 5\%}" in code and r"\input" not in code
    assert main(["plot", str(sample), "-o", str(tmp_path / "f.tex"), "--math"]) == 0
    assert r"{a $x^2$ 5\%}" in (tmp_path / "f.tex").read_text()
    assert main(["plot", str(sample), "-o", str(tmp_path / "f.eps")]) == 0
    assert (tmp_path / "f.eps").read_bytes().startswith(b"%!PS") and "warning" not in capsys.readouterr().err


AFF3CT = """[metadata]
title=Their curve
# ---------------------||---------------------------||----------
#     Es/N0 |    Eb/N0 ||      FRA |      BER |  FER ||  SIM_THR
      -1.00 |     2.00 ||      100 | 1.00e-03 | 0.25 ||   10.677
      -0.50 |     2.50 ||       10 | 2.00e-03 | 0.30 ||   10.677 *
      -0.50 |     2.50 ||     1000 | 1.00e-04 | 0.01 ||   10.677
"""


@pytest.mark.parametrize("text, encoding", [
    (AFF3CT, "utf-8"), ("2,0.25\n2.5,1e-2\n", "utf-8"), ("# EbN0 BER FER\n2.5 0.1 0.01\n2 0.1 0.25\n3 0 0\n", "utf-8"),
    ('Figure 3\r\n"Eb/N0 (dB)";BLER\r\n2,0;0,25\r\n2,5;1,0E-02\r\n;\r\n', "utf-8-sig"),
    ("snr\twer\n2\t0.25\n2.5\t0.01\n", "utf-16"), ("label,ebn0_db,wer\nx,2,0.25\nx,2.5,0.01\nx,3,\n", "utf-8"),
    ("Eb/N0 (dB)  BER  FER\n2 0.1 0.25\n2.5 0.1 0.01\n", "utf-8"), (",snr,fer\n0,2,0.25\n1,2.5,0.01\n", "utf-8"),
    (",0,1\n0,2,0.25\n1,2.5,0.01\n", "utf-8"), ("Frame error rate   Eb/N0 in dB\n0.25 2\n0.01 2.5\n", "utf-8"),
    ("FER against Eb/N0 for the Golay code\n2 0.25\n2.5 0.01\n", "utf-8"),
    ('code,EbN0,FER\nGolay,2,0.25\nGolay,2.5,0.01\n', "utf-8"),
    ('label,ebn0_db,wer_lo,wer\n"a [7,4], #2",2,0.2,0.25\n"a [7,4], #2",2.5,0,0.01\n', "utf-8"),
    ("EbNo [dB] |  BER | BLER | status\n-----------\n 2.0 | 0.1 | 0.5 | iter: 1/9\r 2.0 | 0.1 | 0.25 |reached target\n"
     " 2.5 | 0.1 | 0.01 |reached max iter\n", "utf-8"),
    (AFF3CT.replace(" *\n", "\r") + "  0 | 3.00 || 1 | 0.1 | 0.9 || 1\r", "utf-8"), (AFF3CT.replace(" *", ""), "utf-8"),
    (AFF3CT.replace(" *\n", "\x1b[1m *\x1b[0m\n").replace("\n", "\r\n"), "utf-16"),
    ("   EbN0   FER\n0   2.0  0.25\n1   2.5  0.01\n", "utf-8"), ("k,SNR,BLER\n8,2,0.25\n8,2.5,0.01\n", "utf-8"),
    ("| EbN0 | FER |\n|-|-|\n| 2 | 0.25 |\n| 2.5 | 0.01 |\n| 3 | - |\n", "utf-8"),
    ("# Eb/N0 || FRA | FER || ET/RT\n 2 || 9 | 0.25 || 00h00'01  \n 2.5 || 9 | 0.01 || 00h00'02 x\n", "utf-8"),
    ("Using one GPU\nEbNo [dB] | BLER | runtime [s] | status\n---------\n 2.0 | 0.25 | 0.5 |reached target\n"
     " 2.5 | 0.01 | 0.5 |reached max iter\n\nSimulation stopped as no error occurred @ EbNo = 3.0 dB.\n", "utf-8"),
])
def test_a_published_curve_is_read_as_people_save_it(tmp_path, text, encoding):
    (tmp_path / "c.txt").write_bytes(text.encode(encoding))
    published, = read_published(tmp_path / "c.txt")
    assert np.array(published.points("ebn0_db", "wer")).tolist() == [[2, 2.5], [0.25, 0.01]]


@pytest.mark.parametrize("text, cause", [
    (AFF3CT, "the figure shows wer against p"), ("p,ber\n0.1,0.1\n", "it has"), ("1,0.1,0.2\n", "which column"),
    ("0.1,0.2\n0.2,x\n", "line 2"), ("0.1,25\n", "no rate"), ("0.1,0.2\n0.1,0.2,3\n", "line 2"), ("", "no rows"),
    ("Es/N0 (dB)  BER\n0.1 0.01\n0.2 0.001\n", "it has ber, esn0_db"), ("BER of my code\n0.1 0.2\n", "it has ber"),
    ("p,FER (%)\n0.1,0.5\n", "another unit"), ("p,FER coded,FER uncoded\n0.1,0.2,0.3\n", "keep one"),
    ("0,1\n0.1,0.2\n", "number the columns"), ("p BER FER\n0.1 0.2\n", "a name for each"),
    ("Es/N\u2080,FER\n0.1,0.2\n", "it has esn0_db"), ("$E_\\mathrm{s}/N_0$ (dB),FER\n0.1,0.2\n", "it has esn0_db"),
    ("Bit error rate vs p\n0.1 0.2\n", "it has ber"), ("FER results\n0.1 0.2\n", "could be a title"),
    ("p,FER,FER\n0.1,0.2,0.3\n", "two columns"), ("p,FER\nprobability,%\n0.1,0.5\n", "another unit"),
    ("| list | p | FER |\n| 1 | 0.1 | 0.2 |\n| 8 | 0.1 | 0.02 |\n", "a point at 0.1 already"),
    ("label,x_name,x,wer\na,ebn0_db,0.1,0.2\n", "it has ebn0_db"),
])
def test_a_published_curve_that_does_not_fit_is_refused(sample, tmp_path, text, cause):
    (tmp_path / "c.txt").write_text(text)
    with pytest.raises(fecsim.ResultsError, match=cause):
        fecsim.plot(sample, overlay=tmp_path / "c.txt")


def test_a_published_curve_may_be_an_array_and_keeps_its_label(tmp_path):
    np.save(tmp_path / "c.npy", [[2, 0.25], [2.5, 0.01]])
    assert np.array(read_published(tmp_path / "c.npy")[0].points("p", "ber")).tolist() == [[2, 2.5], [0.25, 0.01]]
    (tmp_path / "c.csv").write_text('label,p,ber\n"5"" disk, 100% (it\'s #1)",0.1,0.2\nb,0.1,0.3\n')
    assert [curve.label for curve in read_published(tmp_path / "c.csv")] == ['5" disk, 100% (it\'s #1)', "b"]


def test_a_published_curve_is_drawn_under_its_files_name(sample, tmp_path):
    (tmp_path / "theirs.csv").write_text("p,FER\n0.02,1e-7\n0.5,0.5\n")
    axes, = fecsim.plot(sample, overlay=tmp_path / "theirs.csv").axes
    assert legend_texts(axes)[-1] == "theirs" and axes.get_ylim()[0] < 1e-7
    assert axes.lines[-1].get_xydata().tolist() == [[0.02, 1e-7], [0.5, 0.5]]


def test_codes_stand_under_capacity_where_they_meet_the_target(program):
    results = exact({"type": "golay"}, {"type": "hamming", "r": 8},
                    channel={"type": "bsc", "p": {"from": 0.005, "to": 0.1, "count": 30, "scale": "log"}})
    figure = fecsim.plot(results, kind="capacity", target=1e-3)
    capacity, codes = figure.axes[0].lines
    (p, rate), = codes.get_xydata()
    assert stats.binom.sf(3, 23, p) == pytest.approx(1e-3, rel=0.01) and rate == pytest.approx(12 / 23)
    assert np.interp(0.11, *capacity.get_xydata().T) == pytest.approx(0.5, abs=1e-3)
    assert "Hamming(255,247)" in figure.texts[0].get_text()
    for decisions, ebn0_db in (("soft", 0.187), ("hard", 1.772)):
        assert worked_out("capacities", decisions, 2, 10**(ebn0_db / 10) / 2) == pytest.approx([0.5], abs=1e-4)


def test_a_crossing_beside_a_point_without_errors_is_only_bracketed(program, tmp_path):
    curves = [curve(name, wer=(1e-4, middle, 1e-2), rate_per_use=0.5) for name, middle in (("a", 1e-3), ("gap", 0))]
    figure = fecsim.plot(write_results(tmp_path / "a.h5", *curves), kind="capacity", target=1e-3)
    assert figure.axes[0].lines[-1].get_xydata().tolist() == [[0.04, 0.5], [0.02, 0.5]]
    assert figure.texts[0].get_text().replace("\n", " ").endswith("too few errors to say where.")


def test_what_a_file_holds_is_drawn_without_a_simulator(sample, tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("FECSIM", raising=False)
    monkeypatch.setattr("fecsim.simulator.PACKAGE", tmp_path / "scripts" / "fecsim")
    monkeypatch.setitem(sys.modules, "tqdm", None)
    assert main(["plot", str(sample)]) == 0
    assert main(["plot", str(sample), "--kind", "length"]) == 1 and "simulator" in capsys.readouterr().err


def test_curves_that_are_not_chosen_are_not_read(sample):
    with h5py.File(sample, "r+") as file:
        del file["curves/000/x"]
    for key in (1, r"\input{b}"):
        assert legend_texts(fecsim.plot(sample, curves=key).axes[0]) == [r"\input{b}"]
