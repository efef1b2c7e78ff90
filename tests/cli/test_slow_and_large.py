"""Batches that would outlast the run, and trials that would not fit in memory."""
import signal

from cli_support import bsc

# One batch of this takes hours.
ENDLESS = {"type": "bch", "n": 127, "t": 10, "decoder": {"type": "osd", "order": 5}}
NOISY = {"type": "awgn", "ebn0_db": -3}
DEEP = {"type": "interleave", "code": "golay:decoder=ml", "depth": 40000}


def test_a_batch_that_outlasts_the_cap_is_cut_short_and_not_counted(fecsim):
    done = fecsim.run(codes=[ENDLESS], channels=[NOISY], stop={"max_seconds": 0.1})
    assert fecsim.words() == 0 and "max_seconds" in done.stderr


def test_an_interrupt_cuts_a_batch_short(fecsim):
    fecsim.write(codes=[ENDLESS], channels=[NOISY])
    process = fecsim.start("run", "e.json")
    fecsim.wait_for(lambda: True)
    process.send_signal(signal.SIGINT)
    assert process.wait(timeout=60) in (130, -signal.SIGINT)
    assert fecsim.words() == 0


def test_check_shows_the_memory_that_a_run_would_take(fecsim):
    fecsim.write(codes=[DEEP], channels=[NOISY, bsc(0.1)])
    assert " GB" in fecsim("check", "e.json").stdout


def test_a_run_that_would_not_fit_is_refused_by_name(fecsim):
    fecsim.write(codes=[{**DEEP, "label": "deep"}], channels=[NOISY])
    errors = fecsim("run", "e.json", "--threads", "1000", status=2).stderr
    assert "deep" in errors and "of memory for each of 1000 threads" in errors
    assert not (fecsim.folder / "e.h5").exists()
