#!/usr/bin/env bash
# Runs libFuzzer on the parsers, one after another, under AddressSanitizer and UndefinedBehaviorSanitizer.
# usage: scripts/fuzz.sh [SECONDS [TARGET...]]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

build=$root/build-fuzz
fuzzer=$build/tests/fuzz/fuzzer
seeds=$root/tests/fuzz/seeds
seconds=${1-600}
targets=("${@:2}")
((${#targets[@]})) || mapfile -t targets < <(ls -- "$seeds")
[[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "$seconds: not a number of seconds; usage: $0 [SECONDS [TARGET...]]"
for target in "${targets[@]}"; do
  [[ $target =~ ^[a-z_]+$ && -d $seeds/$target ]] || fail "$target: no such target; each is a folder in $seeds"
done

install_packages build fuzz
flags="-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"
CC=clang CXX=clang++ configure -DFECSIM_FUZZ=ON -DFECSIM_MPI=OFF -DCMAKE_BUILD_TYPE=Fuzz \
  -DCMAKE_CXX_FLAGS="$flags -DHWY_COMPILE_ONLY_STATIC"
compile fuzzer

# The dictionary: every word of the catalogue that is set as code.
grep -ohE $'\x60[a-z_0-9]+\x60' "$root/docs/catalogue.md" | tr '\140' '"' | sort -u >"$build/names.dict"

# Further seeds: each example in the catalogue, as a code, as a channel, and in an experiment.
rm -rf -- "$build"/*/examples
mkdir -p -- "$build"/{short_form,experiments}/examples
awk -v build="$build" '
  function seed(target, text, file) { file = build "/" target "/examples/" ++count; print text > file; close(file) }
  /^## / { section = $2 }
  /^[{]"type"/ {
    code = section == "Codes" ? $0 : "{\"type\": \"golay\"" (section == "Decoders" ? ", \"decoder\": " $0 : "") "}"
    channel = section == "Channels" ? $0 : "{\"type\": \"qsc\", \"p\": 0.1}"
    seed("short_form", code "\n" channel)
    seed("experiments", "{\"codes\": [" code "], \"channels\": [" channel "]}")
  }' "$root/docs/catalogue.md"

status=0
for target in "${targets[@]}"; do
  work=$build/$target
  rm -rf -- "$work/found"
  mkdir -p -- "$work"/{corpus,empty,examples,found}
  say "$target, for $seconds s; the log is $work/log"
  # A valid code can be slow or large, so the search carries on after such an input, and keeps it for a look.
  (cd -- "$work/empty" && FECSIM_FUZZ_TARGET=$target ASAN_OPTIONS=symbolize=0 "$fuzzer" \
    -fork=1 -ignore_crashes=1 -timeout=3 -max_len=1024 \
    -entropic_scale_per_exec_time=1 -max_total_time="$seconds" -dict="$build/names.dict" \
    -artifact_prefix="$work/found/" "$work/corpus" "$work/examples" "$seeds/$target") </dev/null >"$work/log" 2>&1 || true
  grep -E '^#[0-9]+: cov' "$work/log" | tail -n 1 || fail "the fuzzer did not run"
  if find "$work/found" -name 'crash-*' -o -name 'leak-*' | grep .; then status=1; fi
done
((status == 0)) || fail "faults found; FECSIM_FUZZ_TARGET=TARGET $fuzzer FILE shows one"
