import json
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import fecsim

pytestmark = pytest.mark.usefixtures("program")

PACKAGE = Path(fecsim.__file__).parent
ROWS = ["1000110", "0100011", "0010111", "0001101"]
MATRIX = np.array([list(map(int, row)) for row in ROWS])


def experiment(**settings):
    return {"seed": 7, "codes": [{"type": "linear", "generator": ROWS}],
            "channels": [{"type": "bsc", "p": [0.05, 0.1]}], "stop": {"max_words": 5000}, **settings}


def counts(results):
    return [(curve.x.tolist(), curve.words.tolist(), curve.word_errors.tolist()) for curve in results]


def files():
    return {str(path) for path in Path().rglob("*")} - {"scratch"}


def test_the_package_has_the_version_of_the_program(program):
    assert subprocess.check_output([program, "--version"], text=True) == f"fecsim {fecsim.__version__}\n"


def test_a_dict_and_a_path_give_the_counts_of_the_command_and_leave_no_file(program):
    from_dict = fecsim.run(experiment(), threads=1, seed=np.uint64(2**64 - 1))
    assert files() == set() and from_dict.name == "experiment"
    Path("-e.json").write_text(json.dumps(experiment(seed=2**64 - 1)))
    from_path = fecsim.run(Path("-e.json"))
    subprocess.run([program, "run", "./-e.json", "-o", "e.h5", "--quiet"], check=True)
    assert counts(from_dict) == counts(from_path) == counts(fecsim.load("e.h5"))


@pytest.mark.parametrize("matrix", [MATRIX, MATRIX.astype(bool), MATRIX.astype(float), list(MATRIX.astype(np.uint8))])
def test_numpy_values_mean_what_they_print_as(matrix):
    given = experiment(
        seed=np.int64(7), stop={"max_words": np.float64(5e3)},
        codes=({"type": np.str_("linear"), "generator": matrix, "q": np.array(2)},
               {"type": "golay", "extended": np.array([False, True])}, {"type": "hamming", "r": range(3, 5)}),
        channels=[{"type": "burst", "length": 3, "p": np.array([0.05, 0.1], np.float32), "erase": np.bool_(False)}])
    plain = experiment(
        codes=[{"type": "linear", "generator": ROWS},
               {"type": "golay", "extended": [False, True]}, {"type": "hamming", "r": [3, 4]}],
        channels=[{"type": "burst", "length": 3, "p": [0.05, 0.1]}])
    assert counts(fecsim.run(given)) == counts(fecsim.run(plain))


def test_a_matrix_file_is_relative_to_the_working_directory_or_to_the_experiment_file():
    Path("sub").mkdir()
    Path("sub/g.txt").write_text("\n".join(ROWS))
    Path("sub/e.json").write_text(json.dumps(experiment(codes=[{"type": "linear", "generator": "g.txt"}])))
    from_dict = fecsim.run(experiment(codes=[{"type": "linear", "generator": Path("sub/g.txt")}]))
    assert counts(from_dict) == counts(fecsim.run("sub/e.json")) == counts(fecsim.run(experiment()))


def test_an_output_is_continued_and_replaced_only_on_request():
    name = "-a b; $(c).h5"
    fecsim.run(experiment(), name)
    assert fecsim.run(experiment(stop={"max_words": 10}), name)[0].words.tolist() == [5000, 5000]
    with pytest.raises(ValueError, match="seed 7"):
        fecsim.run(experiment(), name, seed=0)
    assert fecsim.run(experiment(), name, seed=0, overwrite=True).seed == fecsim.load(name).seed == 0
    assert files() == {name}


def test_kept_failures_replay_through_decode(program):
    curve = fecsim.run(experiment(), keep_failures=3)[0]
    kept = curve.failures_kept
    assert kept["point"].tolist() == [0, 0, 0, 1, 1, 1] and np.all(kept["sent"] != kept["decoded"])
    lines = subprocess.check_output([program, "decode", json.dumps(curve.code), *kept["received"]], text=True)
    assert [line.split()[1] for line in lines.splitlines()] == kept["decoded"].tolist()
    assert len(curve.to_dataframe()) == 2


