"""Finds the compiled module, which a wheel holds and a build folder may."""

from __future__ import annotations

import functools
import os
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from .program import BUNDLED, HOW_TO_BUILD, checkout_build


@functools.cache
def core() -> Any:
    """Raises ImportError, with the packages to add, if there is none."""
    chosen = [Path(os.environ["FECSIM"]).parent] if os.sep in os.environ.get("FECSIM", "") else []
    for folder in (BUNDLED, *chosen, *checkout_build()):
        for path in (folder / f"_core{suffix}" for suffix in EXTENSION_SUFFIXES):
            spec = spec_from_file_location("fecsim._core", path) if path.is_file() else None
            if spec and spec.loader:
                module = module_from_spec(spec)
                spec.loader.exec_module(module)
                return module
    raise ImportError(f"this needs fecsim's compiled module, which was not built. {HOW_TO_BUILD} In a checkout, "
                      "scripts/test.sh builds it.")
