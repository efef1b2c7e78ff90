"""The Slurm scripts of docs/results.md, on a private cluster of one node.

Slurm's least time limit is a minute, so this runs only with FECSIM_SLURM=1, as root, where slurm-wlm is installed.
"""
import json
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from cli_support import BINARY, HAMMING, ROOT, bsc

pytestmark = pytest.mark.skipif(
    os.environ.get("FECSIM_SLURM") != "1" or os.geteuid() != 0 or not shutil.which("slurmctld"),
    reason="it needs FECSIM_SLURM=1, root and slurm-wlm")

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=12
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.5)


@pytest.fixture(scope="module")
def slurm():
    """Runs one of Slurm's commands on the cluster."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=socket.gethostname().partition(".")[0], folder=folder, ports=[free_port(), free_port()]))
        folder.chmod(0o755)
        environment = {**os.environ, "SLURM_CONF": str(folder / "slurm.conf"), "OMPI_MCA_mpi_yield_when_idle": "1",
                       "PATH": f"{BINARY.parent}:{os.environ['PATH']}"}

        def command(*arguments, **options):
            return subprocess.run(arguments, env=environment, capture_output=True, text=True, timeout=120, **options)

        daemons = [subprocess.Popen(["munged", "--foreground", *(
            f"--{option}={folder}/munge.{suffix}" for option, suffix in
            [("socket", "socket"), ("key-file", "key"), ("pid-file", "pid"), ("seed-file", "seed")])])]
        try:
            wait_until((folder / "munge.socket").exists, 30)
            daemons += [subprocess.Popen([daemon, "-D"], env=environment) for daemon in ("slurmctld", "slurmd")]
            wait_until(lambda: command("sinfo", "--noheader", "--format=%T").stdout == "idle\n", 60)
            yield command
        finally:
            command("scancel", "--partition=all")
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


def write_sweep(folder, words):
    (folder / "sweep.json").write_text(json.dumps(
        {"seed": 7, "codes": [HAMMING], "channels": [bsc(0.05)], "stop": {"max_words": words}}))


def test_both_scripts_save_at_the_time_limit_and_carry_on_when_submitted_again(fecsim, slurm):
    ranks, array = re.findall(r"```sh\n(#!/bin/bash\n#SBATCH.*?)```", (ROOT / "docs" / "results.md").read_text(), re.S)

    def submit(script, *options):
        slurm("sbatch", "--cpus-per-task=1", *options, input=script, cwd=fecsim.folder, check=True)

    def wait_for_the_queue():
        wait_until(lambda: slurm("squeue", "--noheader", check=True).stdout == "", 400)

    def words(name):
        return fecsim.counts(name)[0]["words"][0]

    def log(name):
        return (fecsim.folder / name).read_text()

    write_sweep(fecsim.folder, 10**17)
    submit(ranks, "--nodes=1", "--ntasks-per-node=2", "--time=2", "--output=ranks.log")
    submit(array, "--array=0", "--time=1", "--output=shard.log")
    wait_for_the_queue()
    assert "the work is saved in sweep.h5" in log("ranks.log") and "warning" not in log("ranks.log")
    assert "the work is saved in sweep.0-of-100.h5" in log("shard.log") and "TIME LIMIT" in log("shard.log")

    shutil.copy(fecsim.folder / "sweep.h5", fecsim.folder / "alone.h5")
    write_sweep(fecsim.folder, words("sweep.h5") + 1_000_000)
    submit(ranks, "--nodes=1", "--ntasks-per-node=3", "--output=ranks.log")
    wait_for_the_queue()
    assert "continuing sweep.h5: 0 of 1" in log("ranks.log")
    fecsim("run", "sweep.json", "-o", "alone.h5")
    assert fecsim.counts("sweep.h5") == fecsim.counts("alone.h5")

    before = words("sweep.0-of-100.h5")
    write_sweep(fecsim.folder, 100 * 5120)
    submit(array, "--output=%a.log")
    wait_for_the_queue()
    assert "continuing sweep.0-of-100.h5" in log("0.log")
    assert "warning" not in fecsim("merge", *fecsim.folder.glob("sweep.*-of-100.h5"), "-o", "sum.h5").stderr
    assert words("sum.h5") == before + 99 * 5120


def test_srun_without_mpi_is_named_and_runs_shards(fecsim, slurm):
    fecsim.write()
    srun = ("srun", "--ntasks=2", f"--chdir={fecsim.folder}")
    assert "started by srun without --mpi" in slurm(*srun, "--mpi=none", "fecsim", "run", "e.json").stderr
    for plugin in "none", "pmi2", "pmix":
        slurm(*srun, f"--mpi={plugin}", "sh", "-c", "fecsim run e.json --overwrite --shard $SLURM_PROCID/2", check=True)
