"""The figures of rate against distance, of Eb/N0 against length, and of noise against work."""

import itertools
import json
import math
from statistics import NormalDist

import numpy as np
import pytest

import fecsim
from fecsim.command import main
from fecsim.simulator import worked_out
from sample_files import curve, write_results

pytestmark = [pytest.mark.usefixtures("program"),
              pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")]

AWGN = {"channel_type": "awgn", "channel": json.dumps({"type": "awgn"}), "x_name": "ebn0_db"}


def draw(*curves, alphabets=(2,), experiment=None, **options):
    path = write_results("a.h5", *curves, alphabets=alphabets, experiment=json.dumps(experiment))
    return fecsim.plot(path, **options)


def legend(axes):
    return [" ".join(text.get_text().split()) for text in axes.get_legend().get_texts()]


def names(axes):
    return {text.get_text(): text for text in axes.texts if text.get_text()}


def markers(axes, hollow=False):
    return np.array([point for line in axes.lines if line.get_marker() not in ("None", "_")
                     and (line.get_markerfacecolor() == "white") == hollow for point in line.get_xydata()])


def line_called(axes, name):
    points, = (line.get_xydata() for line in axes.lines if line.get_gid() == name)
    return points[np.isfinite(points).all(1)].T


def test_a_sweep_is_one_family_at_its_textbook_places():
    axes, = fecsim.plot(codes=["hamming:r=[3,4,5]", {"type": "reed_muller", "r": [1, 2], "m": range(3, 6)}],
                        limits="gilbert,plotkin", width=3.5).axes
    hamming = [(3 / (2 ** r - 1), 1 - r / (2 ** r - 1)) for r in (3, 4, 5)]
    reed_muller = [(2 ** -r, sum(math.comb(m, i) for i in range(r + 1)) / 2 ** m) for r in (1, 2) for m in (3, 4, 5)]
    assert markers(axes) == pytest.approx(np.array(hamming + reed_muller))
    assert legend(axes) == ["Hamming, n = 7–31", "Reed-Muller, n = 8–32"] and set(names(axes)) == {"Gilbert", "Plotkin"}
    # The line breaks between the two orders.
    assert [np.isnan(line.get_xdata()).sum() for line in axes.lines if line.get_linewidth() > 1
            and line.get_linestyle() == "-"] == [0, 1]


def test_each_bound_has_its_name_on_it_and_keeps_its_values():
    axes, = fecsim.plot(q=4, width=3.5).axes
    assert set(names(axes)) == {"Gilbert", "Hamming", "Plotkin", "Elias", "Singleton", "MRRW"}
    delta, rate = line_called(axes, "plotkin")
    assert rate == pytest.approx(1 - 4 * delta / 3, abs=1e-9)
    for name, line in (("Plotkin", lambda delta: 1 - 4 * delta / 3), ("Singleton", lambda delta: 1 - delta)):
        x, y = names(axes)[name].xy
        assert y == pytest.approx(line(x))


def test_the_command_needs_no_file_and_passes_over_members_that_do_not_exist(tmp_path):
    with pytest.warns(UserWarning, match="passed over 2 of the 5 codes"):
        axes, = fecsim.plot(codes="bch:n=15,k=[5,6,7,8,11]").axes
    assert legend(fecsim.plot(codes="bch:n=[15,31],t=2", limits="gilbert").axes[0]) == ["BCH, t = 2"]
    assert markers(axes) * 15 == pytest.approx(np.array([(7, 5), (5, 7), (3, 11)]))
    assert legend(axes) == ["BCH(15,k)"]
    assert main(["plot", "--kind", "bounds", "--limits", "gilbert"]) == 0 and (tmp_path / "bounds.png").exists()


def test_a_lower_bound_on_the_distance_is_hollow_and_no_distance_is_listed():
    axes, = draw(curve("_$a$", d=3, designed_distance=2), curve("b", designed_distance=2), curve("c"),
                 kind="bounds").axes
    assert (markers(axes).tolist(), markers(axes, hollow=True).tolist()) == ([[3 / 7, 4 / 7]], [[2 / 7, 4 / 7]])
    assert "b" in names(axes) and not names(axes)["_$a$"].get_parse_math()
    assert legend(axes) == ["hollow: d may be more", "left out, distance unknown: c"]


def test_the_codes_of_a_file_form_families_and_lone_names_do_not_overlap():
    def bch(n, t):
        k = n - t * n.bit_length()
        return curve(f"bch [{n},{k}]", n=n, k=k, rate=k / n, d=2 * t + 1, code=json.dumps({"type": "bch", "t": t}))

    lone = [curve(f"code {d}", n=255, d=d, rate=1 - d / 64) for d in range(4, 40, 4)]
    axes, = draw(*(bch(n, t) for n in (63, 127) for t in (1, 2, 3)), bch(63, 1), *lone, kind="bounds").axes
    assert legend(axes) == ["BCH(63,k)", "BCH(127,k)"] and len(markers(axes)) == 6 + len(lone)
    boxes = [text.get_window_extent() for name, text in names(axes).items() if name.startswith("code")]
    assert len(boxes) == len(lone) and not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_a_file_of_bounds_alone_gives_a_panel_for_each_q():
    panels = draw(alphabets=(16, 2)).axes
    assert [axes.get_title("left") for axes in panels] == ["Binary codes", "Codes over 16 symbols"]
    assert fecsim.load("a.h5").bounds[2]["plotkin"][25] == 0.5


def test_the_soft_limits_agree_with_quadrature_and_with_sampling():
    n, k, target = 128, 64, 1e-2
    (converse, rcu, normal), = worked_out("least_ebn0", "soft", target, n, k)

    def llrs(ebn0_db, noise):
        mean = 4 * k / n * 10 ** (ebn0_db / 10)
        return mean + math.sqrt(2 * mean) * noise

    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    bits, weights = 1 - np.logaddexp(0, -llrs(normal, nodes)) / math.log(2), weights / weights.sum()
    capacity, spread = weights @ bits, math.sqrt(weights @ bits ** 2 - (weights @ bits) ** 2)
    assert n * capacity + math.sqrt(n) * spread * NormalDist().inv_cdf(target) + math.log2(n) / 2 == pytest.approx(
        k, abs=0.03)

    # RCU's chance that a random word is nearer, by a saddle point for each received word. 0.05 dB is 15% of the rate.
    sample = llrs(rcu, np.random.default_rng(1).standard_normal((40_000, n)))
    sample = sample[np.argsort(np.logaddexp(0, -sample).sum(1))[-4000:]]
    s = np.full((len(sample), 1), 0.7)
    for _ in range(6):
        share = 1 / (1 + np.exp(s * sample))
        variance = (share * (1 - share) * sample ** 2).sum(1, keepdims=True)
        s += (share * sample).sum(1, keepdims=True) / variance
    x = (s * np.sqrt(variance))[:, 0]
    nearer = np.exp(np.logaddexp(0, -s * sample).sum(1) + x ** 2 / 2) * [NormalDist().cdf(-each) for each in x]
    assert np.minimum(1, 2.0 ** (k - n) * nearer).sum() / 40_000 == pytest.approx(target, rel=0.25)
    assert rcu - 0.25 < converse < normal
    assert worked_out("shannon_ebn0", "soft", 0.5) == pytest.approx(0.187, abs=0.002)
    assert worked_out("shannon_ebn0", "hard", 0.5) == pytest.approx(1.772, abs=0.002)


def test_the_perfect_golay_code_meets_the_converse_of_hard_decisions():
    (converse, _, _), = worked_out("least_ebn0", "hard", 1e-3, 23, 12)
    p = NormalDist().cdf(-math.sqrt(2 * 12 / 23 * 10 ** (converse / 10)))
    assert sum(math.comb(23, w) * p ** w * (1 - p) ** (23 - w) for w in range(4, 24)) == pytest.approx(1e-3, rel=0.005)


def on_awgn(label, n, k, x=(2, 3, 4), **attributes):
    return curve(label, x, (1e-1, 1e-2, 1e-4), **{**AWGN, "n": n, "k": k, "rate": k / n, "soft": 1, **attributes})


def test_codes_of_nearly_one_rate_share_limits_and_stand_where_they_cross():
    figure = draw(on_awgn("a", 128, 64), on_awgn("b", 127, 64), on_awgn("c", 256, 128, x_name="esn0_db"),
                  on_awgn("d", 64, 32, x_name="esn0_db", bits_per_symbol=2), kind="length")
    axes, = figure.axes
    assert markers(axes) == pytest.approx(np.array([(128, 3.5), (127, 3.5), (256, 6.5103), (64, 3.5)]), abs=1e-4)
    assert axes.get_title("left").endswith("soft, WER 0.001, rate 1/2") and "0.5 to 0.504" in figure.texts[0].get_text()
    assert set(names(axes)) == {"Converse", "RCU", "Shannon limit, 0.19 dB"}
    n, ebn0_db = line_called(axes, "normal")
    assert np.interp(128, n, ebn0_db) == pytest.approx(worked_out("least_ebn0", "soft", 1e-3, 128, 64)[0][2], abs=0.01)


def test_codes_of_many_rates_are_measured_from_their_own_converse():
    axes, = draw(*(on_awgn(str(k), 64, k) for k in (8, 16, 32, 48)), kind="length").axes
    converses = [worked_out("least_ebn0", "soft", 1e-3, 64, k)[0][0] for k in (8, 16, 32, 48)]
    assert markers(axes)[:, 1] == pytest.approx(3.5 - np.array(converses))


def counting(decoder, parameter, value, shift, **counters):
    code = {"type": "bch", "decoder": {"type": decoder, parameter: value}}
    return curve(f"c, {decoder}, {parameter}={value}", np.array([2, 3, 4]) - shift, (1e-1, 1e-2, 1e-4), decoder=decoder,
                 code=json.dumps(code), datasets={f"mean_{name}": means for name, means in counters.items()}, **AWGN)


def test_a_sweep_of_a_decoder_is_one_line_at_the_work_of_the_crossing_and_each_counter_has_a_panel():
    curves = [counting("osd", "order", 2, 1, candidates=[900, 400, 100]),
              counting("osd", "order", 1, 0, candidates=[20, 16, 4]),
              counting("scl", "list", 8, 0.5, path_steps=[90, 90, 90], list=[8, 4, 1]), curve("plain", **AWGN)]
    figure = draw(*curves, experiment={"order": [1, 2], "list": 8}, kind="work")
    osd, scl = figure.axes
    assert markers(osd) == pytest.approx(np.array([(8, 3.5), (200, 2.5)])) and set(names(osd)) == {"1", "2"}
    assert markers(scl) == pytest.approx(np.array([(90, 3)])) and osd.get_ylim() == scl.get_ylim()
    assert [axes.get_xlabel() for axes in figure.axes] == ["Mean candidates per word", "Mean path steps per word"]
    # The rates are known within a factor of 2, and fall two decades a decibel.
    (_, low), (_, high) = osd.collections[0].get_segments()[0]
    assert low <= 3.5 - math.log10(2) / 2 and high >= 3.5 + math.log10(2) / 2
    assert "no count of work: plain" in " ".join(figure.texts[0].get_text().split())
    only, = draw(*curves, kind="work", x="list").axes
    assert markers(only) == pytest.approx(np.array([(2, 3)]))


@pytest.mark.parametrize("arguments, message", [
    ("--codes golay --limits shannon", "no bound on rate against distance is called 'shannon'; choose from gilbert"),
    ("--q 3 --limits justesen", "justesen is for binary codes"),
    ("--q 1", "--q"),
    ("--codes bch:n=15,k=[6,8]", "no BCH code of length 15 has k = 6"),
    ("a.h5 --kind errors --codes golay", "codes is for the kind bounds"),
    ("a.h5 --kind work --x queries", "no curve has a counter 'queries'; choose from iterations"),
    ("a.h5 --kind work --target 1e-9", "choose another with --target"),
    ("a.h5 --kind length --target 1e-9", "choose another with --target"),
    ("a.h5 --kind length --at 2", "leave out the option at"),
])
def test_what_cannot_be_drawn_is_refused_in_a_line(capsys, arguments, message):
    write_results("a.h5", counting("min_sum", "iterations", 5, 0, iterations=[5, 4, 3]))
    assert main(["plot", *arguments.split()]) == 2
    line, = capsys.readouterr().err.splitlines()
    assert message in line
