#!/usr/bin/env bash
# Tries each way to install fecsim or build against it, from a temporary folder. It needs a finished build/.
# usage: tests/install/cmake.sh [--quick], which compiles only the user's side of FetchContent
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/../../scripts/common.sh"
unset FECSIM PYTHONPATH LD_LIBRARY_PATH "${!GIT_@}"
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(job_count)} CMAKE_GENERATOR=Ninja

folder=$(realpath -- "$(mktemp -d)")
trap 'rm -rf -- "$folder"' EXIT
cd "$folder"
cp -r "$root/examples/own_parts" own_parts

quietly() { "$@" >log 2>&1 || fail "$(cat log)"$'\n'"failed: $*"; }

# try_installed PREFIX: the program must find everything there.
try_installed() {
  "$1/bin/fecsim" examples | grep -F "$1/share/fecsim/examples" >/dev/null || fail "$1: the examples are not found"
  ldd "$1/bin/fecsim" | grep -F "=> $1/" >/dev/null || fail "$1: the library is not found"
  if readelf -d "$1/bin/fecsim" "$build/fecsim" "$build/libfecsim.so" | grep -E 'path: .*(\[:|::|:\])'; then
    fail "libraries would be looked for in the current folder"
  fi
  [[ -s $1/share/bash-completion/completions/fecsim ]] || fail "$1: the completion is missing"
  "$1/bin/fecsim" run isbn --overwrite --quiet
  quietly "$1/bin/fecsim" plot isbn.h5 -o isbn.svg
  grep -q '<svg' isbn.svg && rm isbn.svg
  PYTHONPATH=$1/share/fecsim/python run_python -Bc 'import fecsim; assert fecsim.bounds(23, 7)["hamming"] == 4096'
}

# try_own_parts BUILD CMAKE_OPTION...
try_own_parts() {
  quietly cmake -S own_parts -B "$@"
  quietly cmake --build "$1"
  "$1/own_parts" run own_parts/experiment.json -o "$1.h5" | grep -F 'rectangle [16,9,4]' >/dev/null
  quietly "$1/own_parts" plot "$1.h5" -o "$1.svg"
  grep -q '<svg' "$1.svg"
}

say "the Debian package"
quietly cpack --config "$build/CPackConfig.cmake" -B package
dpkg-deb --extract package/fecsim_*.deb unpacked
try_installed "$folder/unpacked/usr"
unpacked/usr/bin/fecsim run mariner | grep -F ' 99.30%' >/dev/null || fail "the Mariner figure is missing"

say "find_package"
try_own_parts found "-DCMAKE_PREFIX_PATH=$folder/unpacked/usr"

say "FetchContent, without MPI"
copy_as_repository repository
fetching=("-DFECSIM_GIT_URL=file://$folder/repository" -DFECSIM_MPI=OFF -DCMAKE_BUILD_TYPE=Unoptimised
  -DCMAKE_CXX_FLAGS=-DHWY_COMPILE_ONLY_STATIC)
if [[ ${1-} == --quick ]]; then
  quietly cmake -S own_parts -B fetched "${fetching[@]}"
  quietly cmake --build fetched --target CMakeFiles/own_parts.dir/main.cpp.o
  quietly cmake --install "$build" --prefix installed
else
  try_own_parts fetched "${fetching[@]}"
  quietly cmake --install fetched --prefix installed
fi

say "cmake --install, with the fetched source and its build deleted and the prefix moved"
rm -rf repository fetched
mv installed moved
try_installed "$folder/moved"
say "all ways work"
