import numpy as np
import pytest

import fecsim

RANDOM = np.random.default_rng(1)
# Gaps and bursts of geometric lengths, between two clean marks.
MARKS = np.append(np.repeat([0, 1] * 100, RANDOM.geometric([0.05, 0.3] * 100)), 0)
TRACE = {"type": "trace", "file": "".join(map(str, MARKS))}
MODEL = {"type": "gilbert_elliott", "p_gb": 0.05, "p_bg": 0.3, "p_good": 0, "p_bad": 1}
CHAIN = {"type": "markov", "transitions": [[0.9, 0.1], [0.3, 0.7]], "p": [0, 1]}


def test_a_file_a_list_and_an_array_give_one_fit(program, tmp_path):
    np.savetxt(tmp_path / "t.txt", MARKS)
    found = fecsim.fit(tmp_path / "t.txt")
    for trace in ("t.txt", TRACE["file"], list(TRACE["file"]), MARKS.tolist(), MARKS == 1, MARKS.astype(float)):
        assert fecsim.fit(trace) == found
    assert fecsim.fit(np.flatnonzero(MARKS == 0)).channel == {**found.channel, "erase": True, "unit": "symbol"}
    bursts = found.plot().axes[0]
    assert bursts.lines[0].get_ydata().tolist() == found.report["bursts"]["trace"][:-1]


def test_a_bad_fit_warns_and_a_short_trace_is_refused(program):
    with pytest.warns(RuntimeWarning, match="fits badly"):
        assert not fecsim.fit(([0] * 40 + [1] * 8) * 100).fits
    with pytest.raises(ValueError, match="^trace: too few errors"):
        fecsim.fit([0, 1, 0])


def panel_of(codes, channels):
    panel, = fecsim.plot(fecsim.run({"codes": codes, "channels": channels, "stop": {"max_words": 512}})).axes
    return panel, {line.get_label(): line.get_xdata().tolist() for line in panel.lines if line.get_label()[0] != "_"}


def test_a_trace_and_its_models_share_a_panel_along_what_the_codes_sweep(program):
    panel, lines = panel_of([{"type": "interleave", "code": "golay", "depth": [1, 2]}], [TRACE, MODEL, CHAIN])
    assert panel.get_xlabel() == "Depth" and list(lines.values()) == [[1, 2]] * 3
    assert all(name in label for name, label in zip(("Trace", "Gilbert-Elliott", "Markov"), lines))


def test_with_one_code_they_stand_at_the_share_that_they_hit(program):
    _, lines = panel_of(["golay"], [TRACE, MODEL, CHAIN])
    assert [x[0] for x in lines.values()] == pytest.approx([MARKS.mean(), 1 / 7, 1 / 4])
