#!/usr/bin/env bash
# The tests under AddressSanitizer and UndefinedBehaviorSanitizer, built in build/sanitized.
# usage: scripts/sanitize.sh [ctest options]
#        scripts/sanitize.sh --quick, after scripts/test.sh: its C++ programs, the pinned counts and the bad inputs
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

ordinary=$build
build=$ordinary/sanitized
export FECSIM_BUILD=$build UBSAN_OPTIONS=print_stacktrace=1
# Some releases of GCC misalign 64-byte rows on the stacks that this check makes.
export ASAN_OPTIONS=detect_stack_use_after_return=0
# Python cannot load a sanitized module.
options=(-DCMAKE_BUILD_TYPE=Sanitized -DFECSIM_BINDING=OFF)
[[ ${1-} == --quick ]] || exec "$root/scripts/test.sh" "${options[@]}" "$@"

programs=("$ordinary"/tests/test_*)
[[ -x ${programs[0]} ]] || fail "the tests are not built; run scripts/test.sh first"
configure "${options[@]}"
compile fecsim own_parts

FECSIM=$build/fecsim run_pytest "$root"/tests/cli/test_{pins,bad_results,foreign_inputs,saved_files,older_files}.py &
commands=$!
status=0
# The programs are not built again, but given the sanitized library in place of their own.
libraries="$(c++ -print-file-name=libasan.so) $build/libfecsim.so"
printf '%s\0' "${programs[@]}" |
  xargs -0 -n 1 -P "$(job_count)" env CONTRACT_EVERY=12 NESTINGS_EVERY=6 LD_PRELOAD="$libraries" || status=1
wait "$commands" || status=1
exit "$status"
