"""Real MPI ranks on this machine. CTest names the launcher in FECSIM_MPIEXEC, which is empty if the build has none.

FECSIM_OTHER_MPIEXEC may name the launcher of another MPI than the build's.
"""
import os
import signal
import subprocess
import time

import pytest

from cli_support import BINARY, HAMMING, bsc

MPIEXEC = os.environ.get("FECSIM_MPIEXEC", "")
OTHER_MPIEXEC = os.environ.get("FECSIM_OTHER_MPIEXEC", "")
RANK = "$OMPI_COMM_WORLD_RANK$PMI_RANK"
ENVIRONMENT = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
               # The same setting, in Open MPI 4 and in 5.
               "OMPI_MCA_rmaps_base_oversubscribe": "1", "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
               "OMPI_MCA_mpi_yield_when_idle": "1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1",
               # Open MPI keeps some memory to the end.
               "ASAN_OPTIONS": "detect_leaks=0:" + os.environ.get("ASAN_OPTIONS", "")}
BURSTY = {"type": "gilbert_elliott", "p_gb": [0.001, 0.01], "p_bg": 0.2, "p_good": 0.001, "p_bad": 0.3}

pytestmark = pytest.mark.skipif(not MPIEXEC, reason="the build has no MPI")


def launch(fecsim, *arguments, mpiexec=MPIEXEC):
    process = subprocess.Popen([mpiexec, *map(str, arguments)], cwd=fecsim.folder, env=ENVIRONMENT, text=True,
                               stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    fecsim.started.append(process)
    return process


def on_ranks(fecsim, ranks, *arguments, status=0):
    process = launch(fecsim, "-n", ranks, BINARY, "run", "e.json", *arguments)
    output, errors = process.communicate(timeout=120)
    assert process.returncode == status, errors
    return output, errors


def test_one_two_and_three_ranks_give_the_file_of_one_process(fecsim):
    golay = {"type": "golay", "method": "stratified", "stop": {"relative_width": 0.05}}
    fecsim.run("--keep-failures", "2", codes=[HAMMING, golay], channels=[bsc([0.01, 0.05]), BURSTY],
               stop={"word_errors": 3000, "max_words": 1_000_001})
    expected = fecsim.contents()
    for ranks, threads in ((1, 2), (2, 1), (3, 2)):
        output, _ = on_ranks(fecsim, ranks, "--threads", threads, "--keep-failures", 2, "--overwrite")
        assert fecsim.contents() == expected
        assert output == fecsim("show", "e.h5").stdout


def test_ranks_can_share_a_shard_or_take_one_each(fecsim):
    fecsim.run("--shard", "1/2", "-o", "alone.h5", stop={"max_words": 300000})
    output, _ = on_ranks(fecsim, 2, "--shard", "1/2", "-o", "in_turn.h5")
    assert fecsim("show", "in_turn.h5").stdout in output and fecsim.counts("in_turn.h5") == fecsim.counts("alone.h5")
    shared = launch(fecsim, "-n", 2, "env", "FECSIM_SHARE_SHARD=1", BINARY, "run", "e.json", "--shard", "1/2",
                    "-o", "shared.h5")
    assert shared.communicate(timeout=120)[1].count("the results are in") == 1 and shared.returncode == 0
    each = launch(fecsim, "-n", 1, BINARY, "run", "e.json", "--shard", "0/2", ":",
                  "-n", 1, BINARY, "run", "e.json", "--shard", "1/2")
    assert each.wait(timeout=120) == 0
    assert fecsim.counts("shared.h5") == fecsim.counts("alone.h5") == fecsim.counts("e.1-of-2.h5")
    assert fecsim.counts("e.0-of-2.h5") != fecsim.counts("alone.h5")


def test_a_rank_whose_shard_is_in_use_waits_for_it(fecsim):
    fecsim.write(stop={"max_words": 1e15})
    arguments = ("run", "e.json", "--shard", "0/2", "-o", "e.h5", "--threads", "1")
    first = fecsim.start(*arguments)
    fecsim.wait_for(lambda: True)
    fecsim.write()
    second = fecsim.start(*arguments, env={**ENVIRONMENT, "PMI_SIZE": "2"}, stderr=subprocess.PIPE, text=True)
    assert "FECSIM_SHARE_SHARD=1" in second.stderr.readline()
    first.terminate()
    assert second.wait(timeout=120) == 0 and fecsim.words() >= 10000


def test_a_script_may_run_several_shards_on_one_rank_and_none_on_another(fecsim):
    fecsim.write()
    script = f'[ {RANK} = 0 ] || for i in 0 1; do "$0" run e.json --shard $i/2 || exit; done'
    assert launch(fecsim, "-n", 2, "sh", "-c", script, BINARY).wait(timeout=120) == 0
    fecsim("merge", "e.0-of-2.h5", "e.1-of-2.h5", "-o", "e.h5")
    assert fecsim.words() == 20000


def test_a_launcher_that_offers_no_mpi_is_named(fecsim):
    fecsim.write()
    done = fecsim("run", "e.json", env={**ENVIRONMENT, "SLURM_STEP_NUM_TASKS": "2"})
    assert "cannot join ranks that were started by srun without --mpi" in done.stderr


@pytest.mark.skipif(not OTHER_MPIEXEC, reason="FECSIM_OTHER_MPIEXEC is not set")
def test_a_launcher_of_another_mpi_is_named_and_still_runs_shards(fecsim):
    fecsim.write()
    together = launch(fecsim, "-n", 2, BINARY, "run", "e.json", mpiexec=OTHER_MPIEXEC)
    assert "cannot join ranks that were started by" in together.communicate(timeout=120)[1]
    apart = launch(fecsim, "-n", 2, "sh", "-c", f'"$0" run e.json --shard {RANK}/2', BINARY, mpiexec=OTHER_MPIEXEC)
    assert "warning" not in apart.communicate(timeout=120)[1] and apart.returncode == 0


def start_endless_ranks(fecsim, *arguments):
    """Two ranks that are not bound to cores. It gives the launcher and the process number of rank 0."""
    fecsim.write(stop={"max_words": 1e15})
    script = f'unset OMP_NUM_THREADS; echo $$ > pid{RANK}; exec "$0" run e.json ' + " ".join(arguments)
    process = launch(fecsim, "--bind-to", "none", "-n", 2, "sh", "-c", script, BINARY)
    fecsim.wait_for(lambda: True)
    return process, int((fecsim.folder / "pid0").read_text())


def test_ranks_that_are_not_bound_divide_the_cores(fecsim):
    (fecsim.folder / "0.h5").symlink_to("e.h5")
    process, first_rank = start_endless_ranks(fecsim, f"--shard {RANK}/2 -o {RANK}.h5 --checkpoint-seconds 0")
    fecsim.wait_for(lambda: fecsim.words() > 0)
    workers = len(os.listdir(f"/proc/{first_rank}/task")) - 1  # one thread keeps the lock alive
    process.terminate()
    process.wait(timeout=120)
    assert workers <= max(1, len(os.sched_getaffinity(0)) // 2)


def test_a_signal_to_the_launcher_saves_the_work(fecsim):
    process, _ = start_endless_ranks(fecsim, "--threads 1 --checkpoint-seconds 1000")
    time.sleep(0.5)
    process.terminate()
    process.wait(timeout=120)
    fecsim.wait_for(lambda: fecsim.words() > 0)


def test_a_program_with_its_own_parts_runs_on_ranks(fecsim):
    command = [BINARY.parent / "tests" / "own_parts", "run", "e.json"]
    fecsim.write(codes=[{"type": "rectangle", "side": 3, "decoder": "guess"}],
                 channels=[{"type": "sticky", "start": 0.01, "stay": 0.4}])
    subprocess.run([*command, "-o", "alone.h5"], cwd=fecsim.folder, check=True)
    assert launch(fecsim, "-n", 2, *command).wait(timeout=120) == 0
    assert fecsim.counts() == fecsim.counts("alone.h5")

    mixed = launch(fecsim, "-n", 1, *command, ":", "-n", 1, BINARY, "run", "e.json")
    assert "rank 1: " in mixed.communicate(timeout=120)[1] and mixed.returncode == 1


def test_bad_input_is_reported_once_and_ends_every_rank(fecsim):
    fecsim.write(codes=[{"type": "haming"}])
    assert on_ranks(fecsim, 3, status=2)[1].count("did you mean") == 1


@pytest.mark.parametrize("victim", [0, 1])
def test_after_a_rank_is_killed_any_number_of_ranks_carry_on(fecsim, victim):
    fecsim.write(stop={"max_words": 1e15})
    process = launch(fecsim, "-n", 2, "bash", "-c", f'echo $$ > "pid{RANK}"; exec "$@"', "-",
                     BINARY, "run", "e.json", "--checkpoint-seconds", 0)
    fecsim.wait_for(lambda: fecsim.words() > 0)
    saved = fecsim.words()
    os.kill(int((fecsim.folder / f"pid{victim}").read_text()), signal.SIGKILL)
    assert process.wait(timeout=120) != 0
    assert fecsim.words() >= saved

    fecsim.run("-o", "whole.h5", stop={"max_words": fecsim.words() + 1_000_000})
    assert "continuing" in on_ranks(fecsim, 3)[1]
    assert fecsim.counts() == fecsim.counts("whole.h5")
