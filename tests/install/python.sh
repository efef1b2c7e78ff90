#!/usr/bin/env bash
# Builds a wheel from a git URL and uses it away from the checkout; without a C++ library, pip must fail.
# usage: tests/install/python.sh
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname -- "$(realpath -- "$0")")/../../scripts/common.sh"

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

# build_wheel CMAKE_OPTIONS
build_wheel() {
  PYTHONPATH=$backend CMAKE_ARGS=$1 SKBUILD_CMAKE_BUILD_TYPE=Unoptimised \
    "$python" -m pip wheel "${offline[@]}" --wheel-dir wheels "git+file://$folder/source"
}

if build_wheel -DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON >log 2>&1; then fail "pip made a wheel without Highway"; fi
grep -q 'fecsim needs Highway' log || fail "$(cat log)"$'\n'"pip does not name the missing library"
say "without a C++ library, pip fails and names it"

build_wheel -DCMAKE_CXX_FLAGS=-DHWY_COMPILE_ONLY_STATIC
# The system's packages supply pip and the dependencies.
"$python" -m venv --system-site-packages --without-pip whole
whole/bin/python -m pip install "${offline[@]}" wheels/fecsim-*.whl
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
assert subprocess.check_output(["fecsim", "--version"], text=True).split() == ["fecsim", version("fecsim")]

mariner = {"codes": [{"type": "hadamard", "n": 16}], "channels": [{"type": "bsc", "p": 0.05}], "stop": {"max_words": 1e6}}
results = fecsim.run(mariner, Path(sys.prefix, "results.h5"))
np.testing.assert_allclose(results.to_dataframe()["wer"], 0.0070, rtol=0.06)  # five sigma
assert fecsim.Code("repetition:n=3").encode([1]).tolist() == [1, 1, 1]
assert fecsim.run(mariner, progress=True)[0].word_errors == results[0].word_errors
END

PATH=$folder/whole/bin:$PATH python try.py
whole/bin/fecsim examples | grep -F "$folder/whole" >/dev/null || fail "the wheel's examples are not found"
whole/bin/fecsim plot whole/results.h5 --kind length -o whole.svg
grep -q '<svg' whole.svg
say "the wheel runs, decodes and plots"

# Nothing in the package may know where it was built or installed.
"$python" -m pip install "${offline[@]}" --target first wheels/fecsim-*.whl
rm -rf whole wheels
mv first moved
PYTHONPATH=moved "$python" - <<'END'
import json
import re
from pathlib import Path

import fecsim

assert Path(fecsim.__file__).resolve().is_relative_to(Path("moved").resolve())
# The shipped example, with fewer words, since this build is not optimised.
mariner = json.loads(re.sub("//.*", "", Path("moved/fecsim/native/examples/mariner.json").read_text()))
for part in mariner, *mariner["codes"]:
    part["stop"] = {"max_words": 2e6}
mariner["channels"][0]["p"] = 0.05
assert f"{1 - fecsim.run(mariner)['hadamard [16,5,8], bounded'].wer[0]:.1%}" == "99.3%"
END
say "moved elsewhere, it gives Mariner's 99.3%"
