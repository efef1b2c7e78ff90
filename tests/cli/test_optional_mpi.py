"""An MPI that cannot be compiled against is left out of the build."""
import os
import subprocess

import pytest

from cli_support import ROOT


def configure(folder, *options):
    (folder / "CMakeLists.txt").write_text(
        f'cmake_minimum_required(VERSION 3.22)\nproject(user C)\ninclude("{ROOT}/cmake/mpi.cmake")\n'
        'if(MPI_C_FOUND)\n  message(STATUS "with ranks")\nendif()\n')
    return subprocess.run(["cmake", "-S", folder, "-B", folder / "build", *options], capture_output=True, text=True)


def runtime_alone(folder):
    """Like Debian's openmpi-bin without libopenmpi-dev, its wrapper names folders that are not there."""
    wrapper = folder / "mpicc"
    wrapper.write_text(f'#!/bin/sh\ncase $1 in\n-showme:compile) echo "-I{folder}/include" ;;\n'
                       f'-showme:link) echo "-L{folder}/lib -lmpi" ;;\n*) exit 1 ;;\nesac\n')
    wrapper.chmod(0o755)
    return f"-DMPI_C_COMPILER={wrapper}"


def test_a_runtime_without_headers_is_left_out_with_a_note(tmp_path):
    done = configure(tmp_path, runtime_alone(tmp_path))
    assert done.returncode == 0 and "MPI is left out" in done.stdout and "with ranks" not in done.stdout
    assert f"{tmp_path}/include" in (tmp_path / "build" / "mpi-trial" / "log").read_text()


def test_it_is_an_error_where_mpi_is_required(tmp_path):
    assert configure(tmp_path, runtime_alone(tmp_path), "-DCMAKE_REQUIRE_FIND_PACKAGE_MPI=ON").returncode != 0


@pytest.mark.skipif(not os.environ.get("FECSIM_MPIEXEC"), reason="the build has no MPI")
def test_a_whole_mpi_is_found_again_on_each_configuration(tmp_path):
    assert all("with ranks" in configure(tmp_path).stdout for _ in range(2))
