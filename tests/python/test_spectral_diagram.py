"""Spectral efficiency under capacity."""
import numpy as np
import pytest
from matplotlib.lines import Line2D
from scipy import special

import fecsim
from fecsim.simulator import worked_out
from sample_files import curve, write_results

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def mcs(index, modulation, bits, rate, esn0_db):
    return curve(f"nr_transport [9,9], mcs={index}", x=(esn0_db - 1, esn0_db, esn0_db + 1), wer=(1e-1, 1e-2, 1e-3),
                 code=f'{{"type": "nr_transport", "mcs": {index}}}', x_name="esn0_db", channel_type="awgn",
                 channel=f'{{"type": "awgn", "modulation": "{modulation}"}}', channel_label="awgn",
                 code_label=f"nr_transport [9,9], mcs={index}", rate_per_use=rate, bits_per_symbol=bits, soft=1)


def test_modes_stand_at_their_bits_a_symbol(program, tmp_path):
    curves = [mcs(2, "qpsk", 2, 0.2, -3), mcs(7, "qpsk", 2, 0.5, 2), mcs(15, "16qam", 4, 0.6, 9)]
    axes, = fecsim.plot(write_results(tmp_path / "a.h5", *curves), kind="capacity", target=1e-2).axes
    qpsk, qam, of_qpsk, of_qam, gaussian = (xy[np.isfinite(xy[:, 1])] for xy in map(Line2D.get_xydata, axes.lines))
    assert np.vstack([qpsk, qam]) == pytest.approx(np.array([[-3, 0.4], [2, 1], [9, 2.4]]))
    assert gaussian[:, 1] == pytest.approx(np.log2(1 + 10 ** (gaussian[:, 0] / 10)))
    assert np.interp(1, *of_qpsk.T[::-1]) == pytest.approx(0.187, abs=0.01)
    assert np.interp(2, *of_qam.T[::-1]) == pytest.approx(5.28, abs=0.02)
    assert sorted(filter(None, (text.get_text() for text in axes.texts))) == ["15", "2", "7"]
    assert [text.get_text() for text in axes.get_legend().get_texts()][2:] == ["16-QAM", "QPSK"]


@pytest.mark.parametrize("modulation, bits", [("bpsk", 1), ("16qam", 4)])
def test_a_curve_that_falls_to_no_errors_stands_where_it_meets_the_target(program, modulation, bits):
    channel = {"type": "awgn", "modulation": modulation, "esn0_db": [-20, -10, 20, 30]}
    results = fecsim.run({"codes": ["golay:decoder=osd"], "channels": [channel], "stop": {"max_words": 512}})
    axes, = fecsim.plot(results, kind="capacity", target=0.1).axes
    drawn = {line.get_marker(): line.get_xydata() for line in axes.lines}
    assert drawn["|"] == pytest.approx(np.array([[-10, bits * 12 / 23], [20, bits * 12 / 23]]))
    assert drawn["o"] == pytest.approx(drawn["|"][1:])


def test_gaussian_capacity_under_rayleigh_fading_is_an_exponential_integral(program):
    (gaussian, bicm), = worked_out("spectral", "fading:esn0_db=0,modulation=16qam", 10)
    assert gaussian == pytest.approx(np.exp(0.1) * special.exp1(0.1) / np.log(2)) and bicm < gaussian
