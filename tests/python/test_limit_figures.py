"""Error rates among their limits: smooth and true lines, their names, and what is left out."""
import numpy as np
import pytest
from scipy import stats

import fecsim
from fecsim.command import main
from fecsim.plots.error_rates import ARROW
from fecsim.plots.naming import spread
from sample_files import curve, write_results

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

FIVE = "shannon,gilbert,hamming,plotkin,elias"


def exact(*codes, p=(0.02, 0.05, 0.2)):
    return fecsim.run({"codes": list(codes), "channels": [{"type": "bsc", "p": list(p)}], "method": "exact"})


def line_of(axes, name):
    line, = (line for line in axes.lines if line.get_label() == f"_{name}")
    return line.get_xydata()[np.isfinite(line.get_ydata())].T


def legend_texts(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def entropy(p):
    return stats.bernoulli.entropy(p) / np.log(2)


@pytest.fixture
def draw(tmp_path):
    return lambda *curves, **options: fecsim.plot(write_results(tmp_path / "a.h5", *curves), **options)


def test_limits_and_exact_rates_are_true_between_the_points_and_stored_without_a_simulator(program, monkeypatch):
    results = exact({"type": "bch", "n": 63, "t": 5})
    axes, = fecsim.plot(results, limits="gilbert").axes
    for (p, rate), t in ((line_of(axes, "gilbert"), (results[0].d_gilbert - 1) // 2), (axes.lines[0].get_data(), 5)):
        assert len(p) > 40
        np.testing.assert_allclose(rate, stats.binom.sf(t, 63, p), rtol=1e-9)
    monkeypatch.setenv("FECSIM", "./none")
    assert line_of(fecsim.plot(results, limits="gilbert").axes[0], "gilbert")[0].tolist() == [0.02, 0.05, 0.2]


def test_a_limit_that_the_simulator_works_out_otherwise_is_drawn_as_stored(program):
    results = exact({"type": "golay"})
    results[0]["limits/rcu"][1] /= 2
    assert line_of(fecsim.plot(results, limits="rcu").axes[0], "rcu")[1].tolist() == results[0]["limits/rcu"].tolist()


def test_shannons_floor_is_whole_and_each_name_is_nearest_its_own_line(program):
    results = exact({"type": "bch", "n": 255, "k": 131}, p=(0.02, 0.05, 0.1))
    axes, = fecsim.plot(results, rate="ber", limits=FIVE, width=3.5).axes
    p, floor = line_of(axes, "shannon")
    assert floor[0] <= axes.get_ylim()[0] and floor[-1] > 0.01 and entropy(p[0]) == pytest.approx(124 / 255)
    np.testing.assert_allclose(1 - entropy(floor[1:]), (1 - entropy(p[1:])) * 255 / 131, rtol=1e-6)
    assert legend_texts(axes) == ["BCH(255,131)"] and len(axes.texts) == 5
    for text in axes.texts:
        centre = text.get_window_extent().get_points().mean(0)
        gaps = {name: np.hypot(*(spread(axes.transData.transform(line_of(axes, name).T)) - centre).T).min()
                for name in FIVE.split(",")}
        assert text.get_text().lower().startswith(min(gaps, key=gaps.get))


@pytest.mark.parametrize("wer, names", [(0.2, {"Converse (256,128)"}),
                                        (0.008, {"Converse (256,128)", "Converse (264,128)"})])
def test_codes_of_nearly_one_size_share_limits_unless_one_would_seem_to_beat_them(draw, wer, names):
    axes, = draw(*(curve(str(n), wer=[rate] * 3, n=n, k=k, datasets={"limits/converse": [limit] * 3})
                   for n, k, rate, limit in ((255, 131, 0.1, 0.03), (256, 128, 0.3, 0.02), (264, 128, wer, 0.004))),
                 limits="converse").axes
    assert {*legend_texts(axes)[3:], *(text.get_text() for text in axes.texts)} == names


@pytest.mark.parametrize("attributes, rate, high, shown", [
    ({}, "wer", [1e-5, 1e-3, 1e-4], [1, 4]),
    ({"x_name": "ebn0_db"}, "wer", [1e-4, 1e-3, 1e-5], [1, 4]),
    ({}, "uer", [1e-3, 1e-3, 1e-4], [1, 2, 4]),
    ({}, "ber", [0.011, 0.019, 0.041], [2]),
    ({"channel_type": "qsc", "channel": '{"type": "qsc"}', "code": '{"type": "golay"}'}, "ber", [0.011, 0.019, 1], [2]),
])
def test_an_upper_limit_that_says_nothing_is_left_out(program, draw, attributes, rate, high, shown):
    axes, = draw(curve(datasets={rate: [0.0] * 3, f"{rate}_hi": high}, **attributes), rate=rate).axes
    arrows, = (line for line in axes.lines if line.get_marker() is ARROW)
    assert (100 * arrows.get_xdata()).tolist() == shown


def test_bars_and_limits_do_not_stretch_the_axis(draw):
    axes, = draw(curve(datasets={"wer_lo": [1e-9] * 3, "wer_hi": [1.0] * 3, "limits/converse": [1e-20] * 3}),
                 limits="converse").axes
    assert 5e-4 < axes.get_ylim()[0] and axes.get_ylim()[1] < 0.2
    assert legend_texts(axes)[-1] == "Converse (7,4): below the axis"


def test_a_code_made_from_another_has_a_short_name(program):
    extended = {"type": "extend", "code": "hamming:r=7"}
    axes, = fecsim.plot(exact(extended, {"type": "shorten", "count": 56, "code": extended},
                              {"type": "extend", "code": "bch:n=15,t=2"})).axes
    assert legend_texts(axes) == ["eHamming(128,120)", "Shortened eHamming(72,64)", "eBCH(16,7)"]


def test_no_title_names_a_modulation_that_only_some_curves_have(tmp_path):
    axes, = fecsim.plot(*(write_results(tmp_path / f"{name}.h5", curve(
        "a", channel_type="awgn", channel=f'{{"type": "awgn", "modulation": "{name}"}}'))
        for name in ("bpsk", "16qam"))).axes
    assert axes.get_title("left") == "a, AWGN" and legend_texts(axes) == ["BPSK", "16-QAM"]


def test_marks_and_names_reach_pgfplots(tmp_path, capsys):
    path = write_results(tmp_path / "a.h5", curve("a", datasets={"wer_exact": [0.002, 0.00704, 0.03]}), curve("b"))
    command = ["plot", str(path), "-o", str(tmp_path / "f.tex")]
    assert main([*command, "--mark", "0", "0.02", "--rename", "b", "Mine", "--xlabel", "Noise", "--ylabel", "50%",
                 "--no-heading", "--no-footnote"]) == 0
    code = (tmp_path / "f.tex").read_text()
    assert all(text in code for text in (r"99.3\% of words", "{Mine (", "xlabel={Noise}", r"ylabel={50\%}", "title={}"))
    assert "Bars" not in code
    for options, cause in (("--mark a 0.5", "0.01, 0.02, 0.04"), ("--mark a b", "a number"), ("--rename c d", "1: b")):
        assert main([*command, *options.split()]) == 2 and cause in capsys.readouterr().err
