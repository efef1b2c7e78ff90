#!/usr/bin/env bash
# Installs the peers, builds the benchmark and runs it. Its figures mean little unless the machine is otherwise idle.
# usage: scripts/benchmark.sh [--simd NAME] [--aff3ct PROGRAM] [--yardstick PROGRAM] [--alist FILE] [FILTER]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

install_packages build benchmark mpi
configure -DFECSIM_BENCHMARKS=ON
compile fecsim_benchmark
exec "$build/fecsim_benchmark" "$@"
