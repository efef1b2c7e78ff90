#!/usr/bin/env bash
# Installs what the tests need, builds them and runs them.
# usage: scripts/test.sh [-DCMAKE_OPTION=VALUE...] [ctest options, such as -R channels]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

cmake_options=()
while [[ ${1-} == -D*=* ]]; do
  cmake_options+=("$1")
  shift
done

install_packages build plot test binding
mapfile -t binding < <(binding_options)
configure -DFECSIM_TESTS=ON "${binding[@]}" "${cmake_options[@]}"
compile all

# CTest counts programs. The closing line of each one, which counts its tests, is only in the log.
log=$build/Testing/Temporary/LastTest.log
rm -f -- "$log"
status=0
ctest --test-dir "$build" --parallel "$(job_count)" --output-on-failure --no-tests=error "$@" || status=$?
if [[ -f $log ]]; then
  awk '/^[0-9]+\/[0-9]+ Test: / { name = $3 }
       /^(All tests passed|test cases:|[0-9]+ (passed|failed|error))/ { printf "%-16s %s\n", name, $0 }' "$log"
fi
exit "$status"
