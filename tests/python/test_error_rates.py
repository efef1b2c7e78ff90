import io
import itertools
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import fecsim
from fecsim.plots.error_rates import ARROW
from fecsim.plots.panels import sort_into_panels
from fecsim.plots.scales import scale_sweep_axis
from fecsim.plots.style import nth_look
from sample_files import curve, write_results

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.fixture
def draw(tmp_path):
    return lambda *curves, **options: fecsim.plot(write_results(tmp_path / "a.h5", *curves), **options)


def legend_texts(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def footnote(axes):
    return axes.figure.texts[-1].get_text().replace("\n", " ")


def test_points_are_drawn_in_order_with_intervals_and_errorless_ones_as_limits(draw):
    axes, = draw(curve(x=(0.4, 0.1, 0.3, 0.5, 0.2), wer=(0.04, 0.01, np.nan, 0.05, 0))).axes
    assert axes.get_yscale() == "log" and axes.get_ylim()[0] < 1e-6
    np.testing.assert_array_equal(axes.lines[0].get_xydata(), [(0.1, 0.01), (0.2, np.nan), (0.4, 0.04), (0.5, 0.05)])
    np.testing.assert_allclose(axes.collections[0].get_segments()[0], [(0.1, 0.005), (0.1, 0.02)])
    arrows, = (line for line in axes.lines if line.get_marker() is ARROW)
    assert arrows.get_xydata().tolist() == [[0.2, 1e-6]]
    assert legend_texts(axes) == ["Hamming(7,4)"]
    assert footnote(axes) == "Bars: 95% intervals. Arrows: 95% upper limits, where too few errors were seen."


def test_an_exact_zero_is_marked_on_the_lower_edge(draw):
    exact = [0, 1e-320, 0.5]
    axes, = draw(curve(wer=exact, datasets={"wer_lo": exact, "wer_hi": exact})).axes
    assert axes.lines[-1].get_xdata().tolist() == [0.01] and axes.get_xlim()[0] < 0.01
    assert footnote(axes) == "On the lower edge: rate 0."


@pytest.mark.parametrize("x_name, x", [("p", 0.1), ("p", 0), ("", np.nan)])
def test_a_single_point_is_a_marker_inside_the_panel(draw, x_name, x):
    axes, = draw(curve(x=[x], wer=[1], x_name=x_name)).axes
    assert axes.lines[0].get_marker() == "o"
    assert axes.viewLim.fully_contains(*axes.lines[0].get_xydata()[0])


@pytest.mark.parametrize("name, x, scale", [
    ("p", [0.01, 0.1], "log"), ("mean_p", [1e-12, 1e-3], "log"), ("p_bad", [0.1, 0.5], "linear"),
    ("p", np.linspace(0, 1, 101), "linear"), ("p", [0, 1e-12, 1e-6, 0.1], "symlog"),
    ("ebn0_db", [0.01, 0.1, 1], "linear"), ("length", [1, 10, 1000], "log"),
    ("length", [1, 2, 4, 8], "log"), ("length", [1, 2, 3, 50], "linear"), ("length", [0, 10, 1000], "linear"),
])
def test_only_a_wide_sweep_of_a_probability_or_a_count_is_logarithmic_and_no_x_is_lost(name, x, scale):
    axes = Figure().add_subplot()
    axes.plot(x, np.ones(len(x)))
    scale_sweep_axis(axes, name, np.array(x, float))
    assert axes.get_xscale() == scale
    assert axes.get_xlim()[0] < min(x) and max(x) < axes.get_xlim()[1]


def test_counts_have_whole_ticks(draw):
    axes, = draw(curve(x=(1, 2, 3), x_name="length")).axes
    assert all(tick == round(tick) for tick in axes.get_xticks())


def test_each_x_axis_has_a_panel_and_a_code_keeps_its_look(tmp_path):
    path = write_results(tmp_path / "a.h5", curve("a"), curve("b"), curve("b, again", code_label="b"),
                         curve("b, bec", code_label="b", channel_type="bec"), curve("a", x_name="length"))
    looks = [[series.look for series in panel.series] for panel in sort_into_panels([fecsim.load(path)])]
    a, b, again = looks[0]
    assert len({a, b, again}) == 3 and looks[1:] == [[b], [a]]


def test_seventy_curves_differ_in_colour_or_marker():
    assert len({(look.color, look.marker) for look in map(nth_look, range(70))}) == 70
    assert all(nth_look(i).linestyle != nth_look(i + 1).linestyle for i in range(70))


def test_file_names_are_added_only_to_labels_that_clash(tmp_path):
    (tmp_path / "old").mkdir()
    paths = [write_results(tmp_path / name, *map(curve, labels))
             for name, labels in [("a.h5", "xyw"), ("b.h5", "xz"), ("old/a.h5", "w")]]
    panel, = sort_into_panels([fecsim.load(path) for path in paths])
    assert [series.label for series in panel.series] == [
        "x (a.h5)", "y", f"w ({paths[0]})", "x (b.h5)", "z", f"w ({paths[2]})"]
    assert len({series.look for series in panel.series}) == 6


def test_differing_confidence_levels_are_named_by_curve(tmp_path):
    axes, = fecsim.plot(write_results(tmp_path / "a.h5", curve("a")),
                        write_results(tmp_path / "b.h5", curve("b"), confidence=0.999)).axes
    assert legend_texts(axes) == ["a (95%)", "b (99.9%)"] and footnote(axes) == "Bars: intervals."


def test_a_curve_without_the_rate_says_so(draw):
    axes, = draw(curve("a"), curve("b", datasets={"ber": [0.1, 0.2, 0.3]}), rate="ber").axes
    assert legend_texts(axes) == ["a (no data)", "b"]
    assert axes.lines[1].get_ydata().tolist() == [0.1, 0.2, 0.3] and axes.get_ylabel() == "Bit error rate"


def test_text_appears_as_typed(draw):
    label, channel, x_label, title = r"_a $\nope$ <b> \$", "$c^$", "$x_$", "$5 & $6"
    with matplotlib.rc_context({"text.usetex": True}):
        figure = draw(curve(label, channel_label=channel, x_label=x_label), title=title)
    stream = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(stream, format="svg")
    assert {label, channel, x_label, title} <= set(ElementTree.fromstring(stream.getvalue()).itertext())


def test_nothing_overlaps_or_leaves_the_figure(draw):
    others = [curve("W" * 150, channel_type=name) for name in ("bec", "z", "qsc")]
    figure = draw(*(curve(f"code {number}") for number in range(32)), *others, title="A long title " * 30)
    renderer = figure.canvas.get_renderer()
    boxes = [artist.get_tightbbox(renderer) for artist in (*figure.axes, *figure.texts)]
    assert len(boxes) == 6 and all(figure.bbox.count_contains(box.corners()) == 4 for box in boxes)
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    for axes in figure.axes:
        legend = axes.get_legend().get_window_extent(renderer)
        assert not any(legend.count_contains(axes.transData.transform(line.get_xydata())) for line in axes.lines)