@pytest.mark.skipif(not os.environ.get("FECSIM_MPIEXEC"), reason="the build has no MPI")
def test_each_rank_of_a_python_job_runs_its_own_experiment():
    code = ("import fecsim, os; rank = os.getenv('OMPI_COMM_WORLD_RANK') or os.environ['PMI_RANK']; "
            "os.mkdir(rank); os.chdir(rank); "
            f"fecsim.run({{**{experiment()}, 'seed': int(rank)}}, 'e.h5')")
    launcher = [os.environ["FECSIM_MPIEXEC"], "-n", "2"]
    open_mpi = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                "OMPI_MCA_rmaps_base_oversubscribe": "1", "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe"}
    subprocess.run([*launcher, sys.executable, "-c", code],
                   env={**os.environ, **open_mpi, "PYTHONPATH": str(PACKAGE.parent)}, check=True, timeout=60)
    assert [fecsim.load(f"{rank}/e.h5").seed for rank in (0, 1)] == [0, 1]


@pytest.mark.parametrize("given, options, error, message", [
    (experiment(codes=[{"type": "haming"}]), {}, ValueError, r'^codes\[0\].type: .* did you mean "hamming"\?$'),
    (experiment(channels=[{"type": "bsc", "p": np.array([0, np.nan])}]), {}, ValueError, r"^channels\[0\].p\[1\]: "),
    (experiment(codes=[{"type": "hamming", "r": {3, 4}}]), {}, TypeError, r"^codes\[0\].r: .* set"),
    (experiment(seed=np.datetime64(1, "s")), {}, TypeError, "^seed: .* datetime64"),
    ([experiment()], {}, TypeError, "not a list"),
    ("missing.json", {}, ValueError, "^missing.json: cannot be opened"),
    (experiment(), {"threads": 0}, ValueError, "--threads"),
    (experiment(), {"seed": -1}, ValueError, "--seed"),
    (experiment(), {"output": "missing/e.h5"}, ValueError, "folder does not exist"),
    (experiment(), {"program": "./missing"}, FileNotFoundError, "^program: './missing'"),
])
def test_bad_input_raises_its_cause_and_leaves_no_file(given, options, error, message):
    with pytest.raises(error, match=message):
        fecsim.run(given, **options)
    assert files() == set()


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


def test_the_simulator_is_the_argument_or_else_from_the_environment_or_the_package(tmp_path, monkeypatch):
    def used(**options):
        with pytest.raises(RuntimeError) as error:
            fecsim.run(experiment(), **options)
        return str(error.value)

    for folder in (".", "variable", "path", "checkout/build"):
        script(tmp_path / folder / "fecsim", f"echo fecsim: {folder} >&2; exit 1")
    (tmp_path / "checkout" / "CMakeLists.txt").touch()
    monkeypatch.setattr("fecsim.simulator.PACKAGE", tmp_path / "checkout" / "scripts" / "fecsim")
    monkeypatch.setenv("PATH", str(tmp_path / "path"))
    monkeypatch.setenv("FECSIM", "variable/fecsim")
    assert (used(program=Path("./fecsim")), used()) == (".", "variable")
    with pytest.warns(UserWarning, match="no progress"):
        assert used(progress=True) == "variable"
    monkeypatch.setenv("FECSIM", "missing")
    with pytest.raises(FileNotFoundError, match="^FECSIM: 'missing'"):
        fecsim.run(experiment())
    monkeypatch.delenv("FECSIM")
    assert used() == "checkout/build"
    (tmp_path / "checkout" / "CMakeLists.txt").unlink()
    with pytest.raises(FileNotFoundError, match="not built.*pip"):
        fecsim.run(experiment())


def test_no_option_starts_a_process(binding, monkeypatch, capsys):
    monkeypatch.delattr("subprocess.Popen")
    assert counts(fecsim.run(experiment())) == counts(fecsim.run(experiment(), progress=True))
    assert "%|" in capsys.readouterr().err
    assert fecsim.bounds(7, 3)["hamming"] == 16
    assert fecsim.solve("uncoded:k=1", "bsc", "p", 0.01).value == pytest.approx(0.01, rel=1e-4)


def test_another_program_gives_the_same_answers(program, tmp_path, monkeypatch):
    def answers():
        code = {"type": "linear", "generator": MATRIX}
        return counts(fecsim.run(experiment())), fecsim.bounds(23, 7), fecsim.solve(code, "bsc", "p", 1e-3)

    own = answers()
    monkeypatch.setenv("FECSIM", str(script(tmp_path / "other", f'echo >>calls; exec "{program}" "$@"')))
    assert answers() == own and Path("calls").read_text() == "\n" * 3


