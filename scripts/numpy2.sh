#!/usr/bin/env bash
# Runs the Python package's tests under conda-forge's NumPy 2, with the module that scripts/test.sh built.
# It needs micromamba. The environment is kept in the build folder, or in the one that FECSIM_NUMPY2 names.
# usage: scripts/numpy2.sh [pytest arguments, with files named from tests/python]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/common.sh"

environment=${FECSIM_NUMPY2:-$build/numpy2}
if [[ ! -x $environment/bin/pytest ]]; then
  have micromamba || fail "micromamba is not installed"
  # A module suits only the minor version that it was built for.
  version=$(run_python -c 'import sysconfig; print(sysconfig.get_python_version())')
  micromamba create --quiet --yes --prefix "$environment" --override-channels --channel conda-forge \
    "python=$version" 'numpy>=2' h5py matplotlib-base pandas pytest scipy tqdm >/dev/null
fi

FECSIM=$(realpath -- "$build/fecsim")
FECSIM_PYTHON=$(realpath -- "$environment")/bin/python
export FECSIM FECSIM_PYTHON
cd "$root/tests/python"
"$FECSIM_PYTHON" -m pytest -q -p no:cacheprovider "$@"
