#!/usr/bin/env bash
# Builds fecsim and runs its tests with the newest compilers and libraries of conda-forge, with warnings as errors.
# GCC is tried with Open MPI, and Clang with MPICH. It needs micromamba, and no root.
# usage: scripts/newest.sh [gcc|clang] [ctest options]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

folder=$root/build-newest
declare -A cxx=([gcc]=g++ [clang]=clang++)
declare -A mpi=([gcc]=openmpi [clang]=mpich)
declare -A extras=([gcc]="" [clang]="clangxx llvm-openmp")

compilers=(gcc clang)
if [[ ${1-} == gcc || ${1-} == clang ]]; then
  compilers=("$1")
  shift
fi
have micromamba || fail "micromamba is not installed"

# An environment is kept for the next time. Remove build-newest/ to get newer versions.
for compiler in "${compilers[@]}"; do
  environment=$folder/$compiler-environment
  if [[ ! -x $environment/bin/pytest ]]; then
    say "installing the packages for $compiler"
    mapfile -t wanted < <(sed -n '/^dependencies:/,$ s/^  - //p' "$root/environment.yml")
    read -ra more <<<"${extras[$compiler]} ${mpi[$compiler]} catch2 jsonschema pandas pytest scipy"
    micromamba create --quiet --yes --prefix "$environment" --override-channels --channel conda-forge \
      "${wanted[@]}" "${more[@]}"
  fi
  micromamba list --prefix "$environment" '^(gxx|clangxx|catch2|fmt|libhwy|hdf5|libflint|openmpi|mpich)$'

  inside=(micromamba run --prefix "$environment" env "FECSIM_PYTHON=$environment/bin/python")
  "${inside[@]}" cmake -S "$root" -B "$folder/$compiler" -G Ninja --log-level=WARNING \
    -DCMAKE_PREFIX_PATH="$environment" -DCMAKE_C_COMPILER="$compiler" -DCMAKE_CXX_COMPILER="${cxx[$compiler]}" \
    -DFECSIM_WERROR=ON -DFECSIM_BINDING=ON -DCMAKE_REQUIRE_FIND_PACKAGE_MPI=ON
  "${inside[@]}" cmake --build "$folder/$compiler" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(job_count)}" -- -k 0
  "${inside[@]}" ctest --test-dir "$folder/$compiler" --parallel "$(job_count)" --output-on-failure "$@"
done
