import numpy as np
import pytest

import fecsim
from fecsim.command import main
from sample_files import curve, write_results

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

LIMITS = {"limits/gilbert": [0.1, 0.2, 0.3], "limits/hamming": [1e-3, 2e-3, 3e-3], "limits/lp": [1e-3, 2e-3, 3e-3],
          "limits/shannon_ber": [0, 0.01, 0.02], "ber": [0.1, 0.2, 0.3]}


@pytest.fixture
def draw(tmp_path):
    def draw(*curves, alphabets=(2,), **options):
        return fecsim.plot(write_results(tmp_path / "a.h5", *curves, alphabets=alphabets), **options)
    return draw


def legend_titles(axes):
    return [text.get_text().split(":")[0] for text in axes.get_legend().get_texts()]


def names(axes):
    return [text for text in axes.texts if text.get_text()]


def marked(axes, marker):
    return [point for line in axes.lines if line.get_marker() == marker for point in line.get_xydata().tolist()]


def test_the_line_is_exact_and_the_markers_are_measured(draw):
    axes, = draw(curve(datasets={"wer_exact": [0.003, 0.009, 0.04], **LIMITS}), curve("b")).axes
    line, markers = axes.lines[:2]
    assert line.get_ydata().tolist() == [0.003, 0.009, 0.04] and not any(line.get_markevery())
    assert markers.get_ydata().tolist() == [0.002, 0.008, 0.03] and markers.get_linestyle() == "None"
    assert legend_titles(axes) == ["Hamming(7,4)", "b (measured only)"]
    assert axes.figure.texts[0].get_text().replace("\n", " ").startswith(
        "Markers: simulated. Curves: through exact rates; those marked (measured only) join their markers.")


def test_an_exact_curve_has_no_intervals_and_reaches_1e_300(draw):
    wer = [1e-300, 1e-100, 0.5]
    axes, = draw(curve(wer=wer, method="exact", datasets={"wer_lo": wer, "wer_hi": wer})).axes
    assert not axes.collections and 0 < axes.get_ylim()[0] < 1e-300
    assert axes.figure.texts[0].get_text() == "Exact rates."


def test_limits_are_drawn_once_a_code_and_merged_where_they_coincide(draw):
    twins = [curve(name, code_label="h", datasets=LIMITS, d_hamming=3, d_lp=3, shannon_limit=0.09) for name in "ab"]
    axes, = draw(*twins, curve("c", n=8, datasets={"limits/rcu": [0.1, 0.2, 0.3]}), limits="all").axes
    assert {*legend_titles(axes)[3:], *(text.get_text() for text in names(axes))} == {
        "Gilbert bound (7,4)", "Hamming = LP bound (7,4), d = 3", "RCU (8,4)", "Shannon limit (p = 0.09)"}
    assert "bounded-distance" in axes.figure.texts[0].get_text() and axes.get_xlim()[1] > 0.09


def test_shannon_on_bit_errors_adds_the_floor(draw):
    axes, = draw(curve(datasets=LIMITS, shannon_limit=0.015), rate="ber", limits=["shannon"]).axes
    np.testing.assert_array_equal(axes.lines[-1].get_xydata(),
                                  [(0.01, np.nan), (0.015, axes.get_ylim()[0]), (0.02, 0.01), (0.04, 0.02)])


@pytest.mark.parametrize("keys, chosen", [(0, [0]), ("2,0", [0, 2]), ("h [7,4], ml", [1]), ("h [7,4]", [0, 1]),
                                          ("h [7,4], ml,g", [1, 2]), (["g", 0], [0, 2])])
def test_curves_are_chosen_by_number_label_or_code(draw, keys, chosen):
    labels = ["h [7,4], bounded", "h [7,4], ml", "g"]
    axes, = draw(*(curve(label, decoder=label.split(", ")[-1]) for label in labels), curves=keys).axes
    code = axes.get_title("left").removesuffix("BSC")
    assert [code + title for title in legend_titles(axes)] == [labels[number] for number in chosen]


def test_codes_are_judged_by_the_exact_rate_or_else_the_interval(draw):
    axes, = draw(curve("meets", n=10, wer=[4e-4] * 3), curve("undecided", n=20, wer=[9e-4] * 3),
                 curve("exact", n=30, wer=[9e-4] * 3, datasets={"wer_exact": [1.1e-3] * 3}),
                 curve("bytes", q=256, n=255, wer=[0.1, np.nan, 0.1]), kind="length", at=0.02).axes
    assert [[n for n, _ in marked(axes, marker)] for marker in "oDXs"] == [[10], [20], [30], [2040]]
    assert axes.get_title("left") == "BSC, p = 0.02, target WER 0.001"


def test_the_default_p_splits_the_codes(draw):
    axes, = draw(curve("a", wer=[1e-5, 1e-4, 0.1]), curve("b", wer=[1e-4, 0.1, 0.2]), kind="length").axes
    assert "p = 0.02," in axes.get_title("left") and names(axes)[0].get_text() == "a: meets\nb: misses"


@pytest.mark.parametrize("arguments, message", [
    ("--limits gilbret", "no limit is called 'gilbret'; choose from gilbert"),
    ("--limits lp,rcu", "no curve has the limit rcu; choose from gilbert, hamming, lp"),
    ("--limits rcu --rate ber", "rcu is not on ber"),
    ("--curves 1", "the curves are 0: hamming [7,4]"),
    ("--target 0.1", "target is for the kind length"),
    ("--kind length", "found burst"),
    ("--kind length --target 0", "the target is 0"),
    ("--kind length --at nan", "p = nan"),
])
def test_what_cannot_be_drawn_is_refused_in_a_line(tmp_path, capsys, arguments, message):
    path = write_results(tmp_path / "a.h5", curve(datasets=LIMITS, channel_type="burst"))
    assert main(["plot", str(path), *arguments.split()]) == 2
    line, = capsys.readouterr().err.splitlines()
    assert message in line
