import errno
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import fecsim
from fecsim.command import main
from sample_files import curve, write_results


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_results("a.h5", curve())
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_default_figure_is_a_png_beside_the_first_input(folder):
    subprocess.run([sys.executable, "-m", "fecsim", "plot", folder / "a.h5"],
                   cwd=Path(fecsim.__file__).parents[1], check=True)
    assert set(contents(folder)) == {"a.h5", "a.png"}
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert Path("a.png").stat().st_mode == Path("a.h5").stat().st_mode


@pytest.mark.parametrize("name, start", [("f.svg", b"<?xml"), ("f.PDF", b"%PDF")])
def test_the_suffix_chooses_the_format_and_a_repeated_input_changes_nothing(name, start):
    assert main(["plot", "a.h5", "-o", name]) == 0
    first = Path(name).read_bytes()
    assert main(["plot", "a.h5", "-o", name, "./a.h5"]) == 0
    assert first.startswith(start) and Path(name).read_bytes() == first


def test_help_names_the_users_command(capsys):
    with pytest.raises(SystemExit) as caught:
        main(["plot", "--help"])
    assert caught.value.code == 0 and capsys.readouterr().out.startswith("usage: fecsim plot ")


@pytest.mark.parametrize("arguments, message", [
    ("", "give at least one results file"),
    ("missing.h5", "missing.h5: cannot read"),
    ("a.h5 --rate xer", "xer"),
    ("a.h5 --rate ber", "a.h5: no point has a ber; choose from wer"),
    ("a.h5 -o a.jpg", ".png, .svg, .pdf"),
    ("a.h5 -o nowhere/a.png", "no folder nowhere"),
    ("a.h5 -o a.h5", "overwrite an input"),
    ("a.h5 -o link.png", "overwrite an input"),
    ("link.png", "overwrite an input"),
    ("unrun.h5", "no point has run yet"),
    ("a.h5 bare.h5", "bare.h5: the file holds no error-rate curves"),
])
def test_bad_input_gets_one_line_and_touches_no_file(folder, capsys, arguments, message):
    Path("link.png").symlink_to("a.h5")
    write_results("unrun.h5", curve(x=[0.1], wer=[float("nan")]))
    write_results("bare.h5")
    before = contents(folder)
    assert main(["plot", *arguments.split()]) == 2
    line, = capsys.readouterr().err.splitlines()
    assert message in line and contents(folder) == before


def test_a_full_disk_leaves_the_earlier_figure(folder, monkeypatch):
    def fill_the_disk(figure, stream, **options):
        stream.write(b"half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Figure, "savefig", fill_the_disk)
    Path("a.png").write_bytes(b"earlier")
    before = contents(folder)
    assert main(["plot", "a.h5"]) == 1
    assert contents(folder) == before
