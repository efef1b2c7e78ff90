"""Types into an interactive bash, so that readline's own word breaks and quoting are in play."""
import os
import re
import shlex
import subprocess

import pytest

from cli_support import BINARY

TAB = "\t"
EVERY_CANDIDATE = "\x1b*"
FILES = ["my sweep.json", "it's $(here).h5", "a=b:c.h5", "[x].h5", "notes.txt", "mine.json", "old runs/first.h5"]


def typed(folder, lines, setup=""):
    """What each line has become once its keys are pressed."""
    (folder / ".bashrc").write_text(f"""
        source <({shlex.quote(str(BINARY))} completion)
        {setup}
        bind -x '"\\C-t": echo "$READLINE_LINE"; READLINE_LINE='
        PS1=
    """)
    environment = {**os.environ, "HOME": str(folder), "INPUTRC": os.devnull, "TERM": "dumb", "HISTFILE": ""}
    done = subprocess.run(["bash", "--rcfile", ".bashrc", "-i"], input="".join(line + "\x14" for line in lines),
                          cwd=folder, env=environment, capture_output=True, text=True, timeout=60,
                          start_new_session=True)
    assert not re.search("_complete_|bad |not found|unbound", done.stderr), done.stderr
    return dict(zip(lines, done.stdout.splitlines(), strict=True))


def candidates(folder, lines):
    keys = {line: line + EVERY_CANDIDATE for line in lines}
    results = typed(folder, list(keys.values()))
    return {line: set(shlex.split(results[keys[line]])[line.count(" "):]) for line in lines}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "old runs").mkdir()
    for name in FILES:
        (tmp_path / name).touch()
    return tmp_path


@pytest.mark.parametrize("setup", ["", "set -u; shopt -s failglob; IFS=,; COMP_WORDBREAKS=${COMP_WORDBREAKS//[:=]}"])
def test_tab_completes_commands_flags_values_and_short_forms(folder, setup):
    endings = {
        "fecsim tr": "ansmit ", "build/fecsim --v": "ersion ", "fecsim run --overw": "rite ",
        "fecsim run --simd p": "ortable ", "fecsim show --rate=b": "er ", "fecsim plot --kind l": "ength ",
        "fecsim plot --limits rcu,co": "nverse ", "fecsim code golay --export p": "arity_check ",
        "fecsim list gilb": "ert_elliott ", "fecsim checksum CRC-16/KER": "MIT ", "fecsim run --threads m": "",
        "fecsim nonsense m": "", "fecsim encode nads": "", "fecsim encode nad": "ler ", "fecsim encode bc": "h:",
        "fecsim encode bch:f": "i", "fecsim encode bch:n=255,des": "igned_distance=",
        "fecsim encode bch:first_root=0,f": "ield_poly=", "fecsim encode hamming:r=3,layout=p": "ositional",
        "fecsim decode --json golay:extended,decoder=bo": "unded", "fecsim code golay:extended=t": "rue",
        "fecsim code --seconds 5 extend:code=hamm": "ing:", "fecsim code extend:code=hamming:la": "yout=",
        "fecsim transmit golay --seed=1 bs": "c:", "fecsim transmit golay:extended bsc:": "p=",
        "fecsim transmit golay bsc:p=0.1 no": "tes.txt ", "fecsim encode golay m": "",
        "fecsim decode golay < no": "tes.txt ", "fecsim code mi": "ne.json ",
        "fecsim code linear:generator=no": "tes.txt",
    }
    lines = typed(folder, [start + TAB for start in endings], setup)
    assert lines == {start + TAB: start + ending for start, ending in endings.items()}


def test_file_names_arrive_whole_whatever_they_hold(folder):
    expected = {
        "fecsim run my\t": "my sweep.json", "fecsim run my\\ s\t": "my sweep.json",
        'fecsim run "my s\t': "my sweep.json", "fecsim check 'my s\t": "my sweep.json",
        "fecsim show it\t": "it's $(here).h5", "fecsim show a\t": "a=b:c.h5", "fecsim show a=b:\t": "a=b:c.h5",
        "fecsim show \\[\t": "[x].h5", "fecsim plot a.h5 b.h5 ol\t\t": "old runs/first.h5",
        "fecsim merge ol\t\t": "old runs/first.h5", "fecsim run my\\ sweep.json -o it\t": "it's $(here).h5",
        "fecsim run --output=ol\t\t": "--output=old runs/first.h5", "fecsim run ~/my\t": "~/my sweep.json",
        "fecsim run not\t": "not", "fecsim run own_m\t": "own_matrix",
        "fecsim run my --quiet" + "\x02" * 8 + "\t\x0b": "my sweep.json",
    }
    lines = typed(folder, list(expected))
    assert {keys: shlex.split(line)[-1].replace("\\$", "$") for keys, line in lines.items()} == expected


def test_every_command_flag_and_choice_in_the_help_is_offered(fecsim):
    commands = re.findall(r"^  ([a-z]+) ", fecsim("--help").stdout, re.MULTILINE)
    expected = {"fecsim ": {*commands, "--help", "--version"}}
    for command in commands:
        text = fecsim(command, "--help").stdout
        # Newer versions of CLI11 set the long flags in a column of their own.
        text = re.sub(r"^ +(-\w,)? +--", lambda match: f"  {match[1] or ''}--", text, flags=re.MULTILINE)
        headings = re.findall(r"^  (-.*?)(?:  |$)", text, re.MULTILINE)
        expected[f"fecsim {command} -"] = set(re.findall(r"(?:^|,| )(--?[a-z-]+)", "\n,".join(
            re.split(" Excludes:| Needs:", heading)[0] for heading in headings)))
        for flag, choices in re.findall(r"^  (--[a-z]+) :?\{(.*?)\}", text, re.MULTILINE):
            expected[f"fecsim {command} {flag} "] = set(choices.split(","))
        if command == "plot":
            kinds = r"error\s+rates|with\s+throughput|against\s+distance"
            limits = " ".join(re.findall(rf"(?:{kinds}):(.*?)or\s+all", text, re.DOTALL))
            expected["fecsim plot --limits "] = {*re.findall(r"\w+", limits), "all"}
    assert {"fecsim run -", "fecsim plot --kind ", "fecsim plot --rate "} <= set(expected)
    assert candidates(fecsim.folder, expected) == expected


def test_every_family_in_the_catalogue_is_offered(fecsim):
    codes, decoders, channels = (set(re.findall(r"^### `(.*)`", section, re.MULTILINE))
                                 for section in fecsim("list", "--markdown").stdout.split("\n## ")[1:])
    offered = candidates(fecsim.folder, ["fecsim list ", "fecsim encode ", "fecsim transmit golay "])
    assert [{name.rstrip(":") for name in names} for names in offered.values()] == [
        codes | decoders | channels, codes, channels]


def test_a_program_of_another_name_gets_its_own_completion(fecsim):
    (fecsim.folder / "mine.bash").write_text(fecsim("completion", "my-sim").stdout)
    lines = typed(fecsim.folder, ["my-sim tr\t", "fecsim tr\t"], "source mine.bash")
    assert list(lines.values()) == ["my-sim transmit ", "fecsim transmit "]
    assert "PROGRAM" in fecsim("completion", "a;b", status=2).stderr


def test_the_script_satisfies_shellcheck(fecsim):
    done = subprocess.run(["shellcheck", "-"], input=fecsim("completion").stdout, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
