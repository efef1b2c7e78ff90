"""Limits that take long wait for the first trials, and end up the same however they were worked out."""
import json
import signal
import subprocess

import pytest

from cli_support import ROOT

# Their thresholds take over half a second.
SLOW = {"codes": [{"type": "ldpc_5g", "k": k, "n": n, "decoder": {"type": "min_sum", "iterations": 2}}
                  for k, n in ((200, 590), (200, 500), (528, 1550), (528, 1320))],
        "channels": [{"type": "awgn", "ebn0_db": 1}]}


def attributes(fecsim, name):
    with fecsim.open(name=name) as file:
        return [file.attrs["limits_record"], *(dict(curve.attrs) for curve in file["curves"].values())]


def test_trials_come_before_slow_limits_and_the_next_run_adds_those(fecsim):
    fecsim.write(**SLOW, stop={"max_words": 10**15})
    running = fecsim.start("run", "e.json", "--checkpoint-seconds", "0.01", "--threads", "1")
    fecsim.wait_for(lambda: fecsim.words() > 0)
    running.send_signal(signal.SIGINT)
    assert running.wait() == 130
    with fecsim.open() as file:
        assert "limits_record" not in file.attrs and "not yet worked them out" in file["curves/000"].attrs["absent"]
    fecsim("show", "e.h5")

    stop = {"max_words": fecsim.words() + 512}
    fecsim.run("--threads", "3", **SLOW, stop=stop)
    fecsim.run("--threads", "1", "-o", "whole.h5", **SLOW, stop=stop)
    assert fecsim.contents() == fecsim.contents("whole.h5")
    assert attributes(fecsim, "e.h5") == attributes(fecsim, "whole.h5")
    assert all("threshold" in curve for curve in attributes(fecsim, "e.h5")[1:])


@pytest.mark.parametrize("decoder", ["osd", "grand", "gallager_b"])
def test_trials_do_not_wait_for_millions_of_patterns_to_pass_through_a_slow_decoder(fecsim, decoder):
    codes = [{"type": "hamming", "r": 3, "decoder": decoder}, {"type": "bch", "n": 15, "k": 5, "decoder": decoder}]
    fecsim.run(codes=codes, channels=["bec:p=0.1"], stop={"max_words": 512})
    short, longer = json.loads(fecsim("show", "e.h5", "--json").stdout)["curves"]
    assert "ber_exact" in short and "ber_exact" not in longer


def test_a_limit_that_was_altered_in_the_file_is_worked_out_again(fecsim):
    fecsim.run()
    before = fecsim.contents()
    with fecsim.open("r+") as file:
        file["curves/000/limits/rcu"][0] = 0.5
    fecsim.run()
    assert fecsim.contents() == before


@pytest.mark.parametrize("files, cores", [
    ({"cgroup": "0::/a/b", "a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, ["3"]),
    ({"cgroup": "2:cpuset:/x\n1:cpu,cpuacct:/a", "cpu/a/cpu.cfs_quota_us": "50000", "cpu/a/cpu.cfs_period_us": "100000",
      "cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, ["1"]),
    ({"cgroup": "0::/"}, []),
])
def test_the_scripts_find_a_quota_of_cpu_time(tmp_path, files, cores):
    for name, text in files.items():
        path = tmp_path / ("proc/self" if name == "cgroup" else "sys/fs/cgroup") / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text + "\n")
    command = ["bash", "-euc", 'source "$0" && cgroup_cores "$1"', ROOT / "scripts/common.sh", tmp_path]
    assert subprocess.check_output(command, text=True).split() == cores