def test_a_process_forked_after_a_run_can_run_too():
    code = (f"import fecsim, multiprocessing; work = lambda: fecsim.run({experiment()}, threads=2); work(); "
            "child = multiprocessing.get_context('fork').Process(target=work, daemon=True); child.start(); "
            "child.join(60); assert child.exitcode == 0")
    subprocess.run([sys.executable, "-c", code], env={**os.environ, "PYTHONPATH": str(PACKAGE.parent)}, check=True)


def test_runs_on_several_threads_do_not_disturb_each_other():
    def run(seed):
        return counts(fecsim.run(experiment(), seed=seed))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, range(8))) == list(map(run, range(8)))


def test_a_killed_program_is_reported(tmp_path):
    with pytest.raises(RuntimeError, match="killed by signal 9$"):
        fecsim.run(experiment(), program=script(tmp_path / "dies", "kill -9 $$"))


@pytest.mark.filterwarnings("error")
def test_a_warning_arrives_while_the_run_is_still_going():
    with pytest.raises(RuntimeWarning, match="^linear .* out of reach"):
        fecsim.run(experiment(channels=[{"type": "bsc", "p": 1e-12}], stop={"word_errors": 1000}), threads=1)


def words_saved_by_interrupt(send, delay, program):
    code = ("import fecsim, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
            f"fecsim.run({experiment(stop={'max_words': 10**15})}, threads=1, program={program!r})")
    notebook = subprocess.Popen([sys.executable, "-c", code], env={**os.environ, "PYTHONPATH": str(PACKAGE.parent)},
                                stderr=subprocess.PIPE, text=True, start_new_session=True)
    try:
        while not list(Path().glob("scratch/*/results.h5")):
            assert notebook.poll() is None, notebook.stderr.read()
            time.sleep(0.01)
        time.sleep(delay)
        send(notebook.pid, signal.SIGINT)
        message = notebook.communicate(timeout=60)[1]
    finally:
        if notebook.poll() is None:
            os.killpg(notebook.pid, signal.SIGKILL)
    saved = Path(re.search(r"^KeyboardInterrupt: .*output='(.*)'$", message, re.MULTILINE)[1])
    assert list(saved.parent.iterdir()) == [saved]
    words = fecsim.load(saved)[0].words[0]
    saved.unlink()
    return words


@pytest.mark.parametrize("send", [os.kill, os.killpg])
@pytest.mark.parametrize("apart", [False, True])
def test_an_interrupt_of_python_or_its_group_saves_the_work_and_says_where(send, apart, program):
    # The first save comes before any work, and the second not for ten seconds. A slow machine needs the longer wait.
    assert any(words_saved_by_interrupt(send, delay, str(program) if apart else None) > 0 for delay in (0.2, 3))


def test_a_constellation_may_be_an_array_of_complex_numbers():
    points = np.array([1 + 2j, 1 - 2j, -1e-5 + 2j, -1])
    curves = fecsim.run({"codes": ["uncoded:k=4"], "stop": {"max_words": 2000},
                         "channels": [{"type": "awgn", "ebn0_db": 3, "constellation": given}
                                      for given in (points, np.column_stack([points.real, points.imag]))]}).curves
    assert curves[0]["bit_errors"] == curves[1]["bit_errors"] > 0


def test_search_names_codes_that_can_be_built():
    best, *_ = fecsim.search({"type": "bsc", "p": 0.001}, 12, 1e-8)
    code = fecsim.Code(best["code"])
    assert (code.n, code.k) == (best["n"], best["k"]) == (23, 12)
    assert fecsim.search("bsc:p=0.001", 12, 1e-8, checks=10) == []


def test_a_constellation_in_a_data_frame_is_read_by_its_header():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"bits": ["1", "0"], "Q": [1, -2], "I": [3, 4]})
    for given in frame, frame.set_index("bits"):
        curve, = fecsim.run({"codes": ["uncoded:k=4"], "stop": {"max_words": 1},
                             "channels": [{"type": "awgn", "ebn0_db": 3, "constellation": given}]}).curves
        assert curve.channel["constellation"] == [[4, -2], [3, 1]]
