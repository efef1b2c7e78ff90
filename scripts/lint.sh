#!/usr/bin/env bash
# Runs the format check, the linters and the type checker, on the files given or else on the whole project.
# usage: scripts/lint.sh [FILE...]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

files=()
for file; do
  [[ -f $file ]] || fail "$file: no such file; usage: $0 [FILE...]"
  files+=("$(realpath --relative-to="$root" -- "$file")")
done
cd "$root"
if (($# == 0)); then mapfile -t files < <(find .ci channels codes examples include scripts sim tests -type f | sort); fi

cpp=() compiled=() python=() typed=() shell=()
for file in "${files[@]}"; do
  case $file in
    *.cpp) cpp+=("$file") compiled+=("$file") ;;
    *.hpp) cpp+=("$file") ;;
    scripts/*.py | examples/*.py) python+=("$file") typed=(scripts/fecsim scripts/*.py examples/*.py) ;;
    *.py) python+=("$file") ;;
    *.sh | .ci/run) shell+=("$file") ;;
  esac
done

# A source file is checked with those that it is compiled with, and a header with each file that includes it.
clang_tidy() {
  local file units
  mapfile -t units < <(sed -nE 's|^ *"file": "(.*/unity_[0-9]+_cxx\.cxx)",?$|\1|p' "$build/compile_commands.json")
  mkdir -p "$build/tidy"
  # These options are GCC's own.
  sed -E 's/ -m(store|move)-max=[0-9]+| -include [^ ]*cmake_pch.hxx//g' "$build/compile_commands.json" \
    >"$build/tidy/compile_commands.json"
  for file; do
    grep -lF "\"$root/$file\"" "${units[@]}" /dev/null || echo "$file"
  done | sort -u |
    xargs -d '\n' -n 1 -P "$(job_count)" clang-tidy -p "$build/tidy" --config-file .clang-tidy --quiet 2>&1 |
    sed -E '/^[0-9]+ warnings? generated\.$/d'
}

# check COUNT COMMAND...: runs the command if it has any files, and carries on if it fails.
failed=()
check() {
  (($1)) || return 0
  say "$2"
  "${@:2}" || failed+=("$2")
}

install_packages lint plot
if ((${#compiled[@]})); then
  install_packages build test binding benchmark
  mapfile -t binding < <(binding_options)
  configure "${binding[@]}" -DFECSIM_TESTS=ON -DFECSIM_BENCHMARKS=ON
fi
check ${#cpp[@]} clang-format --dry-run -Werror "${cpp[@]}"
check ${#cpp[@]} python3 scripts/check_names.py "${cpp[@]}"
check ${#cpp[@]} python3 scripts/check_includes.py "${cpp[@]}"
check ${#python[@]} flake8 "${python[@]}"
check ${#typed[@]} mypy --strict --cache-dir "$build/mypy" "${typed[@]}"
check ${#shell[@]} shellcheck --external-sources "${shell[@]}"
check ${#compiled[@]} clang_tidy "${compiled[@]}"
((${#failed[@]} == 0)) || fail "failed: ${failed[*]}"
say "all clean"
