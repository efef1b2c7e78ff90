#!/usr/bin/env bash
# From an experiment to a table, a results file and a plot, installing and building whatever that needs.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

usage() {
  cat <<END
usage: $0 EXPERIMENT.json [-o FILE.h5] [other options of fecsim run]

Installs missing packages, builds build/fecsim, runs the experiment and plots it. NAME.json gives NAME.h5 and
NAME.png in the current folder; with -o, the plot goes beside FILE.h5. The same command continues an interrupted run.
A line "// plot: OPTIONS" in the experiment gives options to fecsim plot.

example: $0 $root/configs/mariner.json
END
}

# Passes a SIGTERM on and waits, so that the run saves its work and does not outlive this script.
run_to_the_end() {
  local child status=0
  (
    trap - INT QUIT
    exec "$@"
  ) <&0 &
  child=$!
  trap 'kill -TERM "$child" 2>/dev/null || true' TERM
  trap : INT
  while kill -0 "$child" 2>/dev/null; do wait "$child" || true; done
  wait "$child" || status=$?
  trap - INT TERM
  return "$status"
}

experiment='' results='' quiet='' shard='' option=''
for argument; do
  case $option in
    -o | --output) results=$argument option='' ;;
    --shard) shard=$argument option='' ;;
    ?*) option='' ;;
    *)
      case $argument in
        -h | --help) usage && exit ;;
        --quiet) quiet=yes ;;
        --overwrite | --) ;;
        --output=*) results=${argument#*=} ;;
        --shard=*) shard=${argument#*=} ;;
        -o?*) results=${argument#-o} ;;
        --*=*) ;;
        -*) option=$argument ;;
        *) experiment=${experiment:-$argument} ;;
      esac
      ;;
  esac
done
if [[ ! $experiment ]]; then
  usage >&2
  exit 2
elif [[ ! -e $experiment ]]; then
  say "$experiment: no such file; the examples are in $root/configs"
  exit 2
fi
name=${experiment##*/}
if [[ $name == ?*.* ]]; then name=${name%.*}; fi
results=${results:-$name${shard:+.${shard/\//-of-}}.h5}
if [[ $results == -* ]]; then results=./$results; fi

install_packages build plot
# shellcheck disable=SC2119  # the script's own arguments are not for CMake
configure
compile fecsim

# Each of these two says where its file is.
run_to_the_end "$build/fecsim" run "$@"
options=()
if [[ -f $experiment ]]; then
  # xargs takes the quotes off, and expands nothing.
  mapfile -t options < <(sed -n 's|\r$||; s|^ *// plot: ||p' -- "$experiment" | xargs -r printf '%s\n')
fi
draw() { "$build/fecsim" plot "$results" "$@" -o "${results%.h5}.png" 2>&1; }
status=0
messages=$(draw "${options[@]}") || status=$?
# An edited experiment may no longer have what its options name.
if ((status == 2 && ${#options[@]} > 0)); then
  say "$messages; drawing without the options of \"// plot:\""
  status=0
  messages=$(draw) || status=$?
fi
if [[ ! $quiet ]] || ((status != 0)); then printf '%s\n' "$messages" >&2; fi
exit "$status"
