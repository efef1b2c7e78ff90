#!/usr/bin/env bash
# Builds a wheel from a git URL and uses it away from the checkout; then does so as if the C++ libraries were missing.
# usage: tests/install/python.sh PROGRAM
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/../../scripts/common.sh"

[[ $# == 1 && -f $1 && -x $1 ]] || fail "usage: $0 PROGRAM, the path of a built fecsim"
program=$(realpath -- "$1")
python=${FECSIM_PYTHON:-/usr/bin/python3}
unset FECSIM PYTHONPATH "${!GIT_@}"
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(job_count)}

folder=$(mktemp -d)
trap 'rm -rf -- "$folder"' EXIT
cd "$folder"

# Debian 12 lacks the build backend, which is pure Python.
backend=$folder/backend/site-packages
if ! "$python" -c 'import scikit_build_core' 2>/dev/null; then
  if have micromamba; then
    micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$folder/backend" python=3.11 \
      scikit-build-core >/dev/null
    backend=$folder/backend/lib/python3.11/site-packages
  else
    "$python" -m pip install --quiet --target "$backend" scikit-build-core
  fi
fi

copy_as_repository source

# Without --no-deps pip would miss the h5py of Debian, which has another name there.
offline=(--quiet --no-index --no-deps --no-build-isolation --no-cache-dir --disable-pip-version-check)

# install_into VENV CMAKE_OPTIONS: the system's packages supply pip and the dependencies.
install_into() {
  PYTHONPATH=$backend CMAKE_ARGS=$2 SKBUILD_CMAKE_BUILD_TYPE=Unoptimised \
    "$python" -m pip wheel "${offline[@]}" --wheel-dir "$1.wheels" "git+file://$folder/source"
  "$python" -m venv --system-site-packages --without-pip "$1"
  "$1/bin/python" -m pip install "${offline[@]}" "$1".wheels/fecsim-*.whl
}

install_into whole -DCMAKE_CXX_FLAGS=-DHWY_COMPILE_ONLY_STATIC
install_into plain -DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON
rm -rf source

cat >try.py <<'END'
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import fecsim
import numpy as np

package = Path(fecsim.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists(), package
program = sys.argv[1] if sys.argv[1:] else None
assert subprocess.check_output([program or "fecsim", "--version"], text=True).split() == ["fecsim", version("fecsim")]

mariner = {"codes": [{"type": "hadamard", "n": 16}], "channels": [{"type": "bsc", "p": 0.05}], "stop": {"max_words": 1e6}}
results = fecsim.run(mariner, Path(sys.prefix, "results.h5"), program=program)
np.testing.assert_allclose(results.to_dataframe()["wer"], 0.0070, rtol=0.06)  # five sigma
try:
    assert fecsim.Code("repetition:n=3").encode([1]).tolist() == [1, 1, 1] and not program
    assert fecsim.run(mariner, progress=lambda done, total: None)[0].word_errors == results[0].word_errors
except ImportError as error:
    assert program and "libhwy-dev" in str(error), error
END

PATH=$folder/whole/bin:$PATH python try.py
whole/bin/fecsim examples | grep -F "$folder/whole" >/dev/null || fail "the wheel's examples are not found"
whole/bin/fecsim plot whole/results.h5 -o whole.svg
grep -q '<svg' whole.svg
say "the wheel runs, decodes and plots"

[[ ! -e plain/bin/fecsim ]] || fail "a package without the program has its command"
plain/bin/python try.py "$program"
plain/bin/python -m fecsim plot plain/results.h5 -o plain.svg
grep -q '<svg' plain.svg
say "without the C++ libraries, the package reads and plots"
