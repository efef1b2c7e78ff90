#!/usr/bin/env bash
# The tests under AddressSanitizer and UndefinedBehaviorSanitizer, built in build/sanitized.
# usage: scripts/sanitize.sh [ctest options]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

export FECSIM_BUILD=$build/sanitized UBSAN_OPTIONS=print_stacktrace=1
flags=(-O1 "-fsanitize=address,undefined" -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
# These more than halve the build. The checks left out are on pointers, whose bad use AddressSanitizer mostly finds.
flags+=("-fno-sanitize=vptr,null,alignment,pointer-overflow,object-size" --param=asan-instrumentation-with-call-threshold=0)
exec "$root/scripts/test.sh" -DCMAKE_BUILD_TYPE=Sanitized "-DCMAKE_CXX_FLAGS=${flags[*]}" "$@"
