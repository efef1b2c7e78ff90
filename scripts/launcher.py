#!/usr/bin/env python3
"""The command `fecsim` of a wheel. It becomes the compiled program, without the wait of importing the package."""
import os
import signal
import sys
from importlib.util import find_spec

package = find_spec("fecsim")
if package is None or package.origin is None:
    sys.exit("fecsim: the Python package is missing; install it again")
os.environ.setdefault("FECSIM_PYTHON", sys.executable)
signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the program would inherit that
program = os.path.join(os.path.dirname(package.origin), "native", "fecsim")
os.execv(program, [program, *sys.argv[1:]])
