# shellcheck shell=bash
# What the scripts share: the package lists, installing, building and finding Python. Sourced, not run.

root=$(CDPATH='' cd -- "$(dirname -- "$(realpath -- "${BASH_SOURCE[0]}")")/.." && pwd)
build=${FECSIM_BUILD:-$root/build}

# Debian's names, by what they are needed for.
declare -A packages=(
  [build]="g++ cmake ninja-build pkg-config libboost-dev libcdd-dev libcli11-dev libeigen3-dev libflint-dev libfmt-dev libgmp-dev
           libhdf5-dev libhwy-dev libpng-dev libsndfile1-dev libxtensor-dev nlohmann-json3-dev zlib1g-dev"
  [plot]="python3-h5py python3-matplotlib python3-numpy"
  [binding]="pybind11-dev python3-dev python3-tqdm"
  [test]="catch2 python3-jsonschema python3-pandas python3-pytest python3-scipy shellcheck"
  [notebook]="python3-ipykernel python3-nbclient"
  [mpi]="libopenmpi-dev openmpi-bin"
  [install]="dpkg-dev file git python3-pip python3-venv"
  [benchmark]="libfec-dev libitpp-dev time"
  [fuzz]="clang libclang-rt-dev libomp-dev"
  [lint]="clang-format clang-tidy libomp-dev flake8 mypy shellcheck"
)

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

fail() {
  say "$@"
  exit 1
}

have() { command -v "$1" >/dev/null; }

# install_packages GROUP...
install_packages() {
  local group package installed wanted=() missing=() as_root=()
  for group; do
    for package in ${packages[$group]}; do wanted+=("$package"); done
  done
  if ! have apt-get || ! have dpkg-query; then
    say "this is not Debian or Ubuntu, so nothing is installed; it needs your system's equivalents of: ${wanted[*]}"
    return
  fi

  installed=$(dpkg-query --show --showformat='<${Package} ${db:Status-Status}>' "${wanted[@]}" 2>/dev/null) || true
  for package in "${wanted[@]}"; do
    [[ $installed == *"<$package installed>"* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    have sudo || fail "packages are missing and there is no sudo; as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, and may not be the one that has these packages.
  "${apt[@]}" update </dev/null >&2 || true
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >/dev/null ||
    fail "could not install the packages; as root, run: apt-get install ${missing[*]}"
}

# cgroup_cores ROOT: each quota of CPU time on this process's control group or one above it, in cores and rounded up.
cgroup_cores() {
  local controllers path top quota period
  [[ -r $1/proc/self/cgroup ]] || return 0
  while IFS=: read -r _ controllers path; do
    [[ -z $controllers || ,$controllers, == *,cpu,* ]] || continue
    top=$1/sys/fs/cgroup${controllers:+/cpu}
    while :; do
      read -r -d '' quota period < <(cat "$top$path"/cpu.{max,cfs_quota_us,cfs_period_us} 2>/dev/null) || true
      if [[ "$quota $period" =~ ^[1-9][0-9]*\ [1-9][0-9]*$ ]]; then echo $(((quota + period - 1) / period)); fi
      [[ $path == /?* ]] || break
      path=${path%/*}
    done
  done <"$1/proc/self/cgroup"
}

# One a core, but no more than one for each free gigabyte, which the largest files take to compile.
job_count() {
  local jobs cores bytes limit
  jobs=$(env -u OMP_NUM_THREADS nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  for cores in $(cgroup_cores ''); do jobs=$((cores < jobs ? cores : jobs)); done
  bytes=$(awk '/^MemAvailable:/ { printf "%.0f", $2 * 1024 }' /proc/meminfo 2>/dev/null) || true
  # A container's limit does not show in /proc/meminfo.
  limit=$(cat /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes 2>/dev/null) || true
  for bytes in $bytes $limit; do
    if [[ $bytes =~ ^[0-9]+$ ]] && ((bytes >> 30 < jobs)); then jobs=$((bytes >> 30)); fi
  done
  echo $((jobs > 0 ? jobs : 1))
}

# Runs a command once no other script is working in the build folder.
with_build_lock() {
  mkdir -p -- "$build" || fail "cannot make the build folder $build"
  (
    if have flock; then flock 9; fi
    "$@"
  ) 9<"$build"
}

# False too for a folder that was moved or copied, whose build files still point at the old place.
is_configured() {
  grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$build/CMakeCache.txt"
}

run_cmake() {
  local log
  have cmake || fail "cmake is not installed"
  is_configured || rm -rf -- "$build/CMakeCache.txt" "$build/CMakeFiles"
  # The variable, unlike -G, yields to the generator of a folder that is already configured.
  if have ninja; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
  log=$(cmake -S "$root" -B "$build" "$@" 2>&1) || fail "$log"$'\n'"cmake could not configure the build"
}

# configure [-DOPTION=VALUE...]: options that are not given stay as they are.
configure() {
  if (($# == 0)) && is_configured && [[ -f $build/build.ninja || -f $build/Makefile ]]; then return; fi
  with_build_lock run_cmake "$@"
}

# Passes on the compiler's messages, and reduces the steps of Ninja or Make to one line, or none if there is no work.
show_build() {
  local line started=''
  while IFS= read -r line; do
    if [[ $line =~ ^(\[[0-9\ /%]+\])\ (Building|Linking) ]]; then
      [[ $started ]] || say "compiling; the first time takes a few minutes"
      started=yes
      if [[ -t 2 ]]; then printf '%s\r' "${BASH_REMATCH[1]}" >&2; fi
    elif ! [[ $line =~ ^(\[[0-9\ /%]+\]|--\ |ninja:\ no\ work|Consolidate\ ) ]]; then
      printf '%s\n' "$line" >&2
    fi
  done
  if [[ $started && -t 2 ]]; then printf '\033[K' >&2; fi
}

# compile TARGET...
compile() {
  local jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(job_count)}
  (
    set -o pipefail
    with_build_lock cmake --build "$build" --parallel "$jobs" --target "$@" </dev/null 2>&1 | show_build
  ) || fail "the build failed"
}

# The python3 first on PATH is often not the one that the system's packages were installed for.
run_python() {
  local python
  for python in ${FECSIM_PYTHON:+"$FECSIM_PYTHON"} python3 /usr/bin/python3; do
    if "$python" -c 'import h5py, matplotlib, pytest, scipy' 2>/dev/null; then
      "$python" "$@"
      return
    fi
  done
  fail "no Python can import h5py, matplotlib, pytest and scipy; run scripts/test.sh, or set FECSIM_PYTHON"
}

# For the Python that runs the tests.
binding_options() {
  echo -DFECSIM_BINDING=ON
  run_python -c 'import sys; print("-DPython_EXECUTABLE=" + sys.executable)'
}

run_pytest() { run_python -m pytest -q -p no:cacheprovider "$@"; }

# copy_as_repository FOLDER: of the files as they are now, so that a test of installing sees uncommitted changes too.
copy_as_repository() {
  mkdir "$1"
  tar -C "$root" --exclude __pycache__ -c CMakeLists.txt README.md pyproject.toml channels cmake codes configs docs \
    examples include scripts sim | tar -C "$1" -x
  git -C "$1" init --quiet --initial-branch main
  git -C "$1" add --all
  git -C "$1" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet -m fecsim
}
