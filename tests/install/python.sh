#!/usr/bin/env bash
# Installs the Python package from a wheel and from a git URL, with no network, and runs an experiment through each.
# usage: tests/install/python.sh PROGRAM
set -euo pipefail

if (($# != 1)) || [[ ! -f $1 || ! -x $1 ]]; then
  echo "usage: $0 PROGRAM, the path of a built fecsim" >&2
  exit 2
fi
program=$(realpath -- "$1")
root=$(realpath -- "$(dirname -- "$(realpath -- "$0")")/../..")
python=${FECSIM_PYTHON:-/usr/bin/python3}
unset FECSIM PYTHONPATH "${!GIT_@}"

folder=$(mktemp -d)
trap 'rm -rf -- "$folder"' EXIT
cd "$folder"

# A repository of the files as they are now, so that uncommitted changes are tested and the checkout stays clean.
mkdir source
tar -C "$root" --exclude __pycache__ --exclude '*.egg-info' -c pyproject.toml docs scripts | tar -C source -x
git -C source init --quiet --initial-branch main
git -C source add --all
git -C source -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit --quiet -m Package

# Without --no-deps pip would miss the h5py of Debian, which has another name there.
offline=(--quiet --no-index --no-deps --no-build-isolation --no-cache-dir --disable-pip-version-check)

# install_into VENV REQUIREMENT: the system's packages supply pip and the dependencies.
install_into() {
  "$python" -m venv --system-site-packages --without-pip "$1"
  "$1/bin/python" -m pip install "${offline[@]}" "$2"
}

"$python" -m pip wheel "${offline[@]}" --wheel-dir wheels ./source
install_into from_wheel wheels/fecsim-*.whl
install_into from_git "git+file://$folder/source"
rm -rf source wheels

cat >try.py <<'END'
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import fecsim
import numpy as np

package = Path(fecsim.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists(), package
assert subprocess.check_output([sys.argv[1], "--version"], text=True).split() == ["fecsim", version("fecsim")]

p = np.array([0.05, 0.1])
results = fecsim.run({"codes": [{"type": "repetition", "n": 3}], "channels": [{"type": "bsc", "p": p}],
                      "stop": {"max_words": 1e6}}, Path(sys.prefix, "results.h5"), program=sys.argv[1])
np.testing.assert_allclose(results.to_dataframe()["wer"], 3 * p**2 - 2 * p**3, rtol=0.06)  # five sigma
END
for venv in from_wheel from_git; do
  "$venv/bin/python" try.py "$program"
  "$venv/bin/python" -m fecsim plot "$venv/results.h5" -o "$venv.svg"
  grep -q '<svg' "$venv.svg"
  echo "$venv: the package installs, runs and plots"
done
