#!/usr/bin/env bash
# The tests under AddressSanitizer and UndefinedBehaviorSanitizer, built in build/sanitized.
# usage: scripts/sanitize.sh [ctest options]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

export FECSIM_BUILD=$build/sanitized UBSAN_OPTIONS=print_stacktrace=1
# Some releases of GCC misalign 64-byte rows on the stacks that this check makes.
export ASAN_OPTIONS=detect_stack_use_after_return=0
# Python cannot load a sanitized module.
exec "$root/scripts/test.sh" -DCMAKE_BUILD_TYPE=Sanitized -DFECSIM_BINDING=OFF "$@"
