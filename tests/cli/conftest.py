import pytest

from cli_support import Program


@pytest.fixture
def fecsim(tmp_path):
    program = Program(tmp_path)
    yield program
    for process in program.started:
        process.kill()
        process.wait()
