#!/usr/bin/env bash
# Installs the peers, builds the benchmark and runs it. Its figures mean little unless the machine is otherwise idle.
# usage: scripts/benchmark.sh [--simd NAME] [--aff3ct PROGRAM] [--yardstick PROGRAM] [--loops PROGRAM]
#                             [--alist FILE]... [FILTER]
#        scripts/benchmark.sh arrays | floors [reach] [coverage] [deep] [direct] [--alist FILE]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

if [[ ${1-} == arrays || ${1-} == floors ]]; then
  install_packages build plot test binding
  mapfile -t binding < <(binding_options)
  configure "${binding[@]}"
  compile fecsim fecsim_binding
  FECSIM=$build/fecsim PYTHONPATH=$root/scripts run_python "$root/tests/bench/$1.py" "${@:2}"
  exit
fi

install_packages build benchmark mpi
configure -DFECSIM_BENCHMARKS=ON
compile fecsim_benchmark
exec "$build/fecsim_benchmark" "$@"
